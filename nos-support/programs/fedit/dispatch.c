#include "nos-support/programs/fedit/dispatch.h"
#include "nos-support/programs/fedit/control.h"

#define DOMAIN "[A1 [A2]] [CE1 [CE2]]"

static const Line *obeyed;

static void show_command(void) {
    show_text(obeyed->text, obeyed->length, false);
}

const Verb verb_table[] = {
    {NAME("ALTER"), NAME("A"), alter_verb, NEEDS_WRITING, DOMAIN " S1 S2 [FIRST/ALL]",
     "PUT S2 IN PLACE OF THE FIRST S1, OR OF EVERY ONE"},
    {NAME("CHANGE"), NAME("C"), change_verb, NEEDS_WRITING, "[A] [X]",
     "EDIT A LINE BY TYPING UNDER IT: # KEEPS, ? DELETES, '...' INSERTS"},
    {NAME("CLOSE"), NAME("CL"), close_verb, NEEDS_NOTHING, "[FILENAME/*PRIN*/*PROC*/*ALL*]",
     "CLOSE THE PRINCIPAL FILE, THE PROCEDURE FILE OR BOTH"},
    {NAME("DELETE"), NAME("D"), delete_verb, NEEDS_WRITING, DOMAIN " [S]",
     "REMOVE LINES, COLUMNS OR EVERY S"},
    {NAME("FIND"), NAME("F"), find_string_verb, NEEDS_READING, DOMAIN " [S]",
     "POINT * AT THE FIRST LINE WITH S, AND #1 AND #2 AT ITS COLUMNS"},
    {NAME("GET"), NAME("G"), get_verb, NEEDS_WRITING,
     "FILENAME [RE1 [RE2]/KK1 [KK2]] [CE1 [CE2]] [L IN/KEY]",
     "COPY IN LINES FROM A TEXT FILE OR ANOTHER EDITOR FILE"},
    {NAME("HALT"), NAME("H"), halt_verb, NEEDS_NOTHING, "", "CLOSE ALL FILES AND LEAVE THE EDITOR"},
    {NAME("HELP"), NAME("HE"), help_verb, NEEDS_NOTHING, "[TOPIC ...]",
     "EXPLAIN VERBS, OPERANDS AND OTHER TOPICS"},
    {NAME("INPUT"), NAME("I"), input_verb, NEEDS_WRITING, "[L] [IN] [X]",
     "ADD THE LINES THAT FOLLOW, UP TO #END"},
    {NAME("JUMP"), NAME("J"), jump_verb, NEEDS_NOTHING, "[-].NAME [POINTER OP A/COUNTER OP E]",
     "GO ON AT .NAME, OR WITH - BACK TO IT. OP IS =, <, >, <=, >= OR <>"},
    {NAME("LOOP"), NAME("L"), loop_verb, NEEDS_NOTHING, ".NAME [A1 [A2]/XE]",
     "REPEAT ALL UP TO .NAME WHILE * IS FROM A1 TO A2, OR E TIMES"},
    {NAME("MOVE"), NAME("M"), move_verb, NEEDS_WRITING, DOMAIN " [L] [IN]",
     "COPY LINES TO L OR TO THE END. THE ORIGINALS STAY"},
    {NAME("NOTE"), NAME("N"), show_command, NEEDS_NOTHING, "[TEXT]", "SHOW THIS COMMAND"},
    {NAME("OPEN"), NAME("O"), open_verb, NEEDS_NOTHING, "FILENAME [OLD/NEW/INPUT/EITHER]",
     "CHOOSE THE PRINCIPAL FILE, WHICH IS THE ONE THAT IS EDITED"},
    {NAME("PRINT"), NAME("P"), print_verb, NEEDS_READING, DOMAIN " [N] [X]",
     "SHOW LINES. EACH EMPTY COMMAND THEN SHOWS ONE MORE"},
    {NAME("QUALIFY"), NAME("Q"), qualify_verb, NEEDS_NOTHING, "FILENAME",
     "LET THE PROCEDURES IN THAT FILE BE CALLED"},
    {NAME("RESEQUENCE"), NAME("RESEQ"), resequence_verb, NEEDS_WRITING, "[A] [IN]",
     "NUMBER ALL LINES AFRESH, FROM A"},
    {NAME("RESET"), NAME("R"), reset_verb, NEEDS_NOTHING,
     "[D+S/D-S] [GS] [IN] [LY/LN] [PD] [RF/RP/RN] [TA/TC/TF/T+N-M]",
     "SET ATTRIBUTES. A LETTER ALONE RESTORES ONE, AND NO OPERAND ALL"},
    {NAME("SEARCH"), NAME("SEA"), search_verb, NEEDS_READING, DOMAIN " [S] [N] [X]",
     "SHOW EVERY LINE THAT HAS S"},
    {NAME("SET"), NAME("S"), set_verb, NEEDS_NOTHING, "[*=A/$D=A/#D=E]",
     "SET A POINTER OR COUNTER, OR WITH NO OPERAND RESTORE THEM ALL"},
    {NAME("TEXT"), NAME("T"), text_verb, NEEDS_WRITING, "[A] [IN] [X]",
     "RETYPE OR ADD LINES. TAKES #, #NUMBER,TEXT, #PRINT, #DELETE, #END"},
    {NAME("UPDATE"), NAME("U"), update_verb, NEEDS_WRITING, "[A1 [A2]] [CE] [SUFFIX/PREFIX] S",
     "INSERT S IN EACH LINE, AFTER OR BEFORE COLUMN E OR THE WHOLE LINE"},
    {NAME("VERIFY"), NAME("V"), verify_verb, NEEDS_NOTHING,
     "[*] [$[D]] [#[D]] [D[X]] [G[X]] [I] [P] [R] [T], OR X",
     "SHOW POINTERS, COUNTERS AND ATTRIBUTES"},
    {NAME("WRITE"), NAME("W"), write_verb, NEEDS_READING, "FILENAME " DOMAIN " [KEY] [NEW/OLD]",
     "COPY LINES OUT AS PLAIN TEXT. WRITE FILENAME 0 $ COPIES THEM ALL"},
    {0, 0, NULL, NEEDS_NOTHING, NULL, NULL}};

