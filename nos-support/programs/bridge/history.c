/* HISTORY(library,file) writes every line of a library with the versions that hold it. */
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/history_format.h"
#include "nos-support/programs/bridge/source.h"

static word item(int tag, int a, int b) {
    return (word)tag << 48 | (word)a << 24 | (word)b;
}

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
    if (count > 0) {
        write_word(file, item(ITEM_LINE, count, line->length));
        write_words(file, turns, count);
        write_words(file, line->text, words_for(line->length));
    }
}

void write_history(word name) {
    static SourceLine line;
    int *standings = allocate(source.sets.count * sizeof(int));
    File *file = file_open(name, LARGE_BUFFER);
    for (int deck = 0; deck < source.decks.count; deck++) {
        write_word(file, item(ITEM_DECK, 0, 0));
        write_word(file, source.decks.names[deck]);
        source.open_deck(deck);
        while (source.next_line(&line)) {
            for (int i = 0; i < line.change_count; i++) {
                standings[line.changes[i].set] |=
                    line.changes[i].yanked ? SET_IS_YANKED : SET_IN_FORCE;
            }
            write_line_item(file, &line);
        }
    }
    for (int set = 1; set < source.sets.count; set++) {
        write_word(file, item(ITEM_SET, standings[set] ? standings[set] : SET_IN_FORCE, set));
        write_word(file, source.sets.names[set]);
    }
    write_eor(file);
    file_close(file);
}
