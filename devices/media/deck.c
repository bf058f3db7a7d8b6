/* In a spool, a card is a count of columns and then that many 16-bit columns; the rest are blank.
 */
#include "devices/media/deck.h"

#include "devices/media/charset.h"
#include "devices/media/records.h"

#include <ctype.h>
#include <string.h>

static void write_card(const uint16_t *columns, size_t count, FILE *spool) {
    putc((int)count, spool);
    fwrite(columns, sizeof *columns, count, spool);
}

bool deck_read_card(FILE *spool, Card *card) {
    *card = (Card){0};
    int count = getc(spool);
    return count >= 0 && count <= CARD_COLUMNS &&
           fread(card->columns, sizeof *card->columns, count, spool) == (size_t)count;
}

static void punch_mark(uint16_t punches, FILE *spool) {
    write_card(&punches, 1, spool);
}

static Card text_card(const char *text, size_t length, const uint16_t *code) {
    Card card = {0};
    for (size_t i = 0; i < length; i++) {
        card.columns[i] = code[ascii_to_display(text[i])];
    }
    return card;
}

enum { CARD_KIND_ROWS = 00017 }; /* rows 6 to 9 of column 1 */

typedef struct Keypunch {
    TextReader *reader;
    FILE *spool;
    int jobs;
    bool in_job;
    const uint16_t *code; /* in which the reader will take the next card */
    bool only_026;
    long cards_cut;
    Problem first_cut;
} Keypunch;

/* 26 or 29 in the last two columns of a job card or a separator card chooses the code. */
static void choose_code(Keypunch *punch, const Card *card) {
    const uint16_t *last = &card->columns[CARD_COLUMNS - 2];
    if (punch->only_026 || last[0] != display_to_punches[ascii_to_display('2')]) {
        return;
    }
    if (last[1] == display_to_punches[ascii_to_display('6')]) {
        punch->code = display_to_026_punches;
    } else if (last[1] == display_to_punches[ascii_to_display('9')]) {
        punch->code = display_to_punches;
    }
}

static void await_job(Keypunch *punch) {
    punch->in_job = false;
    punch->code = punch->only_026 ? display_to_026_punches : display_to_punches;
}

static void end_job(Keypunch *punch) {
    if (punch->in_job) {
        punch_mark(CARD_EOI, punch->spool);
        punch->jobs++;
    }
    await_job(punch);
}

static bool punch_card(Keypunch *punch, const Card *card) {
    int kind = card->columns[0] & CARD_KIND_ROWS;
    bool is_separator = kind == CARD_EOR || kind == CARD_EOF;
    if (is_separator && !punch->in_job) {
        return text_reader_fail(punch->reader, 0, "a job must start with its job card, not a mark");
    }
    if (is_separator || !punch->in_job) {
        choose_code(punch, card);
    }
    if (kind == CARD_EOI) {
        end_job(punch);
    } else {
        write_card(card->columns, CARD_COLUMNS, punch->spool);
        punch->in_job = true;
    }
    return true;
}

/* "~raw" gives every column as four octal digits. "~bin" gives those after a 7/9 in column 1. */
static bool punch_columns(Keypunch *punch, const TextLine *line, bool is_binary) {
    enum { KEYWORD_LENGTH = 4, DIGITS = 4 };
    Card card = {{is_binary ? CARD_BINARY : 0}};
    for (size_t i = KEYWORD_LENGTH; i < line->trimmed_length; i++) {
        size_t column = (i - KEYWORD_LENGTH) / DIGITS + is_binary;
        if (column >= CARD_COLUMNS || line->text[i] < '0' || line->text[i] > '7') {
            return text_reader_fail(punch->reader, i,
                                    "%.4s takes up to %d groups of four octal digits", line->text,
                                    CARD_COLUMNS - is_binary);
        }
        card.columns[column] |= (line->text[i] - '0') << (9 - 3 * (i % DIGITS));
    }
    return punch_card(punch, &card);
}

/* Column 1 of the separator that "~eor REMARK" and the like stand for, or 0. */
static int separator_of(const char *text) {
    static const struct {
        const char *start;
        int punches;
    } separators[] = {
        {"~ ", CARD_EOR}, {"~eor ", CARD_EOR}, {"~eof ", CARD_EOF}, {"~eoi ", CARD_EOI}};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        if (strncasecmp(text, separators[i].start, strlen(separators[i].start)) == 0) {
            return separators[i].punches;
        }
    }
    return 0;
}

