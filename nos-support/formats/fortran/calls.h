/* The contract between compiled FORTRAN and its run-time library (programs/ftnlib).
 *
 * VALUES. INTEGER and Boolean are a word. REAL is a normalised word. DOUBLE PRECISION is two: the
 * upper half, then the lower as DXi leaves it. COMPLEX is the real part, then the imaginary.
 * LOGICAL is true if negative; the library gives -1 and 0. CHARACTER is display code, ten to a
 * word from the left, and the elements of an array follow each other with no padding.
 *
 * CALLS BY NAME, which is every call unless it says otherwise:
 *
 *           SA1  LIST          an argument word each, then a zero word; X1 is the first
 *     +     RJ   NAME
 *     -     VFD  12/LINE,18/TRACE
 *
 * The result is in X6, with a second word in X7. A routine keeps A0 and may change every other
 * register. The library needs nothing in B1, and leaves 1 there. A CHARACTER function gets the
 * place for its result as an extra first argument.
 *
 * CALLS BY VALUE have the same RJ word, with the first argument in X1 (and X2, if it has two
 * words) and the second in X3 (and X4).
 *
 * NAMES. An entry point that only compilers call ends in . or =, which no FORTRAN name does. Each
 * one that a user could name (EOF, SECOND, SIN, READMS...) is alone in its module, so a user's
 * routine of that name wins. The library never calls those itself. */
#ifndef NOS_FORMATS_FORTRAN_CALLS_H
#define NOS_FORMATS_FORTRAN_CALLS_H

#include "nos-support/lib/dialect.h"

/* An argument word is 6/tag, 6/flags, 18/length, 2/0, 4/offset, 24/address. Length and offset (0
 * to 9) count characters, and are zero but for CHARACTER. A subprogram's list has no tags. */
enum { ARG_TAG_SHIFT = 54, ARG_FLAGS_SHIFT = 48, ARG_LENGTH_SHIFT = 30, ARG_OFFSET_SHIFT = 24 };

/* A flag, for tagged words only: bits 23-0 are an INTEGER itself, and not its address. */
enum { ARG_IMMEDIATE = 1 };

/* TRACEBACK. Each program unit has this header somewhere below its code, and TRACE is the address
 * of its HEADER_TRACE word. The library finds the caller from the RJ that the entry word records,
 * so an ENTRY must copy its return word to the unit's own entry word.
 *
 * After a mode error the library has only an address. It searches down from there for HEADER_MARK
 * and reads the line table, which has five steps of 6/lines, 6/words in each word, from the left.
 * Starting at line 0 and at the header, a step adds `lines` and says that the next `words` words
 * belong to that line. A table of no words is allowed. */
enum {
    HEADER_MARK,  /* ROUTINE_MARK */
    HEADER_TRACE, /* 42/name, 18/address of the entry word, or 0 in a main program */
    HEADER_LINES, /* 6/0, 18/words from the header to the end of the code,
                     18/words in the line table, 18/its address */
    HEADER_WORDS
};
#define ROUTINE_MARK 052170612241600777725UL

/* LINE is the listing's number. One above 4095 does not fit: give 0, and the line table serves. */
enum { CALL_LINE_SHIFT = 18, CALL_LINE_LIMIT = 07777 };

/* START AND END.
 *
 *   START.   first thing in a main program, with A0 still the field length. The list is the
 *            word of 42/0, 18/DIALECT_ number, then for each file of the PROGRAM statement
 *            42/name, 18/0 and 42/the name after its =, or 0, 18/buffer length or 0; then zero.
 *            The files with no = are replaced in order by the parameters of LGO(...).
 *            The main program of a higher overlay does not call it.
 *   STOP.    () or (CHARACTER text). Digits are passed as text.
 *   END.     (), at a main program's END.
 *   PAUSE.   as STOP., but returns.
 *
 * CALL OVERLAY(file, primary, secondary, recall) is an ordinary call. It enters the overlay by RJ
 * to its transfer address, so a higher overlay's main program is compiled as a subroutine with no
 * arguments, named on the transfer table, which returns at END. */
enum { DIALECT_FTN4 = 4, DIALECT_FTN5 = 5 };

/* FAULTS that compiled code finds. Neither returns.
 *
 *   BOUNDS.  by value: X1 the subscript or substring bound, X3 the array's name (42/name, 18/0).
 *   FAULT.   by value: X1 one of these, X3 the offending value. */
enum { FAULT_COMPUTED_GO_TO = 1, FAULT_ASSIGNED_GO_TO, FAULT_ZERO_STEP, FAULT_ZERO_DIVISOR };

/* INPUT AND OUTPUT. A statement is one call with tagged argument words: specifiers in any order,
 * then items, then a zero word.
 *
 *   INPC.  OUTC.     formatted; also ENCODE, DECODE, internal files and direct access
 *   INPF.  OUTF.     list-directed
 *   INPB.  OUTB.     unformatted
 *   INPN.  OUTN.     NAMELIST
 *   BUFIN. BUFOUT.   IO_UNIT, IO_PARITY, IO_FIRST and IO_LAST
 *   OPEN.  CLOSE.  INQUIR.  REWIND.  BACKSP.  ENDFIL.
 *
 * Where code must run between items (an implied DO; READ N,A(N); a function), end the list with an
 * IO_MORE word instead of zero, and go on by calling IOMORE. with a list of further items, ended
 * either way. It may have none.
 *
 * Each call returns 0 in X6 if all is well. It is negative at an end of file and positive after an
 * error; the statement is then over, IOSTAT is stored, and further IOMORE. calls do nothing but
 * return the same. So only a statement with END=, ERR= or IOSTAT= need test it. A condition that
 * the statement does not provide for ends the program, but for the first end of file in FTN4. */
