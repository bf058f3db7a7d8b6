/* HELP. The verbs' own entries are in their table. */
#include "nos-support/programs/fedit/verbs.h"

/* `names` has a blank after each name. The lines of `text` end at each newline. */
typedef struct Topic {
    const char *names;
    const char *text;
} Topic;

static const char introduction[] =
    "TO EDIT A TEXT FILE:  OPEN WORK   (A NEW FILE, WHOSE LINES HAVE NUMBERS)\n"
    "                      GET TEXT\n"
    "                      PRINT 0 $ N, ALTER, INPUT, DELETE AND SO ON\n"
    "                      WRITE TEXT 0 $\n"
    "                      HALT\n"
    "HELP TAKES ANY NUMBER OF VERBS AND OPERANDS, AND THESE TOPICS:\n"
    "COMMAND, VERBLIST, ABBREV, PROCCALL, PROCDEFN AND PROCNAME.\n"
    "CTRL-C STOPS A COMMAND.";

static const Topic topics[] = {
    {"COMMAND ", "A COMMAND IS [.NAME] VERB [OPERANDS]. SPACES, COMMAS AND EQUAL SIGNS\n"
                 "SEPARATE OPERANDS, WHICH COME IN THE ORDER THAT HELP SHOWS."},
    {"PROCCALL ", "A PROCEDURE CALL IS [.NAME] PROCEDURE P1,P2,... QUALIFY ITS FILE FIRST."},
    {"PROCDEFN BEGIN END B E ",
     "A PROCEDURE IS A LINE BEGIN PROCEDURE, THEN COMMANDS, THEN A LINE END.\n"
     "IN IT :1 IS THE FIRST PARAMETER AND :0 THE NAME FIELD OF THE CALL.\n"
     ":1@2 IS PARAMETER 1 FOLLOWED BY 2, AND TWO COLONS STAND FOR ONE."},
    {"PROCNAME ", "A PROCEDURE NAME IS A LETTER AND 1 TO 7 LETTERS OR DIGITS, AND NO VERB."},
    {"NAME NAME2 ", ".NAME: A PERIOD, A LETTER AND UP TO 7 LETTERS OR DIGITS."},
    {"A A1 A2 A5 A6 ", "A1, A2: THE FIRST AND LAST LINE. EACH IS A NUMBER, *, $ OR $0 TO $9,\n"
                       "WITH +E OR -E TO COUNT LINES FROM THERE. A1 IS * AND A2 IS A1 IF OMITTED."},
    {"L ", "L: A LINE NUMBER NOT IN USE. IF IT IS OMITTED, LINES GO AT THE END."},
    {"* ", "*: THE CURRENT LINE."},
    {"$ $D POINTER ", "$: THE LAST LINE. $0 TO $9: POINTERS THAT HOLD LINE NUMBERS."},
    {"# #D COUNTER ", "#: THE LENGTH OF LINE *. #0 TO #9: COUNTERS. #0 IS 1 AFTER A SUCCESS."},
    {"E E1 E2 ", "E: NUMBERS, # AND #0 TO #9, JOINED BY + AND -."},
    {"CE CE1 CE2 CE3 CE4 ", "CE1, CE2: C AND THE FIRST COLUMN, C AND THE LAST, AS IN C7 C#1+2."},
    {"S S1 S2 STRING ", "S: 'TEXT', X'C1C2' IN EBCDIC, OR L AND A LINE ADDRESS FOR THAT LINE.\n"
                        "IN A SEARCH, ' NEEDS A DELIMITER ON ITS SIDE AND \" DOES NOT."},
    {"IN I ", "IN: I AND THE STEP BETWEEN NEW LINE NUMBERS, AS IN I10."},
    {"RE1 RE2 ", "RE1, RE2: R AND THE FIRST LINE TO GET, COUNTED FROM 1, R AND THE LAST."},
    {"KK1 KK2 ", "KK1, KK2: K AND THE LOWEST LINE NUMBER TO GET, K AND THE HIGHEST."},
    {"KEY K ", "KEY: LINES KEEP THEIR NUMBERS, AS THE FIRST 8 COLUMNS OF A TEXT FILE."},
    {"XE ", "XE: X AND THE NUMBER OF TIMES TO GO THROUGH A LOOP."},
    {"N ", "N: SHOW THE NUMBER AND LENGTH OF EACH LINE."},
    {"X ", "X: CHARACTERS ARE PAIRS OF HEXADECIMAL DIGITS, IN EBCDIC."},
    {"FIRST ", "FIRST: ALTER ONE STRING ONLY. THIS IS THE DEFAULT."},
    {"ALL *ALL* ", "ALL: ALTER EVERY STRING. *ALL*: CLOSE BOTH FILES."},
    {"*PRIN* *PRINCIPAL* *PROC* *PROCEDURE* ",
     "*PRIN*: THE PRINCIPAL FILE. *PROC*: THE PROCEDURE FILE."},
    {"PREFIX SUFFIX ", "PREFIX: INSERT BEFORE. SUFFIX: INSERT AFTER, WHICH IS THE DEFAULT."},
    {"FILENAME ", "FILENAME: A LOCAL FILE, 1 TO 7 LETTERS AND DIGITS."},
    {"PASSWORD ", "C'TEXT' OR X'HEX' BEFORE A FILE NAME IS IGNORED: LOCAL FILES HAVE NONE."},
    {"OLD ", "OLD: OPEN A FILE THAT MUST EXIST, OR WRITE AT ITS END."},
    {"NEW ", "NEW: OPEN A FILE THAT MUST NOT EXIST, OR WRITE OVER A FILE."},
    {"INPUT ", "INPUT, IN OPEN: THE FILE MUST EXIST AND CANNOT BE CHANGED."},
    {"EITHER ", "EITHER: OPEN THE FILE IF IT EXISTS, OR ELSE MAKE IT. THE DEFAULT."},
    {"D DX ", "D: THE DELIMITERS. D+S ADDS SOME AND D-S REMOVES SOME."},
    {"G GS GX ", "G: THE GUARD, WHICH IS DROPPED FROM THE START OF A TYPED LINE."},
    {"LY LN ", "LY: SHOW EACH COMMAND BEFORE IT IS OBEYED. LN: DO NOT."},
    {"P PD ", "PD: D DIGITS OF A LINE NUMBER, 0 TO 8, FOLLOW THE DECIMAL POINT."},
    {"R RF RP RN ", "REVIEW OF EDITED LINES: RF SHOWS THEM, RP THEIR NUMBERS, RN NOTHING."},
    {"T TA TC TF ", "TABS: TA IS 10 16 72, TC 8 12 73, TF 7 73. T+11-16 ADDS AND REMOVES."}};