/* Of the remark, only a keypunch's code in the last two columns is punched. */
static bool punch_separator(Keypunch *punch, const TextLine *line, int punches) {
    Card card = {{(uint16_t)punches}};
    for (size_t i = CARD_COLUMNS - 2; i < CARD_COLUMNS && i < line->length; i++) {
        if (isdigit((unsigned char)line->text[i])) {
            card.columns[i] = display_to_punches[ascii_to_display(line->text[i])];
        }
    }
    return punch_card(punch, &card);
}

static bool punch_text(Keypunch *punch, TextLine line) {
    if (line.trimmed_length > CARD_COLUMNS) {
        line.trimmed_length = CARD_COLUMNS;
        if (punch->cards_cut++ == 0) {
            text_reader_place(punch->reader, &punch->first_cut);
        }
    }
    if (!text_check_display(punch->reader, &line,
                            line.text[0] == '~' ? "the marks are ~eor, ~eof and ~eoi"
                                                : "use --put with --ascii for such text")) {
        return false;
    }
    Card card = text_card(line.text, line.trimmed_length, punch->code);
    if (!punch->in_job) {
        choose_code(punch, &card); /* digits are the same in both */
        card = text_card(line.text, line.trimmed_length, punch->code);
    }
    write_card(card.columns, line.trimmed_length, punch->spool);
    punch->in_job = true;
    return true;
}

static bool punch_line(Keypunch *punch, const TextLine *line) {
    if (line->text[0] == '~') {
        bool is_binary = strncasecmp(line->text, "~bin", 4) == 0;
        if (is_binary || strncasecmp(line->text, "~raw", 4) == 0) {
            return punch_columns(punch, line, is_binary);
        }
        if (separator_of(line->text) != 0) {
            return punch_separator(punch, line, separator_of(line->text));
        }
    }
    return (!punch->in_job && line->trimmed_length == 0) || punch_text(punch, *line);
}

static bool punch_jobs(Keypunch *punch) {
    for (;;) {
        TextLine line;
        LineKind kind = text_reader_next(punch->reader, &line);
        if (kind == LINE_TEXT && line.trimmed_length == 1 && line.text[0] == '}') {
            kind = LINE_EOI; /* DtCyber's short form */
        }
        switch (kind) {
        case LINE_FAILED:
            return false;
        case LINE_TEXT:
            if (!punch_line(punch, &line)) {
                return false;
            }
            break;
        case LINE_EOR:
        case LINE_EOF:
            if (!punch_card(punch, &(Card){{kind == LINE_EOR ? CARD_EOR : CARD_EOF}})) {
                return false;
            }
            break;
        case LINE_EOI:
        case LINE_END:
            end_job(punch);
            if (kind == LINE_END) {
                return true;
            }
        }
    }
}

bool deck_punch_with(const char *path, const TextContext *context, FILE *spool, int *jobs,
                     Problem *problem) {
    Keypunch punch = {.spool = spool, .only_026 = context && context->punch_026};
    await_job(&punch);
    punch.reader = text_reader_open_with(path, true, context, problem);
    if (!punch.reader) {
        return false;
    }
    bool good = punch_jobs(&punch);
    text_reader_close(punch.reader);
    *jobs += punch.jobs;
    if (good && punch.cards_cut > 0) {
        text_note(context,
                  "%s: the card was cut at column 80 (%ld card%s in all); --put keeps long lines",
                  punch.first_cut.text, punch.cards_cut, punch.cards_cut == 1 ? "" : "s");
    }
    return good && (punch.jobs > 0 || problem_set(problem, "%s: the deck holds no job", path));
}

bool deck_punch_file(const char *path, FILE *spool, int *jobs, Problem *problem) {
    return deck_punch_with(path, NULL, spool, jobs, problem);
}

FILE *deck_punch_job(const char *text, Problem *problem) {
    FILE *spool = fmemopen(NULL, 2 * strlen(text) + 8, "w+");
    if (!spool) {
        problem_from_errno(problem, "job");
        return NULL;
    }
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (strncmp(text, "~eor\n", 5) == 0) {
            punch_mark(CARD_EOR, spool);
            text += 5;
            continue;
        }
        for (size_t i = 0; i < length; i++) {
            if (i == CARD_COLUMNS || ascii_to_display(text[i]) == NO_CODE) {
                problem_set(problem, "'%.*s' cannot be punched on a card", (int)length, text);
                fclose(spool);
                return NULL;
            }
        }
        Card card = text_card(text, length, display_to_punches);
        write_card(card.columns, length, spool);
        text += length + (text[length] == '\n');
    }
    punch_mark(CARD_EOI, spool);
    return spool;
}