enum {
    /* Items. */
    IO_INTEGER = 1,
    IO_REAL,
    IO_DOUBLE,
    IO_COMPLEX,
    IO_LOGICAL,
    IO_CHARACTER,
    IO_BOOLEAN, /* also a Hollerith constant, of one element a word */
    IO_COUNT,   /* INTEGER: the next item, or IO_INTERNAL, is this many successive elements */
    IO_MORE,

    /* Specifiers, INTEGER unless noted. */
    IO_OPTIONS,  /* immediate: a sum of the OPTION_ flags; 0 if left out */
    IO_UNIT,     /* a number or 42/file name, 18/0. Leave it out for *, READ f and PRINT */
    IO_INTERNAL, /* CHARACTER: an internal file */
    IO_STORAGE,  /* the first word of ENCODE's or DECODE's area; IO_RECL gives the count */
    IO_FORMAT,   /* text from its ( on, as written, less any blanks outside strings. Length 0, for
                    a FORMAT or a non-character array, means up to the closing ). For a CHARACTER
                    array give 0 too */
    IO_NAMELIST, /* see below */
    IO_REC,
    IO_IOSTAT,
    IO_PARITY,
    IO_FIRST, /* the address of the first word */
    IO_LAST,  /* and of the last: the second of a two-word element */
    IO_RECL,
    IO_BUFL,
    IO_NUMBER,
    IO_NEXTREC,
    IO_EXIST, /* LOGICAL, and the next two */
    IO_OPENED,
    IO_NAMED,
    IO_FILE, /* CHARACTER, and all that follow */
    IO_STATUS,
    IO_ACCESS,
    IO_FORM,
    IO_BLANK,
    IO_NAME,
    IO_SEQUENTIAL,
    IO_DIRECT,
    IO_FORMATTED,
    IO_UNFORMATTED,
    IO_TAGS
};
enum {
    OPTION_END = 1,  /* has END= */
    OPTION_ERR = 2,  /* has ERR= */
    OPTION_PUNCH = 4 /* the PUNCH statement */
};

/* A NAMELIST group is 42/name, 18/0; then for each member 42/name, 18/dimensions, its item word,
 * and for each dimension a word with the lower bound and a word with the extent; then zero. */

/* CHARACTER OPERATIONS, by name.
 *
 *   CHMOVE.  (to, from, from...)  joins the sources, then cuts or fills with blanks
 *   CHCMP.   (a, b)  negative, +0 or positive as a is before, equal to or after b
 *   CHLEX.   (a, b)  the same in ASCII order whatever COLSEQ has chosen, for LGE, LGT, LLE, LLT
 *   INDEX=   (a, b)
 *   ICHAR=   (a)     its place in the collating sequence: at first its ASCII code less 32
 *   CHAR=    (result, i)
 *   LEN=     (a)
 *   FIXCMP. FIXICH= FIXCHR=   as CHCMP., ICHAR= and CHAR=, but always in display code
 *
 * BY VALUE. The entry is the specific name and a point.
 *
 *   SQRT EXP ALOG ALOG10 SIN COS TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH ATANH ERF ERFC
 *   SIND COSD TAND AMOD ANINT NINT
 *   DSQRT DEXP DLOG DLOG10 DSIN DCOS DTAN DASIN DACOS DATAN DATAN2 DSINH DCOSH DTANH
 *   DMOD DINT DNINT IDINT IDNINT DDIM DSIGN DPROD
 *   CSQRT CEXP CLOG CSIN CCOS CABS
 *   RANF     no argument
 *   ITOJ XTOI XTOY DTOI DTOD ZTOI ZTOZ   powers of INTEGER (I, J), REAL (X, Y), DOUBLE PRECISION
 *            and COMPLEX (Z). Convert the operands of any other mixture first.
 *
 * BY NAME, to pass as an argument: each function above from SQRT to CABS, and ABS IABS DABS AINT
 * MOD SIGN ISIGN DIM IDIM AIMAG CONJG, has the entry NAME= for INTRINSIC and the entry NAME for
 * FTN4's EXTERNAL. The compiler puts all other intrinsics in line.
 *
 * ORDINARY ROUTINES, which the compiler need know only for their types:
 *
 *   REAL     EOF UNIT SECOND RANF; DATE TIME JDATE CLOCK, which give ten characters in X6 and in
 *            their argument, if any
 *   INTEGER  IOCHEC LENGTH LOCF LEGVAR NUMERR
 *   CALL     EXIT REMARK DISPLA SSWTCH SLITE SLITET RANSET RANGET OVERLAY OPENMS READMS WRITMS
 *            STINDX CLOSMS LENGTHX MOVLEV MOVLCH SYSTEM STRACE ERRSET CONNEC DISCON COLSEQ WTSET
 *            GETPARM DUMP PDUMP LIMERR PF ABORT CSOWN
 *
 * FTN5's DATE(), TIME(), JDATE() and CLOCK() are CHARACTER*10 (JDATE *5) functions: call DATE=,
 * TIME=, JDATE= and CLOCK= with the place for the result. */

#endif
