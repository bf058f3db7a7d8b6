#include "nos-support/programs/modify/alternate.h"

#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/modify/initialize.h"
#include "nos-support/programs/modify/options.h"

static const InputState *input; /* NULL unless a directive is being acted on */

/* Reads a record that starts with its name. Returns false, and stays, if the record is empty. */
static bool read_named_record(File *file) {
    word *text;
    int length = read_line(file, &text);
    if (length < 0) {
        return false;
    }
    if (modify_directive(scan_directive(text, length, input->prefix)) != NOT_A_DIRECTIVE) {
        static Loss names = LOSS_WARNING("%d DIRECTIVE(S) IN ALL WERE DROPPED AS RECORD NAMES.");
        count_loss(&names, 1);
        report_line(text, length, 0);
        report_warning("DIRECTIVE TAKEN AS A RECORD NAME ON %N.", file->name);
    }
    input->take_record(file);
    return true;
}

/* Warns if text follows the empty record just passed, and leaves the file where it is. */
static void warn_of_unread_records(File *file) {
    int passed = 0;
    int unread = 0;
    for (; file_has_record(file); file_next(file)) {
        passed++;
        unread += file_need(file, 1) > 0;
    }
    passed += file_next(file) == MARK_FILE;
    if (passed > 0) {
        file_skip(file, -passed, false);
    }
    if (unread > 0) {
        report_no_line();
        report_warning("EMPTY RECORD ENDS *READ %N,* WITH %d RECORD(S) UNREAD.", file->name,
                       unread);
    }
}

static void read_all_records(File *file) {
    while (file_has_record(file)) {
        if (!read_named_record(file)) {
            file_next(file);
            warn_of_unread_records(file);
            return;
        }
    }
}

static word name_of_next_record(File *file, const RecordInfo *info) {
    if (info->type != RECORD_TEXT || file_need(file, 1) == 0) {
        return info->name;
    }
    /* A modification set's name may hold characters that no file or program name does. */
    bool longer = (file->out[0] & 07777) != 0 && file_need(file, 2) >= 2;
    return scan_record_name(file->out, zline_length(file->out, longer ? 2 : 1));
}

/* Moves forward to the start of a record, or to the end of information. */
static bool find_record(File *file, word name) {
    RecordInfo info;
    do {
        if (peek_record(file, &info) && name_of_next_record(file, &info) == name) {
            return true;
        }
    } while (file_next(file) != MARK_END);
    return false;
}

static void read_file(File *file) {
    if (next_separator(NEXT_NAME) == 0) {
        finish_directive(true);
        input->take_record(file);
        return;
    }
    word record = take_name();
    finish_directive(record != 0);
    if (record == NAME("*")) {
        read_all_records(file);
    } else if (record != 0) {
        if (!find_record(file, record)) {
            file_rewind(file);
        }
        if (find_record(file, record)) {
            read_named_record(file);
        } else {
            report_error("RECORD NOT FOUND.");
        }
    }
}

static bool is_line(const DeckReader *reader, word id) {
    const Line *line = &reader->line;
    return (set_name(&reader->header, line->owner) | (word)line->number) == id;
}

/* Whether the deck has both lines, in that order. If not, reports why. */
static bool has_range(int deck, word first, word last) {
    bool first_seen = false;
    bool last_seen = false;
    open_deck(&deck_reader, &decks[deck]);
    while (!(first_seen && last_seen) && read_deck_line(&deck_reader)) {
        if (is_line(&deck_reader, first)) {
            if (last_seen) {
                report_error("FIRST CARD IS AFTER SECOND CARD.");
                return false;
            }
            first_seen = true;
        }
        last_seen = last_seen || is_line(&deck_reader, last);
    }
    if (!(first_seen && last_seen)) {
        report_error("CARD NOT REACHED.");
    }
    return first_seen && last_seen;
}

/* Input is in the 64-character set, except that a deck which stays in the other takes 63 as its
 * colon. */
