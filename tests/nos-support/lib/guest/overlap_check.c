/* Writes seeded records behind and reads them ahead, in pieces of every size, and checks each word,
 * mark and random address. An ordinary File checks the writer and names the addresses. */
#include "nos-support/lib/lib.h"
#include "nos-support/lib/overlap/overlap.h"

enum { RECORDS = 60, VISITS = 80 };

static long seed = 1;
static int lengths[RECORDS];
static int addresses[RECORDS];

static int random_below(int limit) {
    seed = (seed * 16807 + 11) % 1000003;
    return (int)(seed % limit);
}

static word expected(int record, int index) {
    return (word)record << 30 | (word)index;
}

static void require(bool condition, const char *what, int record) {
    if (!condition) {
        abort_step(" WRONG %s IN RECORD %d.", what, record);
    }
}

static void write_records(File *file) {
    static const int longest[] = {1, 70, 3000, 12000};
    require(file->methods != NULL, "KIND OF FILE", 0);
    for (int record = 0; record < RECORDS; record++) {
        lengths[record] = random_below(longest[random_below(4)]);
        lengths[record] -= record % 5 == 0 ? lengths[record] % PRU_WORDS : 0;
        addresses[record] = file_position(file);
        for (int done = 0; done < lengths[record];) {
            int count = 1 + random_below(MOST_AT_ONCE);
            word *to = file_room(file, count);
            for (; count > 0 && done < lengths[record]; count--) {
                *to++ = expected(record, done++);
            }
            file->put = to;
        }
        write_eor(file);
    }
    write_eof(file);
    file_rewind(file);
    file_close(file);
}

/* Reads at least `wanted` words, or all. */
static void read_record(File *file, int record, int wanted) {
    require(file_has_record(file) && file_position(file) == addresses[record], "ADDRESS", record);
    for (int done = 0; done < wanted;) {
        int count = 1 + random_below(MOST_AT_ONCE - PRU_WORDS);
        int left = lengths[record] - done;
        int ready = file_need(file, count);
        require(ready <= left && (ready >= count || ready == left), "COUNT", record);
        if (ready == 0) {
            return;
        }
        for (count = 1 + random_below(ready < count ? ready : count); count > 0; count--) {
            require(*file->out++ == expected(record, done++), "WORD", record);
        }
    }
}

static void read_records(File *file) {
    file_rewind(file);
    for (int record = 0; record < RECORDS; record++) {
        read_record(file, record, record % 7 == 0 ? 100 : lengths[record] + 1);
        require(file_next(file) == MARK_RECORD, "MARK", record);
    }
    require(!file_has_record(file) && file_next(file) == MARK_FILE, "MARK", RECORDS);
    require(file_next(file) == MARK_END, "MARK", RECORDS + 1);
}

/* Goes to the same record again, to the next, or anywhere. */
static void visit_records(File *file) {
    int record = 0;
    for (int visit = 0; visit < VISITS; visit++) {
        int choice = random_below(3);
        record = choice < 2 ? (record + choice) % RECORDS : random_below(RECORDS);
        file_seek(file, addresses[record]);
        read_record(file, record, random_below(2) ? 1 : lengths[record] + 1);
    }
}

int main(void) {
    for (int far = 0; far < 2; far++) {
        file_control(NAME("DATA"), CIO_RETURN);
        write_records(far ? open_writing_far_behind(NAME("DATA"))
                          : open_writing_behind(NAME("DATA")));
        File *file = file_open(NAME("DATA"), NORMAL_BUFFER);
        read_records(file);
        file_close(file);
    }
    for (int across = 0; across < 2; across++) {
        File *file = open_reading_ahead(NAME("DATA"), across);
        read_records(file);
        visit_records(file);
        file_close(file);
    }
    message(" ALL WORDS, MARKS AND ADDRESSES ARE RIGHT.");
    return 0;
}
