/* The central processor's instructions, for the assembler, the disassembler and the scoreboard.
 * Guest code expands this table too, so the file includes nothing and declares nothing.
 *
 *   code       the six-bit fm field
 *   subcode    the i field where it is part of the operation code, otherwise -1
 *   operation  COMPASS operation field; a lower-case i stands for the i field
 *   operands   COMPASS variable field in its full form; i, j, k, jk and K stand for fields.
 *              Short forms (SAi K, EQ K, ZR Bi,K, NXi Xk) are the assembler's business.
 *              COMPASS repeats j in k for 10 and k in j for 14 and 47.
 *   bits       15 (fm i j k) or 30 (fm i j K)
 *   unit       functional unit
 *   time       minor cycles from start to result, without conflicts; for a branch, to the
 *              decision (cpu6600/timing.h has what follows it)
 *   results    registers reserved; SA1-SA7 also claim Xi
 *   inputs     registers read
 *
 * Unconfirmed: the times of 25, 26, 27, 43 and 47, and that operands never change a time.
 * RE and WE need ECS, which this machine lacks: they assemble, but are illegal to execute. */
#ifndef CPU6600_OPCODES_H
#define CPU6600_OPCODES_H

/* clang-format off */
#define CPU_OPCODES(OP) /* code, subcode, operation, operands, bits, unit, time, results, inputs */ \
    OP(000, -1, "PS",  "K",       30, UNIT_BRANCH,     0, NONE,    NONE)       \
    OP(001,  0, "RJ",  "K",       30, UNIT_BRANCH,     8, NONE,    NONE)       \
    OP(001,  1, "RE",  "Bj+K",    30, UNIT_BRANCH,     0, NONE,    NONE)       \
    OP(001,  2, "WE",  "Bj+K",    30, UNIT_BRANCH,     0, NONE,    NONE)       \
    OP(001,  3, "XJ",  "Bj+K",    30, UNIT_BRANCH,     0, NONE,    NONE)       \
    OP(002, -1, "JP",  "Bi+K",    30, UNIT_BRANCH,     8, NONE,    BI)         \
    OP(003,  0, "ZR",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  1, "NZ",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  2, "PL",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  3, "NG",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  4, "IR",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  5, "OR",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  6, "DF",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(003,  7, "ID",  "Xj,K",    30, UNIT_BRANCH,     9, NONE,    XJ)         \
    OP(004, -1, "EQ",  "Bi,Bj,K", 30, UNIT_BRANCH,     8, NONE,    BI | BJ)    \
    OP(005, -1, "NE",  "Bi,Bj,K", 30, UNIT_BRANCH,     8, NONE,    BI | BJ)    \
    OP(006, -1, "GE",  "Bi,Bj,K", 30, UNIT_BRANCH,     8, NONE,    BI | BJ)    \
    OP(007, -1, "LT",  "Bi,Bj,K", 30, UNIT_BRANCH,     8, NONE,    BI | BJ)    \
    OP(010, -1, "BXi", "Xj",      15, UNIT_BOOLEAN,    3, XI,      XJ)         \
    OP(011, -1, "BXi", "Xj*Xk",   15, UNIT_BOOLEAN,    3, XI,      XJ | XK)    \
    OP(012, -1, "BXi", "Xj+Xk",   15, UNIT_BOOLEAN,    3, XI,      XJ | XK)    \
    OP(013, -1, "BXi", "Xj-Xk",   15, UNIT_BOOLEAN,    3, XI,      XJ | XK)    \
    OP(014, -1, "BXi", "-Xk",     15, UNIT_BOOLEAN,    3, XI,      XK)         \
    OP(015, -1, "BXi", "-Xk*Xj",  15, UNIT_BOOLEAN,    3, XI,      XK | XJ)    \
    OP(016, -1, "BXi", "-Xk+Xj",  15, UNIT_BOOLEAN,    3, XI,      XK | XJ)    \
    OP(017, -1, "BXi", "-Xk-Xj",  15, UNIT_BOOLEAN,    3, XI,      XK | XJ)    \
    OP(020, -1, "LXi", "jk",      15, UNIT_SHIFT,      3, XI,      XI)         \
    OP(021, -1, "AXi", "jk",      15, UNIT_SHIFT,      3, XI,      XI)         \
    OP(022, -1, "LXi", "Bj,Xk",   15, UNIT_SHIFT,      3, XI,      BJ | XK)    \
    OP(023, -1, "AXi", "Bj,Xk",   15, UNIT_SHIFT,      3, XI,      BJ | XK)    \
    OP(024, -1, "NXi", "Bj,Xk",   15, UNIT_SHIFT,      4, XI | BJ, XK)         \
    OP(025, -1, "ZXi", "Bj,Xk",   15, UNIT_SHIFT,      4, XI | BJ, XK)         \
    OP(026, -1, "UXi", "Bj,Xk",   15, UNIT_SHIFT,      3, XI | BJ, XK)         \
    OP(027, -1, "PXi", "Bj,Xk",   15, UNIT_SHIFT,      3, XI,      BJ | XK)    \
    OP(030, -1, "FXi", "Xj+Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(031, -1, "FXi", "Xj-Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(032, -1, "DXi", "Xj+Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(033, -1, "DXi", "Xj-Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(034, -1, "RXi", "Xj+Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(035, -1, "RXi", "Xj-Xk",   15, UNIT_ADD,        4, XI,      XJ | XK)    \
    OP(036, -1, "IXi", "Xj+Xk",   15, UNIT_LONG_ADD,   3, XI,      XJ | XK)    \
    OP(037, -1, "IXi", "Xj-Xk",   15, UNIT_LONG_ADD,   3, XI,      XJ | XK)    \
    OP(040, -1, "FXi", "Xj*Xk",   15, UNIT_MULTIPLY,  10, XI,      XJ | XK)    \
    OP(041, -1, "RXi", "Xj*Xk",   15, UNIT_MULTIPLY,  10, XI,      XJ | XK)    \
    OP(042, -1, "DXi", "Xj*Xk",   15, UNIT_MULTIPLY,  10, XI,      XJ | XK)    \
    OP(043, -1, "MXi", "jk",      15, UNIT_SHIFT,      3, XI,      NONE)       \
    OP(044, -1, "FXi", "Xj/Xk",   15, UNIT_DIVIDE,    29, XI,      XJ | XK)    \
    OP(045, -1, "RXi", "Xj/Xk",   15, UNIT_DIVIDE,    29, XI,      XJ | XK)    \
    OP(046, -1, "NO",  "",        15, UNIT_NONE,       0, NONE,    NONE)       \
    OP(047, -1, "CXi", "Xk",      15, UNIT_DIVIDE,     8, XI,      XK)         \
    OP(050, -1, "SAi", "Aj+K",    30, UNIT_INCREMENT,  3, AI,      AJ)         \
    OP(051, -1, "SAi", "Bj+K",    30, UNIT_INCREMENT,  3, AI,      BJ)         \
    OP(052, -1, "SAi", "Xj+K",    30, UNIT_INCREMENT,  3, AI,      XJ)         \
    OP(053, -1, "SAi", "Xj+Bk",   15, UNIT_INCREMENT,  3, AI,      XJ | BK)    \
    OP(054, -1, "SAi", "Aj+Bk",   15, UNIT_INCREMENT,  3, AI,      AJ | BK)    \
    OP(055, -1, "SAi", "Aj-Bk",   15, UNIT_INCREMENT,  3, AI,      AJ | BK)    \
    OP(056, -1, "SAi", "Bj+Bk",   15, UNIT_INCREMENT,  3, AI,      BJ | BK)    \
    OP(057, -1, "SAi", "Bj-Bk",   15, UNIT_INCREMENT,  3, AI,      BJ | BK)    \
    OP(060, -1, "SBi", "Aj+K",    30, UNIT_INCREMENT,  3, BI,      AJ)         \
    OP(061, -1, "SBi", "Bj+K",    30, UNIT_INCREMENT,  3, BI,      BJ)         \
    OP(062, -1, "SBi", "Xj+K",    30, UNIT_INCREMENT,  3, BI,      XJ)         \
    OP(063, -1, "SBi", "Xj+Bk",   15, UNIT_INCREMENT,  3, BI,      XJ | BK)    \
    OP(064, -1, "SBi", "Aj+Bk",   15, UNIT_INCREMENT,  3, BI,      AJ | BK)    \
    OP(065, -1, "SBi", "Aj-Bk",   15, UNIT_INCREMENT,  3, BI,      AJ | BK)    \
    OP(066, -1, "SBi", "Bj+Bk",   15, UNIT_INCREMENT,  3, BI,      BJ | BK)    \
    OP(067, -1, "SBi", "Bj-Bk",   15, UNIT_INCREMENT,  3, BI,      BJ | BK)    \
    OP(070, -1, "SXi", "Aj+K",    30, UNIT_INCREMENT,  3, XI,      AJ)         \
    OP(071, -1, "SXi", "Bj+K",    30, UNIT_INCREMENT,  3, XI,      BJ)         \
    OP(072, -1, "SXi", "Xj+K",    30, UNIT_INCREMENT,  3, XI,      XJ)         \
    OP(073, -1, "SXi", "Xj+Bk",   15, UNIT_INCREMENT,  3, XI,      XJ | BK)    \
    OP(074, -1, "SXi", "Aj+Bk",   15, UNIT_INCREMENT,  3, XI,      AJ | BK)    \
    OP(075, -1, "SXi", "Aj-Bk",   15, UNIT_INCREMENT,  3, XI,      AJ | BK)    \
    OP(076, -1, "SXi", "Bj+Bk",   15, UNIT_INCREMENT,  3, XI,      BJ | BK)    \
    OP(077, -1, "SXi", "Bj-Bk",   15, UNIT_INCREMENT,  3, XI,      BJ | BK)
/* clang-format on */

#endif
