/* cdc-equates TEXT OUTPUT: writes the kernel's layout as COMPASS symbols, and then the file TEXT.
 * So the PP programs and the executive take each address and channel from the same header. */
#include "nos-support/kernel/layout/channels.h"
#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/lib/privileged.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct Equate {
    const char *symbol;
    unsigned value;
    const char *c_name;
} Equate;

#define EQUATE(symbol, c_name)                                                                     \
    { #symbol, c_name, #c_name }

static const Equate equates[] = {
    EQUATE(LDRIVER, LOW_DISK_DRIVER),
    EQUATE(LDISK, LOW_DISK_CALL),
    EQUATE(LHEADS, LOW_HEADS),
    EQUATE(LREQUEST, LOW_REQUESTS),
    EQUATE(LEADER, DISK_LEADER_CHANNEL),
    EQUATE(PARTNER, DISK_PARTNER_CHANNEL),
    EQUATE(LRESID, LOW_RESIDENT),
    EQUATE(LPPIN, LOW_PP_INPUT),
    EQUATE(LPPOUT, LOW_PP_OUTPUT),
    EQUATE(LPPMSG, LOW_PP_MESSAGE),
    EQUATE(LPPMSGL, PP_MESSAGE_WORDS),
    EQUATE(LPPLOAD, LOW_PP_LOAD),
    EQUATE(LPPDROP, LOW_PP_DROPPED),
    EQUATE(LPPAREA, LOW_PP_AREA),
    EQUATE(LWANTED, LOW_CONSOLE_WANTED),
    EQUATE(LLENT, LOW_CONSOLE_LENT),
    EQUATE(LPPFW, PP_PROGRAM_ORIGIN),
    EQUATE(LASTPP, PROGRAM_PP),
    EQUATE(FDPPM, PP_DROP),
    EQUATE(FABTM, PP_ABORT),
    EQUATE(FRECM, PP_RECALL),
    EQUATE(FRCHM, PP_RESERVE_CHANNEL),
    EQUATE(FDCHM, PP_DROP_CHANNEL),
    EQUATE(FDFMM, PP_MESSAGE),
    EQUATE(FIDLM, PP_IDLE),
    EQUATE(FLAST, PP_LAST_FUNCTION),
    EQUATE(FREQM, PP_GET_CONSOLE),
    EQUATE(FDEQM, PP_DROP_CONSOLE),
    EQUATE(LDATE, LOW_PACKED_DATE),
    EQUATE(MUXCH, MULTIPLEXER_CHANNEL),
    EQUATE(LMTR, LOW_MTR),
    EQUATE(LDSD, LOW_DSD),
    EQUATE(LPOOL, LOW_POOL),
    EQUATE(LCLOCK, LOW_CLOCK),
    EQUATE(LATTN, LOW_ATTENTION),
    EQUATE(LRUN, LOW_RUNNING),
    EQUATE(LPANEL, LOW_PANEL),
    EQUATE(LSCREEN, LOW_SCREEN),
    EQUATE(LTYPED, LOW_TYPED),
    EQUATE(LMUXEV, LOW_MUX_NEWS),
    EQUATE(LQUEUE, LOW_QUEUE),
    EQUATE(LSTART, LOW_START),
    EQUATE(LKEYS, LOW_KEYS),
    EQUATE(LMUXCP, LOW_MUX_OUTPUT_TAILS),
    EQUATE(LMUXPP, LOW_MUX_OUTPUT_HEADS),
    EQUATE(LZEROS, LOW_ZEROS),
    EQUATE(LMUXOUT, LOW_MUX_OUTPUT),
    EQUATE(LMUXIN, LOW_MUX_INPUT),
    EQUATE(LDISPLAY, LOW_DISPLAY),
    EQUATE(ROWS, SCREEN_ROWS),
    EQUATE(ORIGIN, RESIDENT_ORIGIN),
    EQUATE(WORKCH, WORK_CHANNEL),
    EQUATE(CONSCH, CONSOLE_CHANNEL),
    EQUATE(DISKCH, DISK_CHANNEL),
};

static void write_equates(FILE *out) {
    fputs("**        LOW CORE AND CHANNELS, FROM THE HEADERS IN KERNEL/LAYOUT.\n\n", out);
    for (size_t i = 0; i < sizeof equates / sizeof *equates; i++) {
        char value[16];
        snprintf(value, sizeof value, "%oB", equates[i].value);
        fprintf(out, " %-8s EQU    %-11s %s\n", equates[i].symbol, value, equates[i].c_name);
    }
    fputc('\n', out);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("Usage: cdc-equates TEXT OUTPUT\n", stderr);
        return 2;
    }
    FILE *text = fopen(argv[1], "r");
    if (!text) {
        perror(argv[1]);
        return 1;
    }
    FILE *out = fopen(argv[2], "w");
    bool good = out != NULL;
    if (out) {
        write_equates(out);
        for (int character; (character = getc(text)) != EOF;) {
            putc(character, out);
        }
        good = !ferror(text) && !ferror(out);
        good = fclose(out) == 0 && good;
    }
    if (!good) {
        perror(argv[2]);
    }
    fclose(text);
    return good ? 0 : 1;
}
