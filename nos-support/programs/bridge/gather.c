/* GATHER(library,report) makes a sound library, under the same name, of the records that were found
 * on a tape. INPUT has these cards:
 *
 *   DECKS n      it is a Modify library with n deck records; otherwise it is UPDATE's
 *   SALVAGE      report damaged decks and leave them out, instead of aborting
 *   HARM n       record n / 16, counted from 0, has the HARM_ flags n % 16 */
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/modify_pieces.h"
#include "nos-support/programs/bridge/update_pieces.h"

#define NEW_LIBRARY NAME("ZZZZLIB")

enum { HARM_BITS = 4 };

/* Returns the number of deck records, or -1 for UPDATE. */
static int read_requests(PieceMap *map) {
    int deck_records = -1;
    int capacity = 0;
    for (Request request; next_request(&request);) {
        int number = number_of(request.operand, 10);
        if (request.verb == NAME("DECKS")) {
            deck_records = number;
        } else if (request.verb == NAME("SALVAGE")) {
            map->salvaging = true;
        } else if (request.verb == NAME("HARM") && number >> HARM_BITS >= map->harm_count) {
            map->harm_count = (number >> HARM_BITS) + 1;
            map->harms = with_room(map->harms, &capacity, map->harm_count, sizeof(int));
            map->harms[map->harm_count - 1] = number & ((1 << HARM_BITS) - 1);
        }
    }
    return deck_records;
}

void gather_library(word library, word report) {
    static PieceMap map;
    int deck_records = read_requests(&map);
    bool is_update = deck_records < 0;
    open_report_file(report);
    map.file = file_open(library, LARGE_BUFFER);
    if (!map.salvaging && (is_update || has_true_directory(map.file, deck_records))) {
        file_rewind(map.file);
        return;
    }
    if (is_update) {
        map_update_library(&map);
    } else {
        map_modify_library(&map);
    }
    account_for_damage(&map);
    if (is_update) {
        write_update_library(&map, NEW_LIBRARY);
    } else {
        write_modify_library(&map, NEW_LIBRARY);
    }
    file_return(map.file);
    file_rename(NEW_LIBRARY, library);
}
