/* MODSET(library,set[,texts,report]) writes the set that turns decks into edited texts. The texts
 * are the records of the third file, or without it the permanent files F1, F2 and so on. INPUT has
 * these cards:
 *
 *   IDENT name   the set's name; it comes first
 *   ASCII        the texts and the library are in the 6/12 code
 *   MARKED       the texts are, and so are the decks that are marked so
 *   SPELLED      the texts are display code, but are sent in 6/12 code, which can hold any colons
 *   WHOLE        the texts are to be the whole library: decks are added and removed to suit
 *   UPDATE       an empty library is to become UPDATE's
 *   DECK name    the next text is this deck's
 *   COMMON name  the same; if the deck is new, it is a common deck
 *   MAYBE name   the same, but it is ignored unless the library has the deck
 *   UNREAD name  the same, but it could not be read */
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/comparison.h"
#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/new_decks.h"
#include "nos-support/programs/bridge/open_source.h"
#include "nos-support/programs/bridge/set_text.h"
#include "nos-support/programs/bridge/texts.h"

static bool ascii;
static bool is_whole;

static int longest_name(void) {
    return source.is_update ? 9 : 7;
}

static bool is_valid_name(const char *text) {
    int length = string_length(text);
    word name = name_of(text);
    bool valid = length > 0 && length <= longest_name();
    for (int i = 0; valid && i < length; i++) {
        int code = code_at(&name, i);
        valid = (code != 0 && code < DISPLAY_BLANK) || (source.is_update && code == CODE_UNDERLINE);
    }
    return valid;
}

static void take_text(const char *name, int flags) {
    bool is_known = string_length(name) <= 9 && names_find(&source.decks, name_of(name)) >= 0;
    if (is_known && (flags & TEXT_IS_UNREADABLE)) {
        abort_step(" DECK %s, THE TEXT CANNOT BE READ.", name);
    } else if (!is_known && (flags & TEXT_IS_OPTIONAL)) {
        report_deck(NOTE_NO_DECK, name_of(name));
    } else if (!is_known && !is_whole) {
        abort_step(" THE LIBRARY HAS NO DECK %s.", name);
    } else if (!is_known && !is_valid_name(name)) {
        abort_step(" DECK %s, A DECK'S NAME IS 1 TO %d OF A-Z 0-9 + - * / ( ) $ =.", name,
                   longest_name());
    }
    add_text(name_of(name), flags);
}

static void read_requests(char *ident, int size) {
    for (Request request; next_request(&request);) {
        word verb = request.verb;
        if (verb == NAME("IDENT")) {
            format_text(ident, size, "%s", request.operand);
        } else if (verb == NAME("ASCII") || verb == NAME("MARKED")) {
            texts.in_6_12 = true;
            ascii = ascii || verb == NAME("ASCII");
        } else if (verb == NAME("SPELLED")) {
            texts.are_spelled = true;
        } else if (verb == NAME("WHOLE")) {
            is_whole = true;
        } else if (verb == NAME("UPDATE")) {
            source.is_update = source.is_update || source.decks.count == 0;
        } else if (verb == NAME("MAYBE") || verb == NAME("UNREAD")) {
            take_text(request.operand,
                      TEXT_IS_OPTIONAL | (verb == NAME("UNREAD") ? TEXT_IS_UNREADABLE : 0));
        } else {
            take_text(request.operand, verb == NAME("COMMON") ? TEXT_IS_COMMON : 0);
        }
    }
}

static word checked_ident(const char *name) {
    word ident = name_of(name);
    if (!is_valid_name(name)) {
        abort_step(" A SET'S NAME IS 1 TO %d OF A-Z 0-9 + - * / ( ) $ =.", longest_name());
    }
    if (names_find(&source.sets, ident) >= 0 || names_find(&source.decks, ident) >= 0 ||
        names_find(&texts.names, ident) >= 0) {
        abort_step(" THE NAME %s IS ALREADY USED IN THE LIBRARY.", name);
    }
    return ident;
}

static int correct_decks(void) {
    int changed = 0;
    for (int text = 0; text < texts.names.count; text++) {
        int deck = names_find(&source.decks, texts.names.names[text]);
        report_progress(text, texts.names.count);
        if (deck >= 0 && compare_deck(deck, text, ascii)) {
            report_deck(NOTE_CHANGED, texts.names.names[text]);
            changed++;
        }
    }
    return changed;
}

static void remove_decks(void) {
    for (int deck = 0; is_whole && deck < source.decks.count; deck++) {
        if (names_find(&texts.names, source.decks.names[deck]) < 0) {
            write_directive("PURDECK %N", source.decks.names[deck]);
            report_deck(NOTE_REMOVED, source.decks.names[deck]);
        }
    }
}

void write_modset(word library, word set, word texts_file, word report) {
    char ident_text[2 * NAME_LENGTH] = "";
    open_source(library);
    open_report_file(report);
    read_requests(ident_text, COUNT_OF(ident_text));
    word ident = checked_ident(ident_text);
    bool creates = source.decks.count == 0;
    File *file = open_set(set, texts.in_6_12 || creates);
    find_texts(texts_file);
    begin_new_decks();
    if (!creates || !source.is_update) {
        write_directive("IDENT %N", ident);
    }
    message(" %d DECK(S) CHANGED.", correct_decks());
    add_new_decks();
    remove_decks();
    end_new_decks(file);
}
