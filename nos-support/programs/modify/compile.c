#include "nos-support/programs/modify/compile.h"

#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/modify/cards.h"
#include "nos-support/programs/modify/conditions.h"
#include "nos-support/programs/modify/cut.h"
#include "nos-support/programs/modify/options.h"
#include "nos-support/programs/modify/plan.h"

enum { DISPLAY_Z = 032 };

int compile_line_count;
static File *file;
static File *changed_commons;
static bool record_started;
static bool drop_comments;
static int width;
static DeckReader called;
static bool in_call;
static NameTable called_early;

void open_compile_file(void) {
    file = open_writing_far_behind(options.compile);
    if (!options.no_rewind) {
        rewind_text_file(file);
    }
    drop_comments = options.next_program != 0 && options.next_list == 0;
}

void close_compile_file(void) {
    /* Even with nothing to write, what the file held before must not pass for this run's output. */
    if (record_started || (compile_line_count == 0 && !options.no_rewind)) {
        write_eor(file);
    }
    if (!options.no_rewind) {
        rewind_text_file(file);
    }
    file_close(file);
    close_deck_reader(&called);
    if (changed_commons != NULL) {
        file_return(changed_commons);
    }
}

void start_compile_deck(void) {
    width = options.width;
}

File *replace_common_deck(int deck) {
    if (changed_commons == NULL) {
        file_control(COMMON_SCRATCH, CIO_RETURN);
        changed_commons = file_open(COMMON_SCRATCH, NORMAL_BUFFER);
    }
    file_skip(changed_commons, SKIP_ALL, false);
    plans[deck].edited_address = file_position(changed_commons);
    return changed_commons;
}

/* `codes` is what the width comes to in this line. */
static void warn_of_cut(const word *compressed, int words, int codes, word name, int number) {
    word text[LINE_WORDS];
    int length = trimmed_length(text, expand_text(text, compressed, words));
    if (length > codes) {
        note_cut(text, length, width, name, number);
    }
}

/* The codes that make up the width in a line of a mixed-case deck, with its padding. */
static int width_in_codes(const word *compressed, int words) {
    word text[LINE_WORDS];
    int kept = codes_in_columns(text, expand_text(text, compressed, words), width);
    return kept + width - columns_in(text, kept);
}

/* The program that Q or X runs next reads only upper case. */
static void write_folded_line(const word *compressed, int words, word name, int number) {
    word text[LINE_WORDS];
    word folded[COMPRESSED_WORDS];
    int length = fold_case(text, text, expand_text(text, compressed, words));
    words = compress_text(folded, text, length, STYLE_MODIFY);
    write_modify_compressed(file, folded, words, name, number);
}

static void put_line(const DeckHeader *header, const word *text, int words, word name, int number) {
    compile_line_count++;
    if (!options.compressed) {
        int codes = is_mixed_case(header) ? width_in_codes(text, words) : width;
        if (write_modify_line(file, text, words, codes, options.sequenced ? name : 0, number) >
            codes) {
            warn_of_cut(text, words, codes, name, number);
        }
    } else {
        if (!record_started) {
            start_compressed(file, CHARACTERS_64);
        }
        if (options.next_program != 0 && is_mixed_case(header)) {
            write_folded_line(text, words, name, number);
        } else {
            write_modify_compressed(file, text, words, name, number);
        }
    }
    record_started = true;
}

/* Says once that a common deck's corrections come too late for this call. */
static void warn_of_early_call(int deck) {
    if (plans[deck].correction_count > 0 && is_selected(deck) &&
        table_find(&called_early, decks[deck].name) < 0) {
        table_put(&called_early, decks[deck].name, 0);
        report_warning("%N IS CALLED BEFORE IT IS EDITED, SO UNCORRECTED.", decks[deck].name);
    }
}

static void copy_common_deck(int deck) {
    Deck version = decks[deck];
    if (plans[deck].edited_address != 0) {
        version.file = COMMON_SCRATCH;
        version.address = plans[deck].edited_address;
    } else {
        warn_of_early_call(deck);
    }
    open_deck(&called, &version);
    bool convert = is_63_character(&called.header);
    int caller_width = width;
    in_call = true;
    while (read_deck_line(&called)) {
        if (called.line.active) {
            if (convert) {
                replace_in_line(&called.line, &called.header, COLON_63, COLON_64);
            }
            compile_line(&called.header, &called.line);
        }
        if (!convert) {
            PlainRun run;
            read_plain_run(&called, NULL, &run);
            compile_run(&called.header, &run);
        }
    }
    in_call = false;
    width = caller_width;
}

