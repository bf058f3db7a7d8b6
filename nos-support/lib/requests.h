/* The numbers that programs and the system agree on. docs/reference/system-calls.md gives their
 * use. */
#ifndef NOS_LIB_REQUESTS_H
#define NOS_LIB_REQUESTS_H

/* The job communication area, at the bottom of each field length. */
enum {
    RA_REQUEST = 01,
    RA_ARGUMENTS = 02,
    RA_PROGRAM = 064,  /* 42/name called, 18/number of arguments */
    RA_LOAD_END = 065, /* first word after the load */
    RA_ORIGIN = 066,
    RA_CHARACTER_SET = 067,
    RA_STATEMENT = 070,
    RA_LOAD_POINT = 0100
};

/* Set in a request that is to be complete before the program goes on. */
enum { REQUEST_RECALL_BIT = 40 };

enum { PRU_WORDS = 64, STATEMENT_WORDS = 8 };
enum { ORIGIN_SYSTEM, ORIGIN_BATCH, ORIGIN_REMOTE, ORIGIN_TERMINAL };

/* Words of a file environment table. */
enum {
    FET_STATUS,
    FET_FIRST,
    FET_IN,
    FET_OUT,
    FET_LIMIT,
    FET_DETAIL,
    FET_RANDOM,
    FET_MODE,
    FET_PERMANENT_NAME,
    FET_USER,
    FET_PASSWORD,
    FET_NEW_NAME,
    FET_WORDS
};

/* Bit positions in FET_FIRST, then in FET_STATUS. */
enum { FET_RANDOM_BIT = 47, FET_USER_ERRORS_BIT = 44, FET_OVERLAP_BIT = 37, FET_LENGTH_SHIFT = 18 };
enum { FET_LEVEL_SHIFT = 14, FET_ERROR_SHIFT = 10, FET_EOI_BIT = 9 };

enum {
    CIO_READ_PRU = 0,
    CIO_WRITE_PRU = 04,
    CIO_READ = 010,
    CIO_WRITE = 014,
    CIO_READ_SKIP = 020,
    CIO_WRITE_RECORD = 024,
    CIO_WRITE_FILE = 034,
    CIO_BACKSPACE = 040,
    CIO_BACKSPACE_PRU = 044,
    CIO_REWIND = 050,
    CIO_UNLOAD = 060,
    CIO_RETURN = 070,
    CIO_OPEN_READ = 0100,
    CIO_OPEN_WRITE = 0104,
    CIO_EVICT = 0114,
    CIO_OPEN_ALTER = 0120,
    CIO_CLOSE = 0130,
    CIO_OPEN_READ_REWIND = 0140,
    CIO_OPEN_WRITE_REWIND = 0144,
    CIO_CLOSE_REWIND = 0150,
    CIO_OPEN_ALTER_REWIND = 0160,
    CIO_CLOSE_UNLOAD = 0170,
    CIO_CLOSE_RETURN = 0174,
    CIO_REWRITE = 0214,
    CIO_REWRITE_RECORD = 0224,
    CIO_REWRITE_FILE = 0234,
    CIO_SKIP_FORWARD = 0240,
    CIO_READ_NONSTOP = 0250,
    CIO_READ_TO_EOI = 0600,
    CIO_SKIP_BACK = 0640
};

/* The level number of a mark that ends a file, in a FET and on tape. */
enum { LEVEL_EOF = 017 };

/* Bits 17-0 of FET_STATUS after a coded read or skip that met a mark. */
enum { STATUS_EOR = 021, STATUS_EOF = 0740031, STATUS_EOI = 0741031 };

/* Bits 13-10 of FET_STATUS after CIO, for a FET that handles its own errors. */
enum { CIO_ERROR_ADDRESS = 1, CIO_ERROR_READ_ONLY, CIO_ERROR_FULL, CIO_ERROR_DEVICE };

enum { TIM_CPU = 0, TIM_DATE = 1, TIM_CLOCK = 2, TIM_JULIAN = 3, TIM_REAL = 5, TIM_PACKED = 6 };

enum {
    LFM_RENAME = 0,
    LFM_LOCK = 010,
    LFM_UNLOCK = 011,
    LFM_STATUS = 012,
    LFM_POSITION = 013,
    LFM_TAPE = 014,
    LFM_LIST = 025,
    LFM_PRIMARY = 031,
    LFM_SUBMIT = 032,
    LFM_DAYFILE = 033,
    LFM_SYSTEM_RECORD = 034,
    LFM_ROUTE = 035
};

/* Where LFM_ROUTE sends a file. With ROUTE_DEFERRED added, it goes when the job ends. */
enum { ROUTE_AS_BEFORE, ROUTE_PRINT, ROUTE_INPUT, ROUTE_NOWHERE, ROUTE_DEFERRED = 010 };

