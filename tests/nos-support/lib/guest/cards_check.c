/* Runs on the bare CPU. Gives write_card_run seeded runs of lines, some of them damaged, and checks
 * it against a model that works a character at a time. The loop must write every ordinary line, and
 * whatever else it writes must be right. Returns the number of runs that passed.
 *
 * Define MODIFY or not, to suit the fragment that describes the format. */
#include "nos-support/lib/cards/cards.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/text.h"

#ifdef MODIFY
enum { IS_MODIFY = true, WORDS_SHIFT = 54, NUMBER_SHIFT = 36, FINAL_ZEROS = 2 };
#else
enum { IS_MODIFY = false, WORDS_SHIFT = 36, NUMBER_SHIFT = 18, FINAL_ZEROS = 0 };
#endif

enum { RUNS = 1500, RUN_LINES = 6, MOST_WORDS = 18, MOST_TAKEN = 14, ROOM = 60, AREA = 160 };
enum { PREFIX = 047, LETTER_Z = 032, LOWER_CASE = 076, DIGITS_SHIFT = 24, GUARD = 0707070 };

#define FIRST_HEADER (IS_MODIFY ? 040000000200000000000 : 060000000000000200001)

/* What the model makes of a line. */
typedef struct Expected {
    word card[CARD_IMAGE_WORDS];
    int length;
    bool allowed;
    bool required;
} Expected;

static word input[RUN_LINES * (MOST_WORDS + 2)];
static word area[AREA];
static int seed = 1;

/* These two stand in for the rest of the library. */
void *allocate(int size) {
    static word block[128];
    return size <= (int)sizeof block ? block : NULL;
}

word *file_room(File *file, int count) {
    file->put_end = file->put + count;
    return file->put;
}

static int random_below(int limit) {
    seed = seed * 48271 % 2147483647;
    return seed / 64 % limit;
}

static void put_code(word *text, int place, int code) {
    text[place / 10] |= rotate_left((word)code, 54 - place % 10 * 6);
}

/* Compressed text, with runs of any length in any place. Returns its words. */
static int invent_text(word *text) {
    static const int favourites[] = {PREFIX, DISPLAY_BLANK, 1, 077};
    int columns = random_below(3) == 0 ? 60 + random_below(20) : random_below(90);
    int runs = random_below(5);
    int colons = random_below(4) == 0 ? random_below(16) : 0;
    int codes = 0;
    fill_words(text, 0, MOST_WORDS);
    for (int column = 0; column < columns && codes < 10 * MOST_WORDS - 15; column++) {
        if (column == 0 && random_below(2) == 0) {
            put_code(text, codes++, random_below(2) == 0 ? PREFIX : DISPLAY_BLANK);
        } else if (random_below(16) < (column < 2 ? 6 : runs)) {
            int code = 2 + random_below(random_below(4) == 0 ? 62 : 6);
            put_code(text, codes + 1, code);
            codes += 2;
            column += code;
        } else if (random_below(16) < colons) {
            put_code(text, codes + 1, 1);
            codes += 2;
        } else {
            int pick = random_below(8);
            put_code(text, codes++, pick < 4 ? favourites[pick] : 1 + random_below(63));
        }
    }
    return codes == 0 ? 1 : (codes + FINAL_ZEROS + 9) / 10;
}

static word header_for(int number, int words) {
    return FIRST_HEADER + ((word)number << NUMBER_SHIFT) + ((word)words << WORDS_SHIFT);
}

/* Returns the word after the line. */
static word *invent_line(word *at, int number) {
    int words = invent_text(at + 1);
    int kind = random_below(40);
    if (kind < 2) {
        words = kind == 0 ? words + 1 : words - 1;
    } else if (kind == 2) {
        words = 0;
    } else if (kind < 5) {
        at[1 + random_below(words)] &= rotate_left(mask_left(48), 6 * random_below(10));
    } else if (kind < 7) {
        put_code(at + words, 8 + random_below(2), 1 + random_below(63));
    }
    *at = header_for(number, words);
    if (kind == 7) {
        *at ^= rotate_left(1, random_below(60));
    } else if (kind == 8) {
        *at = word_not(*at);
    }
    return at + 1 + words;
}

