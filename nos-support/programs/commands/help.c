/* HELP names the statements, and HELP,NAME explains one. */
#include "nos-support/lib/statement/command.h"

enum { SCREEN_COLUMNS = 70 };

typedef struct Topic {
    const char *form; /* a heading if there is no `use` */
    const char *use;
} Topic;

static const Topic topics[] = {
    {"SESSION", NULL},
    {"BYE", "LOG OUT. LOCAL FILES THAT WERE NOT SAVED ARE LOST"},
    {"BATCH", "PROMPT WITH /"},
    {"NULL", "PROMPT WITH READY."},
    {"ASCII", "KEEP LOWER CASE IN WHAT IS TYPED"},
    {"NORMAL", "FOLD WHAT IS TYPED TO UPPER CASE"},
    {"ENQUIRE,F", "SHOW THE JOB AND ITS LOCAL FILES, OR WITH F THE FILES ONLY"},
    {"DAYFILE,FILE", "SHOW THE STATEMENTS AND MESSAGES SO FAR"},
    {"SUBMIT,FILE", "RUN THE FILE AS A BATCH JOB"},
    {"ROUTE,FILE,DC=PR", "PRINT THE FILE, OR WITH DC=IN RUN IT AS A BATCH JOB"},
    {"PASSWOR,OLD,NEW", "CHANGE YOUR PASSWORD"},
    {"HELP,NAME", "EXPLAIN A STATEMENT"},
    {"PRIMARY FILE", NULL},
    {"NEW,FILE", "START AN EMPTY PRIMARY FILE. TYPE NUMBERED LINES TO FILL IT"},
    {"OLD,FILE", "GET A PERMANENT FILE AND MAKE IT THE PRIMARY FILE"},
    {"PRIMARY,FILE", "MAKE A LOCAL FILE THE PRIMARY FILE"},
    {"LIST,F=FILE,R,FIRST,LAST", "LIST THE PRIMARY FILE OR ANOTHER. R SHOWS RECORD MARKS"},
    {"LNH,F=FILE,R,FIRST,LAST", "LIST WITH NO HEADING"},
    {"TEXT", "ADD TYPED LINES TO THE PRIMARY FILE, UNTIL AN EMPTY ONE"},
    {"PERMANENT FILES", NULL},
    {"CATLIST,LO=F,UN=USER", "LIST PERMANENT FILES. LO=F GIVES DETAILS"},
    {"GET,LOCAL=PERMANENT/UN=USER,NA", "MAKE A LOCAL COPY"},
    {"SAVE,LOCAL=PERMANENT/CT=PU,M=R", "STORE A NEW FILE, BY DEFAULT THE PRIMARY FILE"},
    {"REPLACE,LOCAL=PERMANENT", "STORE A FILE, NEW OR NOT, BY DEFAULT THE PRIMARY FILE"},
    {"APPEND,PERMANENT,LOCAL", "ADD TO THE END OF A PERMANENT FILE"},
    {"PURGE,PERMANENT/NA", "REMOVE A PERMANENT FILE"},
    {"DEFINE,LOCAL=PERMANENT", "CREATE A DIRECT ACCESS FILE"},
    {"ATTACH,LOCAL=PERMANENT/M=W", "USE A DIRECT ACCESS FILE"},
    {"CHANGE,NEW=OLD/CT=PU,M=R,PW=WORD", "RENAME A PERMANENT FILE OR CHANGE ITS ACCESS"},
    {"PERMIT,PERMANENT,USER=R", "LET A USER READ (R), WRITE (W) OR NOT USE (N) A FILE"},
    {"AUDIT", "LIST THE FILES THAT NOS/BE'S CATALOG,LOCAL,NAME,ID=ID MADE"},
    {"EXTEND,LOCAL", "KEEP WHAT WAS WRITTEN AFTER NOS/BE'S ATTACH,LOCAL,NAME,ID=ID"},
    {"LOCAL FILES", NULL},
    {"REWIND,FILE,FILE", "GO TO THE BEGINNING. * MEANS ALL FILES"},
    {"RETURN,FILE,FILE", "RELEASE FILES. * MEANS ALL"},
    {"RENAME,NEW=OLD", "RENAME A LOCAL FILE"},
    {"VSN,FILE=VSN", "NAME THE TAPE FOR A LATER LABEL OR REQUEST"},
    {"SKIPR,FILE,N", "PASS N RECORDS"},
    {"SKIPF,FILE,N", "PASS N FILES"},
    {"SKIPEI,FILE", "GO TO THE END OF INFORMATION"},
    {"BKSP,FILE,N", "GO BACK N RECORDS"},
    {"COPY,FROM,TO", "COPY TO THE END. WITHOUT TO, SHOW THE FILE"},
    {"COPYBR,FROM,TO,N", "COPY N RECORDS"},
    {"COPYBF,FROM,TO,N", "COPY N FILES"},
    {"COPYCR,FROM,TO,N,FIRST,LAST", "COPY THOSE COLUMNS OF N RECORDS"},
    {"COPYCF,FROM,TO,N,FIRST,LAST", "COPY THOSE COLUMNS OF N FILES"},
    {"COPYSBF,FROM,TO,N", "COPY N FILES, SHIFTED FOR THE PRINTER"},
    {"PACK,FILE,TO", "JOIN ALL RECORDS INTO ONE"},
    {"NOTE,FILE,NR./LINE/LINE", "WRITE LINES"},
    {"VERIFY,FILE,FILE,N,R", "COMPARE TWO FILES"},
    {"TDUMP,I=FILE", "SHOW A FILE IN OCTAL"},
    {"LIBRARIES", NULL},
    {"MODIFY,P=OLD,N=NEW,I=INPUT,C=COMPILE,F", "MAINTAIN A MODIFY LIBRARY"},
    {"OPLEDIT,P=OLD,N=NEW,I=INPUT,M=MODS", "PULL OR PURGE MODIFICATION SETS"},
    {"UPDATE,P=OLD,N=NEW,I=INPUT,C=COMPILE,F", "MAINTAIN AN UPDATE LIBRARY"},
    {"UPDTX,SYSUT1=OLD,SYSUT2=NEW/PO,PARM=$LISTDEL$", "UPDATE CARDS WITH IBM ./ DECKS"},
    {"LIBMNT,SL,LIB=LIB,INLIB1=OLD,COMFILE=INPUT", "MAINTAIN AND EDIT MEMBERS, AS GCOS LIBMAINT"},
    {"MEMBER,ACTION,LIBRARY,NAME,FILE", "PUT OR GET A MEMBER, OR LIST OR MAKE (NEW) A LIBRARY"},
    {"CATALOG,FILE,R", "LIST THE RECORDS OF A FILE"},
    {"LIBEDIT,P=OLD,N=NEW,B=CHANGES,I=0", "REPLACE, ADD AND DELETE RECORDS"},
    {"GTR,LIBRARY,TO.TYPE/NAME,NAME", "COPY CHOSEN RECORDS"},
    {"PROGRAMS", NULL},
    {"FEDIT,FILE", "EDIT TEXT WITH THE FILE EDITOR, WHICH HAS ITS OWN HELP"},
    {"COMPASS,I=SOURCE,B=LGO,L=0", "ASSEMBLE A PROGRAM"},
    {"LGO", "RUN THE PROGRAM ON LGO. ANY LOCAL FILE'S NAME WORKS LIKEWISE"},
    {"DMP,FIRST,LAST", "SHOW THE LAST PROGRAM'S REGISTERS, OR THAT PART OF ITS MEMORY"},
    {"CONTROL", NULL},
    {"BEGIN,NAME,FILE,VALUES", "RUN A PROCEDURE"},
    {"CALL,FILE,S=TAG(OLD=NEW)", "RUN THE STATEMENTS ON A FILE, REPLACING NAMES"},
    {"IF,EXPRESSION,LABEL", "IF IT IS FALSE, SKIP TO ELSE,LABEL OR ENDIF,LABEL"},
    {"WHILE,EXPRESSION,LABEL", "REPEAT THE STATEMENTS UP TO ENDW,LABEL WHILE IT IS TRUE"},
    {"GOTO,TAG", "GO ON AT A TAGGED STATEMENT, SUCH AS 10,REWIND,FILE"},
    {"SET,R1=EXPRESSION", "SET A CONTROL REGISTER"},
    {"DISPLAY,EXPRESSION", "SHOW A VALUE IN DECIMAL AND OCTAL"},
    {"RFL,LENGTH", "SET THE FIELD LENGTH, IN OCTAL"},
    {"SETTL,SECONDS", "SET THE TIME LIMIT, IN OCTAL"}};

