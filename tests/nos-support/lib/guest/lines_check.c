/* Runs on the bare CPU, with the format of Modify or, if UPDATE is defined, that of UPDATE. Checks
 * compress_line_run against a model that goes a character at a time: which seeded lines it takes,
 * what it writes, and that it keeps to its room. Returns the number of batches that passed. */
#include "nos-support/lib/cards/lines.h"
#include "nos-support/lib/text.h"

#ifdef UPDATE
enum { KEPT_COLUMNS = 1, TERMINATOR = 0, WORDS_BIT = 36, NUMBER_BIT = 18 };
#else
enum { KEPT_COLUMNS = 0, TERMINATOR = 2, WORDS_BIT = 54, NUMBER_BIT = 36 };
#endif

enum { BATCHES = 1500, BATCH_LINES = 8, MOST_COLUMNS = 360, AREA = 600, REFUSED = -1 };
enum { PREFIX = 047, STOP = 004, LONGEST_RUN = 64 };

#define UNTOUCHED NAME("UNTOUCHED.")
#define FIRST_HEADER ((word)1 << 59 | 5)

static int seed = 1;

static int random_below(int limit) {
    seed = (seed * 16807) % 2147483647;
    return seed % limit;
}

static int random_run(void) {
    static const int longest[8] = {1, 2, 2, 3, 4, 12, 24, 70};
    return random_below(40) == 0 ? 62 + random_below(5)
                                 : 1 + random_below(longest[random_below(8)]);
}

/* 22, 30 and 77 are the complements of a blank, the prefix and a colon, and so may make minus zero.
 * 15, 40 and 54 are one bit away from a blank or a colon. */
static int random_code(void) {
    static const int awkward[8] = {022, 030, 077, 015, 040, 054, PREFIX, STOP};
    return random_below(2) == 0 ? awkward[random_below(8)] : 1 + random_below(63);
}

static int random_line(int *codes, int width) {
    int kind = random_below(8);
    int length = kind == 0 ? width - 3 + random_below(7) : random_below(kind == 1 ? 100 : 45);
    length = length < 0 ? 0 : length;
    bool blank = random_below(2);
    for (int column = 0; column < length; blank = !blank) {
        int repeated = random_below(8) == 0 ? random_code() : 0;
        for (int run = random_run(); run > 0 && column < length; run--) {
            int code = repeated != 0 ? repeated : random_code();
            codes[column++] = blank ? DISPLAY_BLANK : code;
        }
    }
    if (length > 0 && random_below(10) == 0) {
        codes[random_below(length)] = 0;
    }
    int padded = random_below(50) == 0 ? 300 + random_below(40) : length + random_below(90);
    for (bool pads = random_below(6) == 0; pads && length < padded;) {
        codes[length++] = DISPLAY_BLANK;
    }
    while (length > 0 && codes[length - 1] == 0) {
        length--;
    }
    return length;
}

static int pack(word *to, const int *codes, int length, int words) {
    for (int i = 0; i < words; i++) {
        to[i] = 0;
    }
    for (int column = 0; column < length; column++) {
        to[column / 10] |= (word)codes[column] << (54 - column % 10 * 6);
    }
    return words;
}

/* Returns the words of text, or REFUSED. */
static int model(word *to, const int *codes, int length, int width) {
    static int out[MOST_COLUMNS];
    int stored = 0;
    bool directive = length > 1 && codes[0] == PREFIX && codes[1] == STOP;
    bool odd_padding = length % 10 == 9 && codes[length - 1] == DISPLAY_BLANK;
    if (directive || odd_padding || length + 2 > LINE_COLUMNS) {
        return REFUSED;
    }
    while (length > 0 && codes[length - 1] == DISPLAY_BLANK) {
        length--;
    }
    for (int column = 0; column < length;) {
        int run = 0;
        while (column >= KEPT_COLUMNS && codes[column + run] == DISPLAY_BLANK) {
            run++;
        }
        if (length > width || codes[column] == 0 || run > LONGEST_RUN) {
            return REFUSED;
        }
        if (run >= 3) {
            out[stored++] = 0;
            out[stored++] = run - 1;
            column += run;
        } else {
            out[stored++] = codes[column++];
        }
    }
    return pack(to, out, stored, stored == 0 ? 1 : (stored + TERMINATOR + 9) / 10);
}

static bool batch_is_right(void) {
    static const int widths[4] = {72, 80, 150, 0};
    static int codes[MOST_COLUMNS];
    static word input[AREA];
    static word actual[AREA];
    static word expected[AREA];
    static File file;
    int width = widths[random_below(4)];
    width = width != 0 ? width : 1 + random_below(90);

    /* Where each line starts, up to the first that must be refused. */
    int starts[BATCH_LINES + 1] = {0};
    int places[BATCH_LINES + 1] = {0};
    int good = 0;
    int filled = 0;
    for (int line = 0; line < BATCH_LINES && good == line; line++) {
        int length = random_line(codes, width);
        filled += pack(input + filled, codes, length, (length + 11) / 10);
        word *to = expected + places[line];
        int words = model(to + 1, codes, length, width);
        if (words != REFUSED) {
            *to = FIRST_HEADER | (word)words << WORDS_BIT | (word)line << NUMBER_BIT;
            good++;
            starts[good] = filled;
            places[good] = places[line] + 1 + words;
        }
    }

    int at_hand = random_below(4) == 0 ? random_below(filled) : filled;
    int room = random_below(4) == 0 ? random_below(2 * filled) : 2 * filled + 1;
    for (int i = 0; i <= 2 * filled + 1; i++) {
        actual[i] = UNTOUCHED;
    }
    file.out = input;
    file.in = input + at_hand;
    LineRun run = {actual, actual + room, FIRST_HEADER, width, PREFIX, (word)1 << (59 - STOP)};
    compress_line_run(&file, &run);

    int taken = 0;
    while (taken < good && file.out != input + starts[taken]) {
        taken++;
    }
    bool right = file.out == input + starts[taken] && file.out <= file.in &&
                 run.to == actual + places[taken] && actual[room] == UNTOUCHED &&
                 run.header == (FIRST_HEADER | (word)taken << NUMBER_BIT);
    for (int i = 0; i < places[taken]; i++) {
        right = right && actual[i] == expected[i];
    }
    return right && (taken == good || starts[taken + 1] > at_hand ||
                     2 * (starts[taken + 1] - starts[taken]) >= room - places[taken]);
}

int main(void) {
    int passed = 0;
    while (passed < BATCHES && batch_is_right()) {
        passed++;
    }
    return passed;
}
