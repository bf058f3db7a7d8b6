#include "nos-support/programs/opledit/purge.h"

#include "nos-support/formats/modify/listing.h"
#include "nos-support/lib/directives/report.h"

/* The values in `requests`, and the new index of a set that has none. */
enum { REQUEST_AND_LATER = 01, REQUEST_FOUND = 02 };
enum { PURGED = -1 };

static NameTable requests;
static DeckHeader kept;
static int *new_indexes;
static int capacity;

void request_purge(word name, bool and_later) {
    if (and_later || table_find(&requests, name) < 0) {
        table_put(&requests, name, and_later ? REQUEST_AND_LATER : 0);
    }
}

/* Makes `kept` the header without the purged sets. */
static void purge_header(const DeckHeader *header) {
    start_header(&kept, header->sets[0], header->common);
    copy_words(kept.prefix, header->prefix, PREFIX_WORDS);
    new_indexes = with_room(new_indexes, &capacity, header->set_count + 1, sizeof(int));
    bool purge_rest = false;
    for (int set = 1; set <= header->set_count; set++) {
        int request = table_find(&requests, set_name(header, set));
        if (request >= 0) {
            table_put(&requests, set_name(header, set), request | REQUEST_FOUND);
            purge_rest = purge_rest || (request & REQUEST_AND_LATER) != 0;
        }
        new_indexes[set] = request >= 0 || purge_rest ? PURGED : add_set(&kept, header->sets[set]);
    }
    /* The earlier modification date is known only when no set is left. */
    if (kept.set_count == 0 && header->set_count > 0) {
        kept.prefix[PREFIX_MODIFIED] = kept.prefix[PREFIX_DATE];
    }
}

/* Renumbers the history, but not `owner`, which goes on naming the line in the old header. */
static void purge_history(Line *line) {
    int count = 0;
    for (int i = 0; i < line->history_count; i++) {
        int set = new_indexes[line->history[i] & HISTORY_SET];
        if (set != PURGED) {
            line->history[count++] = set | (line->history[i] & HISTORY_ACTIVATES);
        }
    }
    line->history_count = count;
}

void purge_deck(DeckReader *reader, File *file) {
    const DeckHeader *header = &reader->header;
    Line *line = &reader->line;
    purge_header(header);
    if (list_options & (LIST('D') | LIST('M'))) {
        list_deck_header(header);
    }
    if (file != NULL) {
        write_deck_header(file, &kept);
    }
    int active_count = 0;
    int inactive_count = 0;
    int purged_count = 0;
    while (read_deck_line(reader)) {
        bool was_active = line->active;
        bool purged = new_indexes[line->owner] == PURGED;
        if (kept.set_count < header->set_count) {
            purge_history(line);
            line->active = !purged && is_active_after(line, &kept, MAX_SETS);
        }
        if ((purged || line->active != was_active) && (list_options & LIST('M'))) {
            list_deck_line(header, line, line->active ? ACTIVATED : DEACTIVATED);
        }
        purged_count += purged;
        active_count += line->active;
        inactive_count += !purged && !line->active;
        if (!purged && file != NULL) {
            write_deck_line(file, line);
        }
    }
    if (file != NULL) {
        write_eor(file);
    }
    if (list_options & LIST('D')) {
        list(listing, "%10s%d ACTIVE LINE(S).   %d INACTIVE LINE(S).   %d PURGED LINE(S).", "",
             active_count, inactive_count, purged_count);
    }
}

void report_unpurged(void) {
    for (int i = 0; i < requests.list.count; i++) {
        if ((requests.values[i] & REQUEST_FOUND) == 0) {
            report_warning("MODIFIER %N IS IN NO EDITED DECK.", requests.list.names[i]);
        }
    }
}