static bool is_common(int deck) {
    return deck >= 0 && (decks[deck].flags & DECK_COMMON) != 0;
}

static void take_call(void) {
    word name = take_name();
    if (name == 0) {
        return;
    }
    finish_directive(true);
    int deck = known_deck(name);
    if (is_common(deck)) {
        copy_common_deck(deck);
    } else if (deck >= 0) {
        report_error("UNKNOWN DECK - %N. IT IS NOT A COMMON DECK.", name);
    }
}

static void take_conditional_call(bool if_defined) {
    word name = take_name();
    if (name != 0 && (table_find(&options.defined, name) >= 0) == if_defined) {
        take_call();
    }
}

static void take_call_all(void) {
    word start = take_name();
    finish_directive(start != 0);
    word compared = mask_left(6 * name_length(start));
    for (int place = 0; start != 0 && place < deck_count; place++) {
        if ((decks[place].name & compared) == start && is_common(deck_at_place(place))) {
            copy_common_deck(deck_at_place(place));
        }
    }
}

static void take_comment(const DeckHeader *header, word id) {
    word text[LINE_WORDS + 3];
    word compressed[COMPRESSED_WORDS];
    word created = header->prefix[PREFIX_DATE];
    word modified = header->prefix[PREFIX_MODIFIED];
    int length = append_chars(text, 0, NAME("  COMMENT"), 9);
    length = append_chars(text, length, blank_filled(created), 10);
    length = append_chars(text, length, blank_filled(modified != 0 ? modified : created), 10);
    length = append_rest(text, append_chars(text, length, BLANKS, 1));
    int words = compress_text(compressed, text, length < LINE_COLUMNS ? length : LINE_COLUMNS,
                              STYLE_MODIFY);
    put_line(header, compressed, words, id & NAME_BITS, (int)(id & VALUE_BITS));
}

static void end_record(void) {
    write_eor(file);
    record_started = false;
}

/* In the order of `names`, below. */
enum {
    NONE = -1,
    CALL,
    IFCALL,
    NIFCALL,
    CALLALL,
    IF,
    ELSE,
    ENDIF,
    COMMENT,
    WIDTH,
    SEQ,
    NOSEQ,
    WEOR,
    CWEOR,
    WEOF
};

static const word names[] = {NAME("CALL"),  NAME("IFCALL"), NAME("NIFCALL"), NAME("CALLALL"),
                             NAME("IF"),    NAME("ELSE"),   NAME("ENDIF"),   NAME("COMMENT"),
                             NAME("WIDTH"), NAME("SEQ"),    NAME("NOSEQ"),   NAME("WEOR"),
                             NAME("CWEOR"), NAME("WEOF")};

static void obey(int directive, const DeckHeader *header, word id) {
    switch (directive) {
    case CALL:
        take_call();
        break;
    case IFCALL:
    case NIFCALL:
        take_conditional_call(directive == IFCALL);
        break;
    case CALLALL:
        take_call_all();
        break;
    case COMMENT:
        take_comment(header, id);
        break;
    case WIDTH: {
        int columns = take_width();
        width = columns > 0 ? columns : width;
        break;
    }
    case SEQ:
    case NOSEQ:
        options.sequenced = directive == SEQ;
        break;
    case WEOR:
    case CWEOR:
        if (directive == WEOR || record_started) {
            end_record();
        }
        break;
    case WEOF:
        write_eof(file);
        record_started = false;
        break;
    default:
        take_range_directive(names[directive]);
    }
}

/* Makes the line, with its identifier, the one that a message is about. */
static void show_directive(const word *text, int length, word id) {
    char note[24];
    word packed[4];
    int count = format_text(note, 24, "   (%N.%d)", id & NAME_BITS, (int)(id & VALUE_BITS));
    count = pack_text(packed, note, count, CODE_DISPLAY);
    word shown[LINE_WORDS];
    length = append_text(shown, 0, text, 0, length < MAX_WIDTH ? length : MAX_WIDTH);
    report_line(shown, append_text(shown, length, packed, 0, count), LIST('W'));
}

