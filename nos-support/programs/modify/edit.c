#include "nos-support/programs/modify/edit.h"

#include "nos-support/formats/modify/listing.h"
#include "nos-support/formats/modify/new_library.h"
#include "nos-support/lib/cards/copy.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/modify/compile.h"
#include "nos-support/programs/modify/conditions.h"
#include "nos-support/programs/modify/correct.h"
#include "nos-support/programs/modify/create.h"
#include "nos-support/programs/modify/initialize.h"
#include "nos-support/programs/modify/options.h"
#include "nos-support/programs/modify/plan.h"

enum { LINE_LISTS = LIST('A') | LIST('I') | LIST('M'), DECK_LISTS = LINE_LISTS | LIST('D') };

static NewLibrary new_library = {.open_file = open_writing_behind};
static File *source;
static int decks_converted;
static int percent_lines;

/* Of the deck being edited. */
static bool compiled;
static File *common_copy; /* for later calls, if it is a common deck that changes */
static bool source_deck_is_empty;
static bool was_63;
static bool now_63;
static int active_count;
static int inactive_count;
static int inserted_count;

static void convert_header(DeckHeader *header) {
    was_63 = is_63_character(header);
    now_63 = options.convert_to == 0 ? was_63 : options.convert_to == 63;
    if (now_63 != was_63) {
        word others = header->prefix[PREFIX_CHARACTER_SET] & mask_left(54);
        header->prefix[PREFIX_CHARACTER_SET] = now_63 ? others : others | CHARACTERS_64;
        decks_converted++;
    }
}

/* Puts the line in the deck's new character set. Input is always in the 64-character set. */
static void convert_line(const DeckHeader *header, Line *line) {
    if (was_63 && !line_is_new) {
        if (!now_63) {
            replace_in_line(line, header, COLON_63, COLON_64);
        }
    } else if (now_63 && options.convert_to == 63) {
        percent_lines += replace_in_line(line, header, PERCENT_64, DISPLAY_BLANK);
        replace_in_line(line, header, COLON_64, COLON_63);
    } else if (now_63 && replace_in_line(line, header, COLON_64, COLON_63)) {
        report_error("INVALID CS ON INPUT. COLON IN %N.%d, DECK %N.", set_name(header, line->owner),
                     line->number, header->sets[0]);
    }
}

static void list_edited_line(const DeckHeader *header, const Line *line) {
    bool changed = line_is_new || line->active != line_was_active;
    int change = line->active ? ACTIVATED : DEACTIVATED;
    if ((list_options & (line->active ? LIST('A') : LIST('I'))) ||
        (changed && (list_options & LIST('M')))) {
        list_deck_line(header, line, changed ? change : UNCHANGED);
    }
}

static void start_source_deck(const DeckHeader *header) {
    print(source, "%N", header->sets[0]);
    source_deck_is_empty = true;
    if (is_ascii_deck(header)) {
        print(source, "ASCII");
    }
    if (header->common) {
        print(source, "COMMON");
    }
}

static void write_source_line(const word *compressed, int words) {
    word text[LINE_WORDS];
    int length = expand_text(text, compressed, words);
    if (rarely(source_deck_is_empty)) {
        source_deck_is_empty = false;
        if (is_deck_mark(text, length)) {
            report_warning("CREATE MAY TAKE THE FIRST LINE OF DECK %N AS A MARK.",
                           deck_reader.header.sets[0]);
        }
    }
    if (rarely(is_mixed_case(&deck_reader.header))) {
        write_exact_line(source, text, length);
    } else {
        write_line(source, text, length);
    }
}

static void write_edited_line(const DeckHeader *header, Line *line) {
    if (was_63 || now_63) {
        convert_line(header, line);
    }
    if (new_library.file != NULL) {
        write_deck_line(new_library.file, line);
    }
    if (common_copy != NULL) {
        write_deck_line(common_copy, line);
    }
    if (now_63) {
        replace_in_line(line, header, COLON_63, COLON_64);
    }
    if (list_options & LINE_LISTS) {
        list_edited_line(header, line);
    }
    inserted_count += line_is_new;
    if (!line->active) {
        inactive_count++;
        return;
    }
    active_count++;
    if (source != NULL) {
        write_source_line(line->text, line->words);
    }
    if (compiled) {
        compile_line(header, line);
    }
}

