/* The peripheral processors' instructions, for the assembler, the disassembler and the barrel.
 * Guest code expands this table too, so the file includes nothing.
 *
 *   word   the first word with d = 0, except where d is part of the operation code (MXN, MAN).
 *          PSN has three codes; COMPASS assembles it as 2400.
 *   time   major cycles without waiting. PP_FORM_INDEXED takes one more if d is not 0, CRM and
 *          CWM five more for each central word, IAM and OAM one more for each word.
 *          Unconfirmed: the times of IAM and OAM, and those of the opcodes that were not measured
 *          but taken to equal their neighbours' (docs/reference/timing.md). */
#ifndef PPU_OPCODES_H
#define PPU_OPCODES_H

/* How the variable field is written. The last three forms take two words. */
enum PpForm {
    PP_FORM_NONE,     /* no operand */
    PP_FORM_D,        /* d: a constant, a direct cell or a channel */
    PP_FORM_SHIFT,    /* d: a left count, or the complement of a right count */
    PP_FORM_RELATIVE, /* an address within 31 words; d is the ones' complement offset */
    PP_FORM_CONSTANT, /* 18 bits in d and m */
    PP_FORM_INDEXED,  /* m,d: the address m + (d), or m alone if d is 0 */
    PP_FORM_M_D       /* m,d: an address or function code, then a channel or a count's cell */
};

/* clang-format off */
#define PP_OPCODES(OP) /* word, operation, form, time */ \
    OP(00000, "PSN", PP_FORM_NONE,      1) \
    OP(00100, "LJM", PP_FORM_INDEXED,   2) \
    OP(00200, "RJM", PP_FORM_INDEXED,   3) \
    OP(00300, "UJN", PP_FORM_RELATIVE,  1) \
    OP(00400, "ZJN", PP_FORM_RELATIVE,  1) \
    OP(00500, "NJN", PP_FORM_RELATIVE,  1) \
    OP(00600, "PJN", PP_FORM_RELATIVE,  1) \
    OP(00700, "MJN", PP_FORM_RELATIVE,  1) \
    OP(01000, "SHN", PP_FORM_SHIFT,     1) \
    OP(01100, "LMN", PP_FORM_D,         1) \
    OP(01200, "LPN", PP_FORM_D,         1) \
    OP(01300, "SCN", PP_FORM_D,         1) \
    OP(01400, "LDN", PP_FORM_D,         1) \
    OP(01500, "LCN", PP_FORM_D,         1) \
    OP(01600, "ADN", PP_FORM_D,         1) \
    OP(01700, "SBN", PP_FORM_D,         1) \
    OP(02000, "LDC", PP_FORM_CONSTANT,  2) \
    OP(02100, "ADC", PP_FORM_CONSTANT,  2) \
    OP(02200, "LPC", PP_FORM_CONSTANT,  2) \
    OP(02300, "LMC", PP_FORM_CONSTANT,  2) \
    OP(02400, "PSN", PP_FORM_NONE,      1) \
    OP(02500, "PSN", PP_FORM_NONE,      1) \
    OP(02600, "EXN", PP_FORM_NONE,      1) \
    OP(02610, "MXN", PP_FORM_NONE,      1) \
    OP(02620, "MAN", PP_FORM_NONE,      1) \
    OP(02700, "RPN", PP_FORM_NONE,      1) \
    OP(03000, "LDD", PP_FORM_D,         2) \
    OP(03100, "ADD", PP_FORM_D,         2) \
    OP(03200, "SBD", PP_FORM_D,         2) \
    OP(03300, "LMD", PP_FORM_D,         2) \
    OP(03400, "STD", PP_FORM_D,         2) \
    OP(03500, "RAD", PP_FORM_D,         3) \
    OP(03600, "AOD", PP_FORM_D,         3) \
    OP(03700, "SOD", PP_FORM_D,         3) \
    OP(04000, "LDI", PP_FORM_D,         3) \
    OP(04100, "ADI", PP_FORM_D,         3) \
    OP(04200, "SBI", PP_FORM_D,         3) \
    OP(04300, "LMI", PP_FORM_D,         3) \
    OP(04400, "STI", PP_FORM_D,         3) \
    OP(04500, "RAI", PP_FORM_D,         4) \
    OP(04600, "AOI", PP_FORM_D,         4) \
    OP(04700, "SOI", PP_FORM_D,         4) \
    OP(05000, "LDM", PP_FORM_INDEXED,   3) \
    OP(05100, "ADM", PP_FORM_INDEXED,   3) \
    OP(05200, "SBM", PP_FORM_INDEXED,   3) \
    OP(05300, "LMM", PP_FORM_INDEXED,   3) \
    OP(05400, "STM", PP_FORM_INDEXED,   3) \
    OP(05500, "RAM", PP_FORM_INDEXED,   4) \
    OP(05600, "AOM", PP_FORM_INDEXED,   4) \
    OP(05700, "SOM", PP_FORM_INDEXED,   4) \
    OP(06000, "CRD", PP_FORM_D,         6) \
    OP(06100, "CRM", PP_FORM_M_D,       5) \
    OP(06200, "CWD", PP_FORM_D,         6) \
    OP(06300, "CWM", PP_FORM_M_D,       5) \
    OP(06400, "AJM", PP_FORM_M_D,       2) \
    OP(06500, "IJM", PP_FORM_M_D,       2) \
    OP(06600, "FJM", PP_FORM_M_D,       2) \
    OP(06700, "EJM", PP_FORM_M_D,       2) \
    OP(07000, "IAN", PP_FORM_D,         2) \
    OP(07100, "IAM", PP_FORM_M_D,       4) \
    OP(07200, "OAN", PP_FORM_D,         2) \
    OP(07300, "OAM", PP_FORM_M_D,       4) \
    OP(07400, "ACN", PP_FORM_D,         2) \
    OP(07500, "DCN", PP_FORM_D,         2) \
    OP(07600, "FAN", PP_FORM_D,         2) \
    OP(07700, "FNC", PP_FORM_M_D,       2)
/* clang-format on */

#endif
