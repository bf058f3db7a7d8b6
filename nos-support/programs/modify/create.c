#include "nos-support/programs/modify/create.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/lines.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/modify/cut.h"
#include "nos-support/programs/modify/options.h"

static Loss heading_text = LOSS_NOTE("%d NAME OR COMMON LINE(S) HAD MORE TEXT, WHICH WAS DROPPED.");

/* NAME("COMMON"), NAME("ASCII") or 0. Only COMMON in upper case may have text after it. */
static word mark_on(const word *text, int length) {
    word name = scan_record_name(text, length);
    bool alone = at_end_of_directive();
    if (name == NAME("COMMON")) {
        return alone || chars_at(text, 0, 6) == name ? name : 0;
    }
    return name == NAME("ASCII") && alone ? name : 0;
}

bool is_deck_mark(const word *text, int length) {
    return mark_on(text, length) != 0;
}

/* Reads the marks into the header. Then as read_line, for the first line of text. */
static int read_marks(File *file, DeckHeader *header, word **text) {
    for (;;) {
        int length = read_input_line(file, text);
        word mark = length < 0 ? 0 : mark_on(*text, length);
        if (mark == NAME("ASCII") && !is_ascii_deck(header)) {
            mark_ascii_deck(header);
        } else if (mark == NAME("COMMON") && !header->common) {
            header->common = true;
            if (!at_end_of_directive()) {
                count_loss(&heading_text, 1);
                report_line(*text, length, 0);
                report_warning("THIS LINE ONLY MAKES %N A COMMON DECK.", header->sets[0]);
            }
        } else {
            return length;
        }
    }
}

/* The short way for most lines. Returns the number of the last that it wrote, given that of the
 * last before. */
static int add_plain_lines(File *from, File *to, int number) {
    static Backoff backoff;
    if (options.ascii || !worth_trying(&backoff) ||
        number + (to->put_end - to->put) >= MAX_LINE_NUMBER) {
        return number;
    }
    LineRun run = {to->put, to->put_end, ORIGINAL_LINE(0, number + 1), options.input_width, 0, 0};
    compress_line_run(from, &run);
    note_try(&backoff, run.to != to->put);
    to->put = run.to;
    return LINE_NUMBER(run.header) - 1;
}

/* Makes a deck of the rest of a record, whose name line has been read. */
static void create_deck(File *from, File *to, word name) {
    static DeckHeader header;
    word *text;
    start_header(&header, name, false);
    int length = read_marks(from, &header, &text);
    if (options.ascii) {
        mark_ascii_deck(&header);
    }
    bool ascii = is_ascii_deck(&header);
    library_add_deck(name, to->name, file_position(to), header.common);
    decks[deck_count - 1].flags |= DECK_CREATED;
    write_deck_header(to, &header);
    for (int number = 1; length >= 0; number++) {
        if (rarely(to->put + MAX_TEXT_WORDS >= to->put_end)) {
            file_room(to, 1 + MAX_TEXT_WORDS);
        }
        word *line = to->put;
        int words = compress_input(line + 1, text, length, name, number, ascii);
        *line = ORIGINAL_LINE(words, number);
        to->put = line + 1 + words;
        number = add_plain_lines(from, to, number);
        length = read_input_line(from, &text);
    }
    write_eor(to);
}

void create_decks(word source_name, File *to) {
    File *from = open_reading_ahead(source_name, true);
    int first_deck = deck_count;
    bool empty = true;
    for (; file_has_record(from); file_next(from)) {
        word *text;
        int length = read_line(from, &text);
        if (length < 0) {
            continue;
        }
        empty = false;
        word deck = scan_record_name(text, length);
        if (deck != 0) {
            count_loss(&heading_text, !at_end_of_directive());
            if (find_deck(deck) >= first_deck) {
                report_warning("%N HAS DECK %N AGAIN, SO THE EARLIER ONE IS REPLACED.", source_name,
                               deck);
            }
            create_deck(from, to, deck);
        } else {
            report_line(text, length, 0);
            report_error("FORMAT ERROR IN DIRECTIVE. A RECORD OF %N HAS NO DECK NAME.",
                         source_name);
        }
    }
    if (empty) {
        report_error("CREATION FILE EMPTY.");
    }
    file_close(from);
}