/* Bits 17-0 of FET_DETAIL after LFM_STATUS. */
enum {
    FILE_EXISTS = 01,
    FILE_LOCKED = 02,
    FILE_DIRECT = 04, /* attached direct access permanent file */
    FILE_TAPE = 010,
    FILE_TERMINAL = 020,
    FILE_PRIMARY = 040,
    FILE_AT_BOI = 0100,
    FILE_AT_EOF = 0200, /* the last operation met an end of file */
    FILE_AT_EOI = 0400
};

enum {
    PFM_SAVE = 1,
    PFM_GET,
    PFM_PURGE,
    PFM_CATLIST,
    PFM_PERMIT,
    PFM_REPLACE,
    PFM_APPEND,
    PFM_DEFINE,
    PFM_ATTACH,
    PFM_CHANGE,
    PFM_CATALOG, /* this and the next three are for NOS/BE's statements */
    PFM_FETCH,
    PFM_EXTEND,
    PFM_SOURCE,
    PFM_USER = 040,
    PFM_PASSWORD,
    PFM_ADD_ACCOUNT,
    PFM_SET_ACCOUNT,
    PFM_REMOVE_ACCOUNT,
    PFM_LIST_ACCOUNTS,
    PFM_LIST_DAMAGED
};

enum { MODE_WRITE, MODE_READ, MODE_APPEND, MODE_EXECUTE, MODE_NONE, MODE_UNCHANGED = 077 };
enum { CATEGORY_PRIVATE, CATEGORY_SEMIPRIVATE, CATEGORY_PUBLIC, CATEGORY_UNCHANGED = 077 };

/* Bits 17-10 of FET_STATUS after PFM or LFM. */
enum {
    FILE_OK,
    FILE_BUSY,
    FILE_NOT_FOUND, /* also another user's file that this one may not use */
    FILE_NO_LOCAL,
    FILE_ALREADY_PERMANENT,
    FILE_WRONG_ACCESS, /* GET of a direct access file, or the reverse */
    FILE_PACK_FULL,
    FILE_DEVICE_ERROR,
    FILE_ILLEGAL_USER,
    FILE_NOT_ALLOWED,
    FILE_BAD_NAME,
    FILE_NO_TAPE,
    FILE_BAD_TAPE,
    FILE_ALREADY_LOCAL,
    FILE_TOO_FEW_FILES
};

/* The words of a catalogue entry, as PFM_CATLIST gives it. */
enum {
    ENTRY_NAME,     /* 42/name, 4/0, 1/either access, 1/direct, 6/category, 6/mode */
    ENTRY_LENGTH,   /* in PRUs */
    ENTRY_CREATED,  /* as TIM_PACKED */
    ENTRY_MODIFIED, /* as TIM_PACKED */
    ENTRY_WORDS
};

/* Job attributes. CPM_SET and CPM_GET take one of the JOB_ numbers. */
enum { CPM_EXIT_MODE = 2, CPM_TIME_LIMIT = 3, CPM_ERROR_EXIT = 4, CPM_SET = 070, CPM_GET = 071 };
enum {
    JOB_NAME,       /* read only */
    JOB_USER,       /* read only */
    JOB_MAXIMUM_FL, /* read only */
    JOB_RUNNING_FL,
    JOB_TIME_LIMIT,
    JOB_NO_EXIT,
    JOB_SWITCHES,
    JOB_ERROR_FLAG,
    JOB_R1,
    JOB_R2,
    JOB_R3,
    JOB_R1G,
    JOB_ASCII,          /* the terminal keeps lower case, in 6/12 code */
    JOB_SUBSYSTEM,      /* a SUBSYSTEM_ number */
    JOB_INTERRUPT_WORD, /* address of a word that Ctrl-C sets, instead of ending the step */
    JOB_TAB_CHARACTER,  /* for an editor: what the Tab key gives; also, lines are not padded */
    JOB_ATTRIBUTES
};

/* BATCH prompts with /, and the others with READY. */
enum { SUBSYSTEM_NULL, SUBSYSTEM_BATCH, SUBSYSTEM_FORTRAN, SUBSYSTEM_FTNTS };

/* Values of JOB_ERROR_FLAG, and of bits 23-12 of word 0 after CPM_ERROR_EXIT. */
enum {
    ERROR_TIME_LIMIT = 1,
    ERROR_ARITHMETIC,
    ERROR_CALL,
    ERROR_ABORT,
    ERROR_STOP = 6,
    ERROR_DROP
};

enum {
    TCS_READ,
    TCS_PEEK,
    TCS_EXECUTE,
    TCS_BEGIN,
    TCS_REVERT,
    TCS_REVERT_ABORT,
    TCS_TELL,
    TCS_SEEK
};

#endif
