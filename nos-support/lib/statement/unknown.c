#include "nos-support/lib/statement/unknown.h"

#include "nos-support/lib/lib.h"

typedef struct Lack {
    const char *names; /* each followed by a blank */
    const char *cure;
} Lack;

static const Lack lacks[] = {
    {"XEDIT EDIT FSE EDITOR UPMOD ", "FEDIT EDITS TEXT, AND MODIFY AND UPDATE CORRECT LIBRARIES"},
    {"EDITLIB COPYL COPYLM COPYN SYSEDIT ", "LIBEDIT AND LIBGEN MAINTAIN LIBRARIES"},
    {"ITEMIZE ", "CATALOG LISTS THE RECORDS OF A FILE"},
    {"VFYLIB COMPARE ", "VERIFY COMPARES FILES"},
    {"COPYX COPYBCD COPYXS TCOPY FCOPY SCOPY COMBINE LO72 CONVERT RESEQ ",
     "SEE HELP FOR THE COPY STATEMENTS THAT IT HAS"},
    {"PFCOPY PFCAT PFATC DUMPF LOADPF GETPF SAVEPF ",
     "THE HOST'S --PUT AND --GET MOVE PERMANENT FILES"},
    {"COMMON ", "SYSTEM IS THE ONLY COMMON FILE. JOBS CAN SHARE PERMANENT FILES"},
    {"ALTER ", "EXTEND MAKES CHANGES TO A NOS/BE FILE PERMANENT"},
    {"RUN23 MNF M77 ", "FTN AND FTN5 COMPILE FORTRAN"},
    {"ALGOL ALGOL5 APL BASIC COBOL COBOL5 PASCAL PL1 PLI SNOBOL SYMPL SORTMRG SORT5 SORT SPSS FORM "
     "DDL DDL3 DDLF QU NDLP TDU SYSGEN SEGLOAD DEBUG PMDMP F45 ",
     "A BINARY OF IT ON A LOCAL FILE RUNS BY THAT FILE'S NAME"},
    {"BLANK CKP RESTART CONNECT DISCONT CSUBMIT CTIME RTIME STIME HTIME DMD DMPECS DMDECS DOCMENT "
     "DROP ENTER FILE KRONREF LBC LOC PBC RBR WBR LDI LENGTH LIMITS LIMIT LIST80 LISTLB LISTMF "
     "LISTQ MOUNT DSMOUNT OUT PACKNAM PAUSE PROTECT PURGALL QGET RESOURC SETCORE SETFS SETID "
     "SETJOB SETNAME STAGE SUMMARY TRANSF TRAP TRMDEF UPROC USECPU ",
     "HELP LISTS THE STATEMENTS THAT IT HAS"}};

static bool is_listed(const char *names, word name) {
    char text[12];
    format_text(text, COUNT_OF(text), "%N ", name);
    for (const char *at = names; *at; at++) {
        if ((at == names || at[-1] == ' ') && starts_with(at, text)) {
            return true;
        }
    }
    return false;
}

void abort_unknown_statement(word name) {
    for (int i = 0; i < COUNT_OF(lacks); i++) {
        if (is_listed(lacks[i].names, name)) {
            message(" %N IS KNOWN FROM NOS OR NOS/BE, BUT NOT IMPLEMENTED HERE.", name);
            message(" %s.", lacks[i].cure);
            abort_step(job_origin() == ORIGIN_TERMINAL ? " SEE ALSO HELP." : NULL);
        }
    }
    message(" ILLEGAL CONTROL CARD.");
    abort_step(" NO STATEMENT OR LOCAL FILE HAS THAT NAME. HELP LISTS THE STATEMENTS.");
}