static void show_lines(const char *text) {
    for (const char *end = text; *end != 0; text = end + 1) {
        for (end = text; *end != 0 && *end != '\n';) {
            end++;
        }
        show_text(text, (int)(end - text), false);
    }
}

static void list_verbs(bool abbreviated) {
    char row[FORMAT_COLUMNS];
    int length = 0;
    for (int i = 0; verbs[i].name != 0; i++) {
        length += format_text(row + length, COUNT_OF(row) - length, "%-11N%-6N", verbs[i].name,
                              abbreviated ? verbs[i].abbreviation : (word)0);
        if (i % 4 == 3) {
            say("%s", row);
            length = 0;
        }
    }
    say(abbreviated ? "BEGIN, END AND KEYWORDS SUCH AS ALL MAY BE CUT TO ONE LETTER."
                    : "BEGIN AND END ENCLOSE A PROCEDURE.");
}

static bool is_among(const char *subject, const char *names) {
    while (*names != 0) {
        int same = 0;
        while (subject[same] != 0 && subject[same] == names[same]) {
            same++;
        }
        if (subject[same] == 0 && names[same] == ' ') {
            return true;
        }
        while (*names++ != ' ') {
        }
    }
    return false;
}

/* A letter may be both a verb and an operand. */
static void explain(const char *subject) {
    const Verb *verb = string_length(subject) <= 10 ? find_verb(name_of(subject)) : NULL;
    bool known = verb != NULL;
    if (verb) {
        say("%N %s", verb->name, verb->operands);
        say("    %s.", verb->use);
    }
    if (is_among(subject, "VERBLIST ABBREV ")) {
        list_verbs(subject[0] == 'A');
        known = true;
    }
    for (int i = 0; i < COUNT_OF(topics); i++) {
        if (is_among(subject, topics[i].names)) {
            show_lines(topics[i].text);
            known = true;
        }
    }
    if (!known) {
        complain("NO HELP FOR %s.", subject);
    }
}

void help_verb(void) {
    skip_delimiters();
    if (peek(0) == 0) {
        show_lines(introduction);
    }
    for (; peek(0) != 0; skip_delimiters()) {
        new_line.length = 0;
        scan_character('.');
        for (int next = peek(0); next != 0 && !is_separator(next); next = peek(0)) {
            add_character(&new_line, next);
            scan_character(next);
        }
        trim_line(&new_line);
        explain(new_line.text);
    }
}
