/* Central memory below the executive, which it shares with the PPs and the image builder.
 * tools/image/equates gives these addresses the names that the PP programs use. */
#ifndef NOS_KERNEL_LAYOUT_LOW_CORE_H
#define NOS_KERNEL_LAYOUT_LOW_CORE_H

enum {
    /* Word 0 stays zero. */
    LOW_IDLE = 01, /* a PS, on which the idle CPU rests */

    /* From the image builder. A PP program is described by 12/0, 12/words, 36/address. */
    LOW_DISK_DRIVER = 02,
    LOW_MTR = 03,
    LOW_DSD = 04,
    LOW_POOL = 05,
    LOW_RESIDENT = 06,
    LOW_SYSTEM_TRACK = 0177, /* where the file SYSTEM starts on the system pack */
    LOW_SYSTEM_LENGTH = 07,

    LOW_CLOCK = 010,     /* 24/seconds, 36/milliseconds since deadstart, from MTR */
    LOW_ATTENTION = 011, /* set by a PP that wants the monitor to run */
    LOW_RUNNING = 012,   /* RA of the job that has the CPU, or zero */
    LOW_PANEL = 013,     /* the three date switch words, in the low 36 bits */
    LOW_DISK_CALL = 014, /* set when the disk's request is ready; its driver clears it */
    LOW_SCREEN = 015,    /* set by DSD if there is a console */
    LOW_TYPED = 016,     /* set by DSD while LOW_KEYS holds a line */
    LOW_MUX_NEWS = 017,  /* set by the multiplexer driver, and at deadstart if there is one */

    LOW_QUEUE = 020, /* a ring of request addresses, which MTR zeroes as it passes them on */
    QUEUE_WORDS = 020,
    LOW_START = 040, /* the exchange package that starts the executive */
    LOW_KEYS = 060,
    KEY_WORDS = 7,
    LOW_PACKED_DATE = 067, /* as TIM gives it, once a second */

    /* Ring indexes, a byte for each line and two words to a set. */
    LOW_MUX_OUTPUT_TAILS = 070,
    LOW_MUX_INPUT_HEADS = 072,
    LOW_MUX_OUTPUT_HEADS = 074,
    LOW_MUX_INPUT_TAILS = 076,

    LOW_REQUESTS = 0100, /* low enough for an address to fit a PP word */

    /* For the operator's PP program; see jobs/pp_program.h. */
    LOW_PP_INPUT = 0134,
    LOW_PP_OUTPUT = 0135,
    LOW_PP_MESSAGE = 0136,
    PP_MESSAGE_WORDS = 6,
    LOW_PP_LOAD = 0144,    /* 12/PP address, 12/words, 36/address; zeroed once it is loaded */
    LOW_PP_DROPPED = 0145, /* set to end the program at its next pause */
    LOW_CONSOLE_WANTED = 0146,
    LOW_CONSOLE_LENT = 0147, /* DSD's answer */
    LOW_PP_AREA = 0150,      /* stands for a control point area */

    LOW_ZEROS = 0200,
    LOW_HEADS = 0300, /* the control words of each sector of a disk request, in the low 24 bits */
    LOW_DIRECTORY = 0400, /* 42/name, 18/PRU in SYSTEM from 0; a zero word ends it */
    DIRECTORY_WORDS = 0400,
    LOW_MUX_OUTPUT = 01000,
    LOW_MUX_INPUT = 02000,
    MUX_RING_WORDS = 0100,
    LOW_DISPLAY = 03000, /* two screens; a row is a count of bytes and seven words of text */
    SCREEN_ROWS = 32,
    ROW_WORDS = 8,
    EXECUTIVE_ORIGIN = 04000,

    /* Short of 400000, so that every address and length is positive in 18 bits. */
    MEMORY_END = 0377700
};

/* Each has a request block at LOW_REQUESTS, which monitor/driver.h describes. */
typedef enum Equipment {
    DISK,
    PRINTER,
    LOG_PRINTER,
    BATCH_READER,
    OPERATOR_READER,
    TAPE,
    MULTIPLEXER,
    EQUIPMENT_COUNT
} Equipment;

enum { REQUEST_WORDS = 4, REQUEST_REPLY = 3 };

/* Where MTR, DSD and the drivers start in their PPs. */
enum { RESIDENT_ORIGIN = 0100 };

/* The PPs, by number. The pool lies between the disk's two and the last. */
enum { MTR_PP, DSD_PP, FIRST_DISK_PP, FIRST_POOL_PP = 4, PROGRAM_PP = 9 };

/* The monitor functions that lib/pp/PPCOM.cmp describes. */
enum {
    PP_DROP = 1,
    PP_ABORT,
    PP_RECALL,
    PP_GET_CONSOLE,
    PP_DROP_CONSOLE,
    PP_MESSAGE,
    PP_IDLE,
    PP_RESERVE_CHANNEL,
    PP_DROP_CHANNEL,
    PP_LAST_FUNCTION = 016
};

/* The disk layout that the executive and the image builder share. A track is the unit of
 * allocation, a quarter of a cylinder. The last cylinder is kept for the boot sector. */
enum { TRACK_SECTORS = 114, CYLINDER_TRACKS = 4, FILE_CYLINDERS = 822 };
enum { SECTOR_UNWRITTEN, SECTOR_DATA, SECTOR_EOF };

#endif
