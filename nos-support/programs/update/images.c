/* This is where a full run spends its time, so each line is expanded straight into the file's
 * buffer and finished a word at a time. */
#include "nos-support/programs/update/images.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/cards.h"
#include "nos-support/lib/expand.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/update/directory.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/syntax.h"

static CardRun run = {.one_word = (word)1 << 36, .one_number = MAKE_KEY(0, 1), .may_cut = true};
static int cards_cut; /* besides those that `run` counts */

int compile_cards_cut(void) {
    return cards_cut + run.cuts;
}

static inline void blank_image(word *to) {
    word blanks = BLANKS;
    to[1] = blanks;
    to[2] = blanks;
    to[3] = blanks;
    to[4] = blanks;
    to[5] = blanks;
    to[6] = blanks;
    to[7] = blanks;
}

/* Expands a card to at least 80 columns at file->put, and returns its own length. */
static inline int start_image(File *file, const word *text, int words) {
    word *to = file->put;
    if (rarely(file->put_end - to < LINE_WORDS)) {
        to = file_room(file, LINE_WORDS);
    }
    blank_image(to);
    int length = expand_with_blanks(to, text, words);
    if (rarely(sixty_three)) {
        replace_code(file->put, CARD_COLUMNS, COLON_63, 0);
    }
    return length;
}

/* Ends a line of full words, and returns where the next one goes. Two final blanks become the
 * terminator, unless a colon before them would be lost in it. */
static inline word *end_image(word *end) {
    word last = end[-1];
    if ((last & 07777) == (BLANKS & 07777) && (last & 0770000) != 0) {
        end[-1] = last & mask_left(48);
        return end;
    }
    *end = BLANKS & mask_left(48);
    return end + 1;
}

void write_source_card(File *file, const word *text, int words) {
    if (rarely(syntax.mixed_case)) {
        word line[LINE_WORDS];
        write_exact_line(file, line, expand_card(line, text, words));
        return;
    }
    start_image(file, text, words);
    file->put = end_image(file->put + 8);
}

static int digits_of(int number) {
    int digits = 1;
    for (int limit = 10; number >= limit; limit *= 10) {
        digits++;
    }
    return digits;
}

/* The sequence field, as it lies in the card's eighth and ninth words, for a number that ends in 0.
 * The nine cards that follow need only their last digit added. */
static struct {
    int place; /* of that card */
    word eighth;
    word ninth;
    int eighth_step; /* what adds one to the number */
    int ninth_step;
    int tens_left; /* before the digit ahead of the last would carry */
} field = {.place = -20};

/* Counts up as a set's cards do. */
#define PLACE_OF(header) (CARD_IDENTIFIER(header) << 19 | CARD_NUMBER(header))

/* The last `columns` characters of a word: the number, and as much of the name as fits. */
static word narrow_field(word name, int number, int columns) {
    word name_part = mask_left(60 - digits_of(number) * 6);
    return (rotate_left(name, columns * 6) & name_part) |
           (decimal_field(number) & word_not(name_part));
}

/* In full, the name has columns 74 to 82, and the number ends in column 86 if it can. */
static void make_field(word header) {
    int digit = CARD_NUMBER(header) % 10;
    int number = CARD_NUMBER(header) - digit;
    word name = blank_filled(IDENTIFIER_NAME(CARD_IDENTIFIER(header)));
    int columns = options.compressed ? 18 : options.card_columns - options.data_columns;
    if (columns == 18) {
        int bits = number < 10000 ? 24 : digits_of(number) * 6;
        word digits = decimal_field(number) & word_not(mask_left(60 - bits));
        name = rotate_left(name, 42);
        field.eighth = name & word_not(mask_left(12));
        field.ninth = (name & mask_left(12)) | rotate_left(digits, 48 - bits);
        field.ninth |= bits == 30 ? DISPLAY_BLANK << 12 : 0; /* lines have an even length */
        field.ninth_step = 1 << (48 - bits);
    } else if (columns == 10) {
        field.ninth = narrow_field(name, number, 10);
        field.ninth_step = 1;
    } else if (columns == 8) {
        field.eighth = narrow_field(name, number, 8) & word_not(mask_left(12));
        field.eighth_step = 1;
    }
    field.place = PLACE_OF(header) - digit;
    field.tens_left = number == 0 ? 0 : 9 - number / 10 % 10;
}

static int move_field(word header) {
    int beyond = PLACE_OF(header) - field.place - 10;
    if ((beyond | (9 - beyond) | (field.tens_left - 1)) >= 0) {
        field.place += 10;
        field.tens_left--;
        field.eighth += (word)(field.eighth_step << 6);
        field.ninth += (word)(field.ninth_step << 6);
    } else {
        make_field(header);
    }
    return PLACE_OF(header) - field.place;
}

/* Sets the field for this card, and returns its last digit. */
static inline int set_field(word header) {
    int digit = PLACE_OF(header) - field.place;
    return rarely((digit | (9 - digit)) < 0) ? move_field(header) : digit;
}

#define EIGHTH_WORD(digit) (field.eighth + (word)((digit)*field.eighth_step))
#define NINTH_WORD(digit) (field.ninth + (word)((digit)*field.ninth_step))

/* Expands as much of a card as the compile file takes, and returns its length. */
static int expand_within_width(word *line, const word *text, int words) {
    int length = expand_card(line, text, words);
    int kept = length < options.data_columns ? length : options.data_columns;
    if (syntax.mixed_case) {
        kept = codes_in_columns(line, length, options.data_columns);
    }
    cards_cut += trimmed_length(line, length) > kept;
    return kept;
}

