/* HISTORY(library,file) writes every line of a library with the versions that hold it. */
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/open_source.h"

/* The earliest set after `version` that changed the line, or -1. */
static int next_version(const SourceLine *line, int version) {
    int next = -1;
    for (const Change *change = line->changes; change < line->changes + line->change_count;
         change++) {
        if (change->set > version && (next < 0 || change->set < next)) {
            next = change->set;
        }
    }
    return next;
}

static bool is_active_in(const SourceLine *line, int version) {
    for (int i = line->change_count - 1; i >= 0; i--) {
        if (line->changes[i].set <= version && !line->changes[i].yanked) {
            return line->changes[i].activates;
        }
    }
    return false;
}

static void write_line_item(File *file, const SourceLine *line) {
    static word turns[MOST_CHANGES + 1];
    int count = 0;
    for (int version = next_version(line, -1); version >= 0;
         version = next_version(line, version)) {
        if (is_active_in(line, version) != (count & 1)) {
            turns[count++] = (word)version;
        }
    }
    if (line->active != (count & 1)) {
        turns[count++] = (word)source.sets.count; /* the library's own word is final */
    }
    if (count > 0 && !line->is_hidden) {
        write_word(file, HISTORY_ITEM(ITEM_LINE, count, line->length));
        write_words(file, turns, count);
        write_words(file, line->text, words_for(line->length));
    }
}

static void write_deck(File *file, int deck, int *standings) {
    static SourceLine line;
    source.open_deck(deck);
    report_item(ITEM_DECK, source.deck_flags, 0, source.decks.names[deck]);
    while (source.next_line(&line)) {
        for (int i = 0; i < line.change_count; i++) {
            standings[line.changes[i].set] |= line.changes[i].yanked ? SET_IS_YANKED : SET_IN_FORCE;
        }
        write_line_item(file, &line);
        source.write_plain_lines(file, standings);
    }
}

void write_history(word library, word history) {
    open_source(library);
    open_report_file(history);
    int *standings = allocate(source.sets.count * sizeof(int));
    for (int deck = 0; deck < source.decks.count; deck++) {
        report_progress(deck, source.decks.count);
        write_deck(report_file(), deck, standings);
    }
    for (int set = 1; set < source.sets.count; set++) {
        if (standings[set] != 0 || !source.is_update || source.has_yank_cards[set]) {
            report_item(ITEM_SET, standings[set] ? standings[set] : SET_IN_FORCE, set,
                        source.sets.names[set]);
        }
    }
    write_eor(report_file());
}
