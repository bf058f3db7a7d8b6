/* CHECKPK, for the operator: has the system read every permanent file, and names those that it
 * cannot. Deadstart has already checked the label, the catalogue and the track chains. */
#include "nos-support/lib/lib.h"

int main(void) {
    static word names[PRU_WORDS + 1];
    word table[FET_WORDS];
    File *output = file_open(NAME("OUTPUT"), SMALL_BUFFER);
    int damaged = 0;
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
    return 0;
}
