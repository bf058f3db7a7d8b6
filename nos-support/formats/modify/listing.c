#include "nos-support/formats/modify/listing.h"

#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"

enum { TEXT_COLUMNS = 72, DISPLAY_I = 011 };

void list_decks(const char *heading, int first, int end, int flags) {
    begin_names(heading);
    for (int i = first; i < end; i++) {
        if ((decks[i].flags & (flags | DECK_PURGED)) == flags) {
            list_name(decks[i].name, (decks[i].flags & DECK_REPLACED) != 0);
        }
    }
    end_names();
}

void list_new_library(const NewLibrary *library) {
    if (library->file != NULL) {
        begin_names("DECKS ON NEW PROGRAM LIBRARY.");
        for (int i = 0; i < library->count; i++) {
            list_name(deck_entered(library, i)->name, false);
        }
        end_names();
    }
}

void list_deck_header(const DeckHeader *header) {
    list_keep(listing, 4);
    list(listing, "");
    list(listing, "%s %N   CREATED%N   %d-CHARACTER SET.%s%s",
         header->common ? "COMMON DECK" : "DECK", header->sets[0], header->prefix[PREFIX_DATE],
         is_63_character(header) ? 63 : 64, is_ascii_deck(header) ? "   ASCII." : "",
         header->set_count > 0 ? "   MODIFIERS:" : "");
    for (int set = 1; set <= header->set_count; set++) {
        list_name(set_name(header, set), (header->sets[set] & SET_YANKED) != 0);
    }
    end_names();
}

void list_deck_line(const DeckHeader *header, const Line *line, int activity) {
    word text[1 + LINE_WORDS + 2];
    text[0] = BLANKS;
    set_code_at(text, 4, line->active ? ACTIVATED : DISPLAY_I);
    set_code_at(text, 6, activity);
    int length = expand_text(text + 1, line->text, line->words);
    if (is_ascii_deck(header) || listing_folds_case()) {
        length = fold_case(text + 1, text + 1, length);
    }
    length += LIST_MARGIN;
    length = append_chars(text, pad_text(text, length, LIST_MARGIN + TEXT_COLUMNS), BLANKS, 1);
    length = append_chars(text, length, blank_filled(set_name(header, line->owner)), 7);
    length = append_chars(text, length, rotate_left(decimal_field(line->number), 18), 7);
    list_line(listing, text, length);
}