static void obey_verb(const Verb *verb) {
    if (verb->needs != NEEDS_NOTHING && !principal.file) {
        fail("NO PRINCIPAL FILE IS OPEN.");
    } else if (verb->needs == NEEDS_WRITING && !principal_is_writable) {
        fail("THE PRINCIPAL FILE IS OPEN FOR INPUT ONLY.");
    }
    /* These must run even so, to keep their data from being obeyed as commands. */
    if (!stopped() || verb->obey == input_verb || verb->obey == text_verb ||
        verb->obey == change_verb) {
        verb->obey();
    }
}

bool obey(const Line *command) {
    obeyed = command;
    scan_start(command->text);
    skip_blanks();
    word label = scan_label();
    if (label != 0 && peek(0) != 0 && peek(0) != ' ') {
        syntax_error("A SPACE MUST FOLLOW THE NAME FIELD.");
    }
    skip_blanks();
    const char *operation = scan_rest();
    word name = scan_word();
    const Verb *verb = scan_rest() - operation <= 10 ? find_verb(name) : NULL;
    if (attributes.listing && command->length > 0 && !(verb && verb->obey == show_command)) {
        show_command();
    }

    if (command->length == 0 && on_null_command && !in_stored_command) {
        on_null_command();
        return true;
    }
    hex_data = false;
    on_null_command = NULL;
    if (command->length > LONGEST_LINE) {
        fail("THE COMMAND HAS MORE THAN %d CHARACTERS.", LONGEST_LINE);
    } else if (verb) {
        obey_verb(verb);
    } else if (name != 0 || peek(0) != 0) {
        call_procedure(name, label);
    }
    return !verb || verb->obey != halt_verb || stopped();
}