static void set_column(word *card, int column, int code) {
    card[column / 10] &= word_not(rotate_left(077, 54 - column % 10 * 6));
    put_code(card, column, code);
}

/* Fills in the text and its length, and returns how many codes came before the end. */
static int expand_by_characters(Expected *line, const word *text, int codes) {
    int place = 0;
    for (line->length = 0; place < codes; line->length++) {
        int code = code_at(text, place);
        int next = place + 1 < codes ? code_at(text, place + 1) : 0;
        if (code == 0 && next == 0) {
            break;
        }
        place += code == 0 ? 2 : 1;
        if (code == 0 && next > 1) {
            line->length += next;
        } else if (line->length < CARD_TEXT_COLUMNS) {
            set_column(line->card, line->length, code);
        }
    }
    return place;
}

static void model_line(Expected *line, const CardRun *run, const word *at, int number) {
    int words = (int)(*at >> WORDS_SHIFT & 037);
    line->allowed = words > 0 && *at == header_for(number, words) && at + words < run->end;
    line->required = false;
    if (!line->allowed) {
        return;
    }
    fill_words(line->card, BLANKS, CARD_IMAGE_WORDS);
    line->card[7] = (BLANKS & mask_left(12)) | run->eighth;
    line->card[8] = run->ninth;
    set_column(line->card, 84, DISPLAY_ZERO + number / 10 % 10);
    set_column(line->card, 85, DISPLAY_ZERO + number % 10);
    int end = expand_by_characters(line, at + 1, 10 * words);
    int second = code_at(at + 1, 1);
    bool prefixed = code_at(at + 1, 0) == run->prefix && second != 0;
    line->allowed = (line->length <= CARD_TEXT_COLUMNS || run->may_cut) &&
                    (!IS_MODIFY || (at[words] & 07777) == 0) &&
                    !(prefixed && (second <= LETTER_Z || second == LOWER_CASE));
    line->required = line->allowed && words <= MOST_TAKEN && 10 * words - end <= 11 &&
                     !(prefixed && second >= LOWER_CASE - 1);
    for (; end < 10 * words; end++) {
        line->required = line->required && code_at(at + 1, end) == 0;
    }
}

static bool run_agrees(CardRun *run) {
    static File file;
    static Expected line;
    fill_words(area, GUARD, AREA);
    file.put = area + 1;
    file.put_end = file.put + random_below(ROOM);
    run->most = random_below(2) == 0 ? 0 : 1 + random_below(20);
    int count = write_card_run(&file, run);
    const word *at = input;
    const word *card = area + 1;
    int cuts = 0;
    for (int i = 0; i < count; i++) {
        model_line(&line, run, at, run->number + i);
        for (int j = 0; j < CARD_IMAGE_WORDS; j++) {
            if (!line.allowed || *card++ != line.card[j]) {
                return false;
            }
        }
        cuts += line.length > CARD_TEXT_COLUMNS;
        at += 1 + (int)(*at >> WORDS_SHIFT & 037);
    }
    bool finished = count > 0 && ((run->number + count) % 100 == 0 || count == run->most);
    model_line(&line, run, at, run->number + count);
    return run->met_obstacle != finished && (finished || !line.required) && run->at == at &&
           run->cuts == cuts && file.put == card && area[0] == GUARD && *file.put_end == GUARD &&
           (run->most == 0 || count <= run->most);
}

int main(void) {
    static CardRun run = {.prefix = PREFIX,
                          .one_word = (word)1 << WORDS_SHIFT,
                          .one_number = (word)1 << NUMBER_SHIFT,
                          .eighth = NAME("SEQUENCE") >> 12,
                          .ninth = NAME("   100  "),
                          .digits_shift = DIGITS_SHIFT,
                          .may_cut = !IS_MODIFY};
    for (int passed = 0; passed < RUNS; passed++) {
        word *end = input;
        run.number = 100 + random_below(100);
        for (int i = 0; i < RUN_LINES; i++) {
            end = invent_line(end, run.number + i);
        }
        run.at = input;
        run.end = end - random_below(3);
        run.header = header_for(run.number, 0);
        run.cuts = 0;
        if (!run_agrees(&run)) {
            return passed;
        }
    }
    return RUNS;
}