static void write_compressed_card(File *file, word header, const word *text) {
    word line[LINE_WORDS];
    word compressed[CARD_WORDS];
    int length = expand_within_width(line, text, CARD_TEXT_WORDS(header));
    int words = compress_text(compressed, line, length, STYLE_UPDATE);
    int digit = set_field(header);
    word sequence[2];
    sequence[0] = (field.eighth << 18 & mask_left(42)) | NINTH_WORD(digit) >> 42;
    sequence[1] = NINTH_WORD(digit) << 18 & mask_left(42);
    write_update_compressed(file, compressed, words, sequence);
}

/* Adds the sequence field to an image, and returns where the next line goes. */
static word *finish_image(word *to, word header) {
    if (options.card_columns == options.data_columns) {
        return end_image(to + 8);
    }
    int digit = set_field(header);
    to[8] = NINTH_WORD(digit);
    if (options.data_columns < CARD_COLUMNS) {
        to[7] = (to[7] & mask_left(12)) | EIGHTH_WORD(digit);
    }
    if (options.card_columns == CARD_COLUMNS) {
        return end_image(to + 8);
    }
    return (to[8] & 07777) == 0 ? to + 9 : end_image(to + 9);
}

/* The sequence field is taken from a blank card's image, and goes after the text's columns. */
static void write_mixed_case_card(File *file, word header, const word *text) {
    word line[LINE_WORDS];
    word image[10];
    int width = options.data_columns;
    int length = expand_within_width(line, text, CARD_TEXT_WORDS(header));
    fill_words(image, BLANKS, COUNT_OF(image));
    int words = (int)(finish_image(image, header) - image);
    int image_length = trimmed_length(image, zline_length(image, words));
    if (image_length > width) {
        length = pad_text(line, length, length + width - columns_in(line, length));
        length = append_text(line, length, image, width, image_length - width);
    }
    write_exact_line(file, line, length);
}

void write_compile_card(File *file, word header, const word *text) {
    if (options.compressed) {
        write_compressed_card(file, header, text);
    } else if (syntax.mixed_case) {
        write_mixed_case_card(file, header, text);
    } else {
        cards_cut += start_image(file, text, CARD_TEXT_WORDS(header)) > options.data_columns;
        file->put = finish_image(file->put, header);
    }
}

/* For the usual layout. Above 99999 the number leaves no room for the terminator. */
static void write_card_runs(File *file, CardReader *reader) {
    /* Of the card whose number ends in 00, which `run` has the field of. */
    static word field_header;
    run.at = reader->out;
    run.end = reader->end;
    run.prefix = syntax.master;
    do {
        word header = *run.at;
        run.number = CARD_NUMBER(header);
        if (run.at >= run.end || !(header & CARD_ACTIVE) ||
            may_be_directive(run.at[1], syntax.master) ||
            CARD_IDENTIFIER(header) >= reader->identifier_limit || run.number > 99999) {
            break;
        }
        run.header = NEW_HEADER(CARD_KEY(header), 0);
        word hundred = run.header - MAKE_KEY(0, run.number % 100);
        if (hundred != field_header) {
            field_header = hundred;
            make_field(hundred);
            run.eighth = field.eighth;
            run.ninth = field.ninth;
            run.digits_shift = run.number < 10000 ? 24 : 18;
        }
        write_card_run(file, &run);
    } while (!run.met_obstacle);
    reader->out += run.at - reader->out;
}

/* For any layout, and at most `most` cards. Tests are gathered as margins that must not be
 * negative, since a branch costs more than they do. */
static void write_other_images(File *file, CardReader *reader, int most) {
    word *card = reader->out;
    word *to = file->put;
    for (; most > 0; most--) {
        /* With these flags inverted, a card that lacks either shows an impossible length. */
        word header = *card;
        int words = (int)((header ^ (CARD_LAST_HISTORY | CARD_ACTIVE)) >> 36);
        int margins = (words - 1) | (ORDINARY_WORDS - words) |
                      (int)(reader->end - card - words - 1) |
                      (int)(file->put_end - to - LINE_WORDS);
        int apart = FIRST_CODE(card[1]) ^ syntax.master;
        if (rarely((margins | (apart - 1)) < 0) &&
            (margins < 0 || may_be_directive(card[1], syntax.master))) {
            break;
        }
        blank_image(to);
        int length = expand_ordinary(to, card + 1, words);
        if (rarely((length | (reader->identifier_limit - 1 - CARD_IDENTIFIER(header))) < 0)) {
            break;
        }
        cards_cut += length > options.data_columns;
        to = finish_image(to, header);
        card += 1 + CARD_TEXT_WORDS(header);
    }
    reader->out = card;
    file->put = to;
}

void write_ordinary_cards(File *file, CardReader *reader) {
    static Backoff backoff;
    if (options.compressed || sixty_three || syntax.mixed_case) {
        return;
    }
    if (options.data_columns != CARD_TEXT_COLUMNS ||
        options.card_columns != 10 * CARD_IMAGE_WORDS) {
        write_other_images(file, reader, MAX_CARD_NUMBER);
        return;
    }
    const word *start = reader->out;
    write_card_runs(file, reader);
    note_try(&backoff, reader->out != start);
    if (backoff.lines_left > 0) {
        write_other_images(file, reader, backoff.lines_left);
    }
}