/* Inserted text is mostly a line or two, which is too little to be worth a call. */
static inline void copy_run(File *file, const word *from, int words) {
    enum { FEW_WORDS = 16 };
    word *to = file->put;
    if (words > FEW_WORDS || file->put_end - to < words) {
        write_many_words(file, from, words);
        return;
    }
    file->put = to + words;
    for (small i = 0; i < words; i++) {
        to[i] = from[i];
    }
}

static void write_source_run(const PlainRun *run) {
    for (const word *at = run->start; at < run->end; at += 1 + LINE_TEXT_WORDS(*at)) {
        write_source_line(at + 1, LINE_TEXT_WORDS(*at));
    }
}

static inline void write_run(const PlainRun *run) {
    int words = (int)(run->end - run->start);
    if (new_library.file != NULL) {
        copy_run(new_library.file, run->start, words);
    }
    if (common_copy != NULL) {
        write_words(common_copy, run->start, words);
    }
    active_count += run->lines;
    if (source != NULL) {
        write_source_run(run);
    }
}

static inline void write_and_compile_run(const PlainRun *run) {
    write_run(run);
    if (compiled) {
        compile_run(&deck_reader.header, run);
    }
}

static bool edit_inserted_run(void) {
    PlainRun run;
    if ((list_options & LIST('M')) || !read_inserted_run(&run)) {
        return false;
    }
    inserted_count += run.lines;
    write_and_compile_run(&run);
    return true;
}

/* Returns whether another run may follow. If `at_once`, it tries to compile lines as it reads. */
static bool edit_unchanged_run(bool at_once) {
    PlainRun run;
    if (at_once) {
        int most = unchanged_lines(&deck_reader);
        if (most == 0) {
            return false;
        }
        if (read_and_compile_run(&deck_reader, most, &run)) {
            write_run(&run);
            pass_run(&deck_reader.header, &run);
            return true;
        }
    }
    if (read_unchanged_run(&deck_reader, &run)) {
        write_and_compile_run(&run);
    }
    return is_text_due();
}

static void edit_lines(bool changed) {
    enum { LONG_RUN = 24 }; /* after a shorter one, reading and compiling at once seldom pays */
    bool in_runs = !was_63 && !now_63 && (list_options & LIST('A')) == 0;
    int count_before = -LONG_RUN;
    while (read_corrected_line(&deck_reader)) {
        write_edited_line(&deck_reader.header, &deck_reader.line);
        bool at_once = compiled && (changed || active_count - count_before >= LONG_RUN);
        count_before = active_count;
        for (bool more = in_runs; more;) {
            more = is_text_due() ? edit_inserted_run() : edit_unchanged_run(at_once);
        }
    }
}

/* Whether nothing needs the lines of the open deck but the new library, which takes them as is. */
static bool is_only_copied(int deck, bool changed) {
    return (decks[deck].flags & DECK_CREATED) != 0 && !changed && !compiled && !now_63 &&
           new_library.file != NULL && source == NULL && (list_options & DECK_LISTS) == 0;
}

static void copy_lines(File *from) {
    for (int words = file_need(from, 1); words > 0; words = file_need(from, 1)) {
        write_many_words(new_library.file, from->out, words);
        from->out += words;
    }
}

static void start_record(File *file, const DeckHeader *header) {
    if (file != NULL) {
        write_deck_header(file, header);
    }
}

static void end_record(File *file) {
    if (file != NULL) {
        write_eor(file);
    }
}

static void edit_deck(int deck) {
    DeckHeader *header = &deck_reader.header;
    open_deck(&deck_reader, &decks[deck]);
    bool changed = start_corrections(&deck_reader, deck);
    convert_header(header);
    if (plans[deck].gains_pairs) {
        mark_ascii_deck(header);
    }
    if (list_options & DECK_LISTS) {
        list_deck_header(header);
    }
    bool compiling = options.compile != 0;
    compiled = compiling && !header->common;
    common_copy = compiling && header->common && changed ? replace_common_deck(deck) : NULL;
    enter_deck(&new_library, deck);
    start_record(new_library.file, header);
    start_record(common_copy, header);
    if (source != NULL) {
        start_source_deck(header);
    }
    start_compile_deck();
    active_count = 0;
    inactive_count = 0;
    inserted_count = 0;
    if (is_only_copied(deck, changed)) {
        copy_lines(deck_reader.file);
    } else {
        edit_lines(changed);
    }
    end_conditions(header->sets[0]);
    finish_corrections(&deck_reader);
    end_record(new_library.file);
    end_record(common_copy);
    end_record(source);
    if (list_options & LIST('D')) {
        list(listing, "%10s%d ACTIVE LINE(S).   %d INACTIVE LINE(S).   %d INSERTED LINE(S).", "",
             active_count, inactive_count, inserted_count);
    }
}

