/* Requests to the disk driver (pp/disk.cmp) and the pool PPs (pp/pool.cmp). A request is three
 * words and a reply:
 *
 *   12/function, 12/channel, 36/address
 *   12/unit, 12/cylinder, 12/track, 12/sector, 12/count
 *   12/words before the buffer wraps, 12/words of the last sector, 12/its kind, 24/buffer start
 *   12/1, 12/fault, and three 12-bit results
 *
 * A kind of zero in a disk request says that each sector's control words are to be taken from, or
 * stored in, the table at LOW_HEADS. A pool PP that takes a request puts its number in the third
 * word. */
#ifndef NOS_KERNEL_MONITOR_DRIVER_H
#define NOS_KERNEL_MONITOR_DRIVER_H

#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/lib/dialect.h"

/* In the order of the disk driver's table, and then the pool program's. */
typedef enum Function {
    DISK_READ,
    DISK_WRITE,
    DISK_SCAN,
    DISK_SYNC,
    READ_CARDS,
    PRINT_LINES,
    TAPE_FUNCTION,
    TAPE_READ,
    TAPE_WRITE,
    SCAN_LINES
} Function;

enum { DRIVER_OK, DRIVER_ABSENT, DRIVER_FAILED };
enum { PRINT_WORDS = 256, TAPE_WORDS = 520 };

/* Waits for the equipment and then for the PP. `unit` and `buffer` are the second and third words
 * of the request. Returns the reply. */
word drive(Equipment equipment, Function function, const word *address, word unit, word buffer);

static inline int reply_fault(word reply) {
    return (int)(reply >> 36 & 07777);
}

/* `index` is 1 to 3, as in the drivers' comments. */
static inline int reply_result(word reply, int index) {
    return (int)(reply >> (36 - 12 * index) & 07777);
}

typedef struct EquipmentState {
    int channel;
    int requests; /* since deadstart */
    int pp;       /* that is serving one now, or 0 */
    bool absent;
} EquipmentState;

EquipmentState equipment_state(Equipment equipment);
int idle_pool_pps(void);

#endif