static int directive_named(word name) {
    int directive = 0;
    while (directive < COUNT_OF(names) && names[directive] != name) {
        directive++;
    }
    return directive < COUNT_OF(names) ? directive : NONE;
}

/* For a line in mixed case, in a run that reads only upper case. */
static void check_lower_case(const word *text, int length, word id) {
    static Loss unread =
        LOSS_WARNING("%d LOWER-CASE COMPILE FILE DIRECTIVE(S) TAKEN AS TEXT. USE ASCII.");
    scan_either_case(true);
    int directive = directive_named(scan_directive(text, length, options.compile_prefix));
    scan_either_case(false);
    if (directive != NONE) {
        count_loss(&unread, 1);
        report_warning("LINE %N.%d IS IN LOWER CASE, SO IT IS NO DIRECTIVE.", id & NAME_BITS,
                       (int)(id & VALUE_BITS));
    }
}

/* Returns false if the line is only text. So is a call within a common deck. */
static bool take_directive(const DeckHeader *header, const word *compressed, int words, word id) {
    static Loss nested = LOSS_NOTE("%d CALL(S) WITHIN COMMON DECKS WERE COPIED AS TEXT.");
    word text[LINE_WORDS];
    int length = expand_text(text, compressed, words);
    int directive = directive_named(scan_directive(text, length, options.compile_prefix));
    if (directive == NONE) {
        if (!options.ascii && has_lower_case(text, length)) {
            check_lower_case(text, length, id);
        }
        return false;
    }
    if (in_call && directive < IF) {
        count_loss(&nested, !is_skipping());
        return false;
    }
    if (!is_skipping() || (directive >= IF && directive <= ENDIF)) {
        show_directive(text, length, id);
        obey(directive, header, id);
        report_no_line();
    }
    return true;
}

static void compile_text(const DeckHeader *header, const word *text, int words, int owner,
                         int number) {
    static Loss comments = LOSS_NOTE("%d COMMENT LINE(S) WERE LEFT OFF THE COMPILE FILE.");
    word name = header->sets[owner] & NAME_BITS;
    int first = (int)(text[0] >> 54);
    int second = (int)(text[0] >> 48 & 077);
    /* Most lines with the prefix are comments, which this spares from being expanded twice. */
    if (first == options.compile_prefix && (second <= DISPLAY_Z || second == LOWER_PREFIX) &&
        take_directive(header, text, words, name | (word)number)) {
        return;
    }
    if (is_skipping()) {
        count_skipped_line();
    } else if (drop_comments && first == DISPLAY_STAR) {
        count_loss(&comments, 1);
    } else {
        put_line(header, text, words, name, number);
    }
}

void compile_line(const DeckHeader *header, const Line *line) {
    compile_text(header, line->text, line->words, line->owner, line->number);
}

static inline bool suits_write_cards(const DeckHeader *header) {
    return record_started && options.sequenced && !options.compressed && !is_skipping() &&
           width == DEFAULT_WIDTH && !is_mixed_case(header);
}

void compile_run(const DeckHeader *header, const PlainRun *run) {
    const word *at = run->start;
    while (at < run->end) {
        if (suits_write_cards(header)) {
            at = write_cards(file, header, at, run->end, ALL_LINES, &compile_line_count);
            if (at == run->end) {
                return;
            }
        }
        word first = *at;
        compile_text(header, at + 1, LINE_TEXT_WORDS(first), LINE_OWNER(first), LINE_NUMBER(first));
        at += 1 + LINE_TEXT_WORDS(first);
    }
}

bool read_and_compile_run(DeckReader *reader, int most, PlainRun *run) {
    File *library = reader->file;
    word *at = library->out;
    if (at >= library->in || !suits_write_cards(&reader->header)) {
        return false;
    }
    run->start = at;
    run->lines = 0;
    run->end = write_cards(file, &reader->header, at, library->in, most, &run->lines);
    library->out += run->end - at;
    compile_line_count += run->lines;
    return run->lines > 0;
}
