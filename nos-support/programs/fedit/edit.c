#include "nos-support/programs/fedit/edit.h"

Line old_line, new_line;
int affected;
bool hex_data;

bool begin_work(const Domain *domain) {
    if (!end_command()) {
        return false;
    }
    affected = 0;
    counters[0] = 0;
    return !domain || !domain->single || existing_line(domain->first);
}

void review_line(int key, const char *text, int length) {
    if (attributes.review != REVIEW_OFF) {
        show_heading(key, length);
    }
    if (attributes.review == REVIEW_FULL) {
        show_text(text, length, hex_data);
    }
}

void count_line(int key, const char *text, int length) {
    affected++;
    counters[0] = 1;
    review_line(key, text, length);
}

void review_total(const char *how) {
    if (attributes.review != REVIEW_OFF && !stopped()) {
        say("NUMBER OF LINES %s: <%d>", how, affected);
    }
}

const word *next_record(Domain *domain) {
    const word *record = stopped() ? NULL : store_from(domain->next);
    if (!record || record_key(record) > domain->last) {
        return NULL;
    }
    current = record_key(record);
    domain->next = current + 1;
    return record;
}

bool next_line(Domain *domain) {
    const word *record;
    while ((record = next_record(domain)) != NULL) {
        if (record_length(record) >= domain->from) {
            unpack_record(&old_line, record);
            return true;
        }
    }
    return false;
}

int field_begin(const Domain *domain) {
    return domain->from == 0 ? 0 : domain->from - 1;
}

int field_end(const Domain *domain) {
    return domain->to == 0 || domain->to > old_line.length ? old_line.length : domain->to;
}

void put_line(int key) {
    int most = principal.line_size != 0 ? principal.line_size : LONGEST_LINE;
    add_blanks(&new_line, principal.line_size);
    if (new_line.length > most) {
        new_line.length = most;
        fail("LINE %s WAS TRUNCATED TO %d CHARACTERS.", key_text(key), most);
    }
    new_line.key = key;
    store_put(&new_line);
    current = key;
}

void save_line(int key) {
    put_line(key);
    count_line(key, new_line.text, new_line.length);
}

bool open_gap(Gap *gap, int key, int increment) {
    gap->first = key != NO_KEY ? key : store_last_key() + increment;
    gap->next = gap->first;
    gap->increment = increment;
    const word *following = store_from(gap->first);
    gap->limit = following ? record_key(following) : HIGHEST_KEY + 1;
    if (following && gap->limit == gap->first) {
        return fail("LINE %s ALREADY EXISTS.", key_text(gap->first));
    }
    return true;
}

bool fail_key_range(void) {
    return fail("KEY OF RECORD TO BE PROCESSED EXCEEDS KEY RANGE SPECIFIED");
}

void fill_gap(Gap *gap) {
    if (gap->next >= gap->limit) {
        fail_key_range();
        return;
    }
    save_line(gap->next);
    gap->next = gap->increment != 0 ? gap->next + gap->increment : gap->limit;
}