static int name_end(const char *form) {
    int length = 0;
    while (is_letter(form[length])) {
        length++;
    }
    return length;
}

static void list_names(File *output) {
    char line[SCREEN_COLUMNS + 1];
    int length = 0;
    for (int i = 0; i < COUNT_OF(topics); i++) {
        const char *form = topics[i].form;
        bool heading = !topics[i].use;
        if (length > 0 && (heading || length + name_end(form) >= SCREEN_COLUMNS)) {
            print(output, "%s", line);
            length = 0;
        }
        if (length == 0) {
            length = format_text(line, COUNT_OF(line), " %-16s", heading ? form : "");
        }
        if (!heading) {
            length +=
                format_text(line + length, COUNT_OF(line) - length, " %.*s", name_end(form), form);
        }
    }
    print(output, "%s", line);
    print(output, " TYPE HELP,NAME FOR ONE OF THESE. CTRL-C INTERRUPTS A PROGRAM.");
}

int main(void) {
    File *output = file_open(NAME("OUTPUT"), SMALL_BUFFER);
    const Parameter *subject = parameter_at(0);
    allow_parameters(1);
    if (!subject) {
        list_names(output);
        return 0;
    }
    for (int i = 0; i < COUNT_OF(topics); i++) {
        const char *form = topics[i].form;
        if (topics[i].use && (name_of(form) & mask_left(6 * name_end(form))) == subject->key) {
            print(output, " %s", form);
            print(output, "     %s.", topics[i].use);
            return 0;
        }
    }
    abort_step(" NO HELP FOR %s.", subject->key_text);
}