static bool input_keeps_63(void) {
    if (options.convert_to != 0 || input->deck < 0) {
        return options.convert_to == 0;
    }
    open_deck(&deck_reader, &decks[input->deck]);
    return is_63_character(&deck_reader.header);
}

/* Reads the active lines from `first` to `last`, or all of them if those are 0. */
static void read_deck_text(int deck, word first, word last) {
    /* A reader of its own, because the lines may be directives that use the other. */
    DeckReader *reader = allocate(sizeof(DeckReader));
    bool started = first == 0;
    bool ended = false;
    open_deck(reader, &decks[deck]);
    bool convert = is_63_character(&reader->header) && !input_keeps_63();
    while (!ended && read_deck_line(reader)) {
        started = started || is_line(reader, first);
        ended = is_line(reader, last);
        if (started && reader->line.active) {
            word text[LINE_WORDS];
            int length = expand_text(text, reader->line.text, reader->line.words);
            if (convert) {
                replace_code(text, length, COLON_63, COLON_64);
            }
            input->take_line(text, options.ascii ? length : trimmed_length(text, length));
        }
    }
    close_deck_reader(reader);
    release(reader->header.sets);
    release(reader);
}

/* A short line identifier is in the set of the last DECK or MODNAME. Where the deck being read has
 * no such set, it can only mean that deck's own lines. */
static word short_lines_set(int deck) {
    open_deck(&deck_reader, &decks[deck]);
    return find_set(&deck_reader.header, input->modname) >= 0 ? input->modname : decks[deck].name;
}

static void read_library(void) {
    load_old_library();
    word name = take_name();
    int deck = name == 0 ? -1 : known_deck(name);
    if (deck < 0) {
        return;
    }
    if (next_separator(NEXT_LINES) == 0) {
        finish_directive(true);
        read_deck_text(deck, 0, 0);
        return;
    }
    word set = short_lines_set(deck);
    word first = take_line_id(set);
    word last = first == 0 ? 0 : take_line_id(set);
    finish_directive(last != 0);
    if (last != 0 && has_range(deck, first, last)) {
        read_deck_text(deck, first, last);
    }
}

static void skip_records(File *file, int direction) {
    int count = next_separator(NEXT_NUMBER) == 0 ? 1 : take_number(SKIP_ALL);
    if (count > 0) {
        file_skip(file, direction * count, false);
    }
}

static void skip_past_record(File *file) {
    word record = take_name();
    if (record == 0) {
        return;
    }
    if (find_record(file, record)) {
        file_next(file);
    } else {
        report_error("RECORD NOT FOUND.");
    }
}

static void control_files(int function) {
    do {
        word name = take_file_name();
        if (name == 0) {
            return;
        }
        if (function == CIO_RETURN && is_library_file(name)) {
            report_error("RESERVED FILE NAME.");
        } else {
            file_control(name, function);
        }
    } while (next_separator(NEXT_FILES) != 0);
}

static void use_file(int directive) {
    word name = take_file_name();
    if (name == 0) {
        return;
    }
    File *file = file_open(name, NORMAL_BUFFER);
    if (directive == DO_SKIPR) {
        skip_past_record(file);
    } else if (directive != DO_READ) {
        skip_records(file, directive == DO_SKIP ? 1 : -1);
    } else if (file_flags(name) == 0) {
        report_error("RECORD NOT FOUND.");
    } else {
        read_file(file);
    }
    file_close(file);
}

void manipulate_file(int directive, const InputState *state) {
    if (input != NULL) {
        report_error("OPERATION ILLEGAL FROM ALTERNATE FILE INPUT.");
        return;
    }
    input = state;
    if (directive == DO_REWIND || directive == DO_RETURN) {
        control_files(directive == DO_REWIND ? CIO_REWIND : CIO_RETURN);
    } else if (directive == DO_READPL) {
        read_library();
    } else {
        use_file(directive);
    }
    if (directive != DO_READ && directive != DO_READPL) {
        finish_directive(false);
    }
    input = NULL;
}
