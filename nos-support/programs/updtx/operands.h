/* The operands of control statements, and the values that each can take. */
#ifndef NOS_UPDTX_OPERANDS_H
#define NOS_UPDTX_OPERANDS_H

#include "nos-support/programs/updtx/control.h"

/* Bits, so that a command can list those it takes. */
enum {
    HAS_NAME = 01,
    HAS_NEWNAME = 02,
    HAS_VERSION = 04,
    HAS_SSI = 010,
    HAS_INCR = 020,
    HAS_NEW1 = 040,
    HAS_SEQID = 0100,
    HAS_LIST = 0200,
    HAS_SEQ1 = 0400,
    HAS_SEQ2 = 01000,
    HAS_FROMSEQ = 02000,
    HAS_TOSEQ = 04000,
    HAS_COL1 = 010000,
    HAS_COL2 = 020000,
    HAS_COL = 040000,
    HAS_CODE = 0100000,
    HAS_DDNAME = 0200000,
    HAS_INSERT = 0400000,
    HAS_LEVEL = 01000000,
    HAS_SOURCE = 02000000,
    HAS_NEW = 04000000
};

/* 0 for a keyword that no command has. */
int operand_called(const char *keyword);
word operand_keyword(int operand);

/* Stores the value. Returns NULL, or what the operand must be. */
const char *set_operand(Control *control, int operand, const char *value);

#endif