static bool is_left_out(int deck) {
    return !is_selected(deck) && (decks[deck].flags & DECK_GONE) == 0;
}

static bool some_left_out_deck_has(word set) {
    for (int deck = 0; deck < deck_count; deck++) {
        if (is_left_out(deck)) {
            open_deck(&deck_reader, &decks[deck]);
            if (find_set(&deck_reader.header, set) > 0) {
                return true;
            }
        }
    }
    return false;
}

static void report_unapplied(void) {
    static Loss left_out = LOSS_NOTE("%d DECK(S) NOT EDITED, SO LEFT OFF THE NEW LIBRARY.");
    for (int deck = 0; deck < deck_count; deck++) {
        count_loss(&left_out, options.new_library != 0 && is_left_out(deck));
        if (is_left_out(deck) && plans[deck].correction_count > 0) {
            report_warning("DECK %N NOT EDITED, SO %d CORRECTION(S) NOT APPLIED.", decks[deck].name,
                           plans[deck].correction_count);
        }
    }
    for (int i = 0; i < yank_count; i++) {
        if (yanks[i].found) {
            continue;
        }
        if (some_left_out_deck_has(yanks[i].name)) {
            report_warning("MODIFIER %N IS IN NO EDITED DECK.", yanks[i].name);
        } else {
            report_error("UNKNOWN MODIFIER - %N.", yanks[i].name);
        }
    }
}

static void report_conversion(void) {
    if (options.convert_to != 0 && decks_converted == 0) {
        report_warning("REDUNDANT CONVERSION IGNORED.");
    }
    if (percent_lines > 0) {
        report_warning("PERCENT SIGNS BECAME BLANKS IN %d LINE(S).", percent_lines);
    }
}

static void list_statistics(void) {
    list(listing, "");
    list(listing, "STATISTICS.");
    list_decks("DECKS ON PROGRAM LIBRARY.", 0, deck_count, 0);
    list_decks("COMMON DECKS ON PROGRAM LIBRARY.", 0, deck_count, DECK_COMMON);
    if (deck_count > old_deck_count) {
        list_decks("DECKS ADDED BY INITIALIZATION DIRECTIVES.", old_deck_count, deck_count, 0);
    }
    list_new_library(&new_library);
    if (options.compile != 0) {
        begin_names("DECKS WRITTEN ON COMPILE FILE.");
        for (int deck = first_to_edit(); deck >= 0; deck = next_to_edit(deck)) {
            if ((decks[deck].flags & DECK_COMMON) == 0) {
                list_name(decks[deck].name, false);
            }
        }
        end_names();
    }
    word field_length = 0;
    system_call(NAME("MEM"), 0, &field_length);
    list(listing, "");
    list(listing, "%d LINE(S) WRITTEN ON COMPILE FILE.   %OB STORAGE USED.", compile_line_count,
         field_length >> 30);
}

static File *open_library_file(word name) {
    return open_reading_ahead(name, options.full_edit != 0);
}

void edit_library(void) {
    close_deck_reader(&deck_reader);
    leave_memory_for(correction_index_words());
    deck_reader.open_file = open_library_file;
    open_new_library(&new_library, options.new_library);
    if (options.compile != 0) {
        open_compile_file();
    }
    if (options.source != 0) {
        source = open_writing_behind(options.source);
        rewind_text_file(source);
    }
    for (int deck = first_to_edit(); deck >= 0; deck = next_to_edit(deck)) {
        edit_deck(deck);
    }
    report_unapplied();
    report_conversion();
    if (list_options & LIST('S')) {
        list_statistics();
    }
    close_new_library(&new_library, directory_name);
    if (options.compile != 0) {
        close_compile_file();
    }
    if (source != NULL) {
        rewind_text_file(source);
    }
}
