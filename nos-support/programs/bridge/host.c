#include "nos-support/programs/bridge/host.h"

enum { TO_OPERATOR = 1 << 6, PROGRESS_STEPS = 100, PROGRESS_COLUMNS = 30 };

static File *report;

bool next_request(Request *request) {
    static File *input;
    static char card[LINE_COLUMNS + 1];
    char *at = card;
    input = input ? input : file_open(NAME("INPUT"), SMALL_BUFFER);
    if (read_text(input, card, COUNT_OF(card)) < 0) {
        return false;
    }
    while (*at != '\0' && *at != ' ') {
        at++;
    }
    request->operand = at + (*at == ' ');
    *at = '\0';
    request->verb = name_of(card);
    return true;
}

void open_report_file(word name) {
    report = name != 0 ? file_open(name, LARGE_BUFFER) : NULL;
}

File *report_file(void) {
    return report;
}

void report_item(int tag, int a, int b, word name) {
    if (report) {
        write_word(report, HISTORY_ITEM(tag, a, b));
        write_word(report, name);
    }
}

void report_deck(int note, word deck) {
    report_item(ITEM_NOTE, note, 0, deck);
}

void report_progress(int done, int total) {
    char text[PROGRESS_COLUMNS + 1];
    word packed[PROGRESS_COLUMNS / 10 + 2];
    if (done % (total / PROGRESS_STEPS + 1) == 0 && job_origin() == ORIGIN_SYSTEM) {
        int length = format_text(text, COUNT_OF(text), "DECKS %d %d", done, total);
        end_line(packed, pack_text(packed, text, length, CODE_DISPLAY));
        system_call(NAME("MSG"), TO_OPERATOR, packed);
    }
}
