#include "nos-support/programs/bridge/new_decks.h"

#include "nos-support/formats/modify/directive.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/bridge/corrections.h"
#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/set_text.h"
#include "nos-support/programs/bridge/texts.h"

static int new_count;

static bool is_new(int text) {
    return !(texts.flags[text] & TEXT_IS_OPTIONAL) &&
           names_find(&source.decks, texts.names.names[text]) < 0;
}

static void each_new_deck(void (*action)(int text, word name)) {
    for (int common = TEXT_IS_COMMON; common >= 0; common -= TEXT_IS_COMMON) {
        for (int text = 0; text < texts.names.count; text++) {
            if (is_new(text) && (texts.flags[text] & TEXT_IS_COMMON) == common) {
                source.deck_flags = source.is_update ? source.deck_flags : 0;
                open_text(text);
                action(text, texts.names.names[text]);
            }
        }
    }
}

/* The operands of Modify's calls are read as UPDATE's are, which is near enough to find a name. */
static word deck_called(const word *text, int length) {
    Operands operands;
    int kind = update_directive_of(text, length, &operands);
    if (source.is_update) {
        return kind == D_CALL ? next_name(&operands) : 0;
    }
    scan_either_case(texts.in_6_12);
    word verb = scan_directive(text, length, source.master);
    bool has_condition = verb == NAME("IFCALL") || verb == NAME("NIFCALL");
    if (has_condition) {
        next_name(&operands);
    }
    return has_condition || verb == NAME("CALL") ? next_name(&operands) : 0;
}

static void survey_text(int number) {
    word *text = NULL;
    bool is_added = is_new(number);
    open_text(number);
    for (int length; (length = next_text_line(&text)) >= 0;) {
        bool may_call = length > 2 && code_at(text, 0) == source.master;
        int called = may_call ? names_find(&texts.names, deck_called(text, length)) : -1;
        if (called >= 0 && called != number) {
            texts.flags[called] |= TEXT_IS_COMMON;
        }
        if (is_added) {
            admit_line(texts.names.names[number], text, length);
        }
    }
}

void begin_new_decks(void) {
    for (int text = 0; text < texts.names.count; text++) {
        new_count += is_new(text);
    }
    for (int text = 0; new_count > 0 && text < texts.names.count; text++) {
        survey_text(text);
    }
    if (new_count > 0 && !source.is_update) {
        write_directive("CREATE %N", NEW_DECKS_FILE);
    }
}

/* Modify */

/* At the start of a source deck, Modify takes such a line for an attribute of the deck. */
static bool looks_like_attribute(const word *text, int length) {
    word folded[LINE_WORDS];
    length = texts.in_6_12 ? fold_case(folded, text, length) : length;
    word start = (texts.in_6_12 ? folded : text)[0];
    return (length >= 6 && (start & mask_left(36)) == NAME("COMMON")) ||
           (length >= 5 && (start & mask_left(30)) == NAME("ASCII"));
}

/* So those lines are left off the source, and the set puts them in. */
static void insert_leading_lines(int number, word name) {
    word *text = NULL;
    (void)number;
    begin_deck(name);
    for (int length; (length = next_text_line(&text)) >= 0 && looks_like_attribute(text, length);) {
        insert_line(text, length);
    }
    if (!end_deck()) {
        write_directive("EDIT %N", name);
    }
    report_deck(NOTE_ADDED, name);
}

static File *source_file;

static void write_source_deck(int number, word name) {
    word *text = NULL;
    bool is_leading = true;
    print(source_file, "%N", name);
    if (texts.flags[number] & TEXT_IS_COMMON) {
        print(source_file, "COMMON");
    }
    for (int length; (length = next_text_line(&text)) >= 0;) {
        is_leading = is_leading && looks_like_attribute(text, length);
        if (!is_leading) {
            write_source_line(text, length);
        }
    }
    write_eor(source_file);
}

/* UPDATE */

static void write_update_deck(int number, word name) {
    word *text = NULL;
    int length = next_text_line(&text);
    begin_deck(name);
    if (length >= 0 && declares_deck(text, length)) {
        write_source_line(text, length);
        length = next_text_line(&text);
    } else {
        write_added_card(texts.flags[number] & TEXT_IS_COMMON ? "COMDECK" : "DECK", name);
    }
    for (; length >= 0; length = next_text_line(&text)) {
        write_text_line(name, text, length);
    }
    end_text(name);
    report_deck(NOTE_ADDED, name);
}

void add_new_decks(void) {
    if (new_count > 0 && source.is_update && source.decks.count > 0) {
        write_directive("ADDFILE");
    }
    each_new_deck(source.is_update ? write_update_deck : insert_leading_lines);
}

void end_new_decks(File *set) {
    if (new_count > 0 && !source.is_update) {
        source_file = set;
        write_eof(set);
        each_new_deck(write_source_deck);
    }
}
