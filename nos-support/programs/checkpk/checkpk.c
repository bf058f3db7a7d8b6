/* CHECKPK, for the operator: has the system read every permanent file, and names those that it
 * cannot. CHECKPK(UPGRADE) first gives checksums to the files of format 1. Deadstart has already
 * checked the label, the catalogue and the track chains. */
#include "nos-support/lib/lib.h"
#include "nos-support/lib/privileged.h"

int main(void) {
    static word names[PRU_WORDS + 1];
    word table[FET_WORDS];
    File *output = file_open(NAME("OUTPUT"), SMALL_BUFFER);
    int damaged = 0;
    word unsealed = 0;
    bool upgrades = communication_area()[RA_ARGUMENTS] == NAME("UPGRADE");
    system_call(NAME("CPM"), (upgrades ? CPM_SEAL : CPM_COUNT_UNSEALED) << 6, &unsealed);
    fet_start(table, NAME("CHECKPK"));
    do {
        fet_buffer(table, names, PRU_WORDS, 0);
        int code = file_request(NAME("PFM"), PFM_LIST_DAMAGED, table);
        if (code != FILE_OK) {
            abort_step(code == FILE_ILLEGAL_USER ? " ILLEGAL USER ACCESS." : " DEVICE ERROR.");
        }
        for (int i = 0; i < fet_offset(table, FET_IN); i += 2) {
            print(output, " FILE %N OF USER %N IS DAMAGED.", names[i + 1], names[i]);
            damaged++;
        }
    } while (!(table[FET_STATUS] >> FET_EOI_BIT & 1));
    if (damaged > 0) {
        abort_step(" %d OF %d FILES DAMAGED.", damaged, (int)table[FET_RANDOM]);
    }
    print(output, " THE PACK IS SOUND. FILES: %d.", (int)table[FET_RANDOM]);
    if (unsealed != 0 && upgrades) {
        abort_step(" %d FILES COULD NOT BE GIVEN CHECKSUMS.", (int)unsealed);
    }
    if (unsealed != 0) {
        print(output,
              " FILES OF FORMAT 1, WHOSE WORDS CANNOT BE CHECKED: %d. DISK UPGRADE ADDS CHECKSUMS.",
              (int)unsealed);
    }
    return 0;
}
