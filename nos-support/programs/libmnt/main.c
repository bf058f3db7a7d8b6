/* LIBMNT, after Honeywell's Level 64 GCOS LIBMAINT (docs/reference/libmnt.md): the control
 * statement, the table of commands, and those of them that steer the session. */
#include "nos-support/programs/libmnt/cards.h"
#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/programs/libmnt/verbs.h"

#define ESCAPE_FILE NAME("ZZZZZLE")

enum { STATEMENT_COLUMNS = 80 };

static bool quitting;

/* After an error commands are skipped, but STATUS EVEN has the next one obeyed. If that is an EXEC,
 * the errors so far are tolerated until it ends. */
static bool even;
static int tolerated;

static File *escapes;

static void obey_comm(void) {
}

static void obey_eject(void) {
    report_form(FORM_PAGE);
}

static void obey_quit(void) {
    quitting = true;
}

static void obey_title(void) {
    if (string_length(command.text) > LONGEST_TITLE) {
        fail("THE TITLE IS LONGER THAN %d CHARACTERS", LONGEST_TITLE);
    } else {
        report_title(command.text);
    }
}

static void obey_status(void) {
    if (given(KEY_EVEN) + given(KEY_ONLY) + given(KEY_RESET) != 1) {
        fail("STATUS NEEDS ONE OF EVEN, ONLY AND RESET");
        return;
    }
    even = given(KEY_EVEN);
    if (!even) {
        tolerated = 0;
    }
    if (given(KEY_RESET)) {
        error_count = 0;
    }
}

/* Level 64's operator statements are a short verb, a blank and operands. NOS's never are. */
static void obey_escape(void) {
    const char *text = command.text;
    int length = string_length(text);
    int verb = 0;
    while (is_letter(upper_case(text[verb]))) {
        verb++;
    }
    if (length == 0 || length >= STATEMENT_COLUMNS) {
        fail("ESCAPE NEEDS A CONTROL STATEMENT OF UNDER %d CHARACTERS", STATEMENT_COLUMNS);
        return;
    }
    if (text[verb] == ' ' && is_name_character(*after_blanks(text + verb))) {
        fail("OCL STATEMENT %.*s HAS MEANING ONLY ON LEVEL 64", verb, text);
        return;
    }
    if (!escapes) {
        file_control(ESCAPE_FILE, CIO_RETURN);
        escapes = file_open(ESCAPE_FILE, SMALL_BUFFER);
    }
    print(escapes, "%s%s", text, place_in(".)", text[length - 1]) < 0 ? "." : "");
}

static void obey_exec(void) {
    const Names *names = &command.names[0];
    const Value *values = &command.values[KEY_VALUES];
    Unit unit;
    if (executing()) {
        fail("EXEC CANNOT BE USED INSIDE AN EXECUTED MEMBER");
    } else if (names->kind != ONE_NAME || names->negated) {
        fail("EXEC TAKES A SINGLE MEMBER");
    } else if (locate_unit(names->place, names->text, true, &unit) && check_ssf(&unit)) {
        identify_unit(&unit);
        tolerated = error_count;
        load_unit(&unit, begin_exec(values->items, values->count));
    }
}

enum { ANY = SL | CU | LM | SM };
enum { IN_LIB = 1 << LIB, LIBRARIES = 2 * IN_LIB - 1 };
enum { FILES = LIBRARIES | 1 << INFILE, CARDS = FILES | 1 << COMFILE };

static const Verb verbs[] = {
    {"COMM", ANY, 0, 0, 0, "", FREE_TEXT, obey_comm},
    {"EJECT", ANY, 0, 0, 0, "", NOT_ECHOED, obey_eject},
    {"ESCAPE", ANY, 0, 0, 0, "", FREE_TEXT, obey_escape},
    {"EXEC", SL | CU | LM, 1, 1, LIBRARIES, "VALUES", 0, obey_exec},
    {"QUIT", ANY, 0, 0, 0, "", ALWAYS_OBEYED, obey_quit},
    {"STATUS", ANY, 0, 0, 0, "EVEN ONLY RESET", ALWAYS_OBEYED, obey_status},
    {"TITLE", ANY, 0, 0, 0, "", FREE_TEXT | NOT_ECHOED, obey_title},

    {"CODE", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE KEY", 0, obey_code},
    {"COMPARE", SL, 2, 2, LIBRARIES, "FROM TO LIMIT", 0, obey_compare},
    {"CRLIST", SL, 2, 2, LIBRARIES, "FROM TO NUMBER REPLACE", 0, obey_crlist},
    {"DECODE", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE KEY", 0, obey_decode},
    {"DELETE", SL | CU | LM, 1, 1, IN_LIB, "FROM TO", 0, obey_delete},
    {"EDIT", SL, 0, 1, LIBRARIES, "FROM TO NEW", HAS_REQUESTS, obey_edit},
    {"INDENT", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE CM IN LM", 0, obey_indent},
    {"LIST", SL | CU | LM, 1, 1, FILES, "FROM TO SIZE", 0, obey_list},
    {"LOWER", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE", 0, obey_lower},
    {"MOVE", SL, 1, 1, CARDS,
     "FROM TO NEW REPLACE TYPE NUMBER END INFORM OUTFORM CHECK ENDCHAR CONTCHAR FORMAT", 0,
     obey_move},
    {"PRINT", SL, 1, 1, FILES, "FROM TO COPIES NTAB", 0, obey_print},
    {"PUNCH", SL, 1, 1, FILES, "FROM TO TYPE ENDCHAR", 0, obey_punch},
    {"RENAME", SL | LM, 1, 2, IN_LIB, "FROM TO NEW", 0, obey_rename},
    {"RENUMBER", SL, 1, 1, IN_LIB, "FROM TO NUMBER", 0, obey_renumber},
    {"SORT", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE ASC DESC SORTKEY NUMBER", 0, obey_sort},
    {"UPDATE", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE TYPE NUMBER END ENDCHAR CONTCHAR FORMAT",
     HAS_DATA, obey_update},
    {"UPPER", SL, 1, 1, LIBRARIES, "FROM TO NEW REPLACE", 0, obey_upper},

    {"MOVE", CU, 1, 1, CARDS, "FROM TO REPLACE END", 0, obey_move_binary},
    {"MOVE", LM, 1, 1, CARDS, "FROM TO NEW REPLACE END", 0, obey_move_binary},
    {"PUNCH", CU | LM, 1, 1, LIBRARIES, "FROM TO", 0, obey_punch_binary},

    {"DELETE", SM, 0, 0, 0, "SM", 0, obey_delete_sm},
    {"INIT", SM, 0, 0, 0, "SM STN ESSTE REPLACE", 0, obey_init_sm},
    {"LIST", SM, 0, 1, 0, "INFILE DIR SM LKU DETAILED", 0, obey_list_sm},
    {"LOAD", SM, 0, 0, 0, "SM DEBUG REPLACE", 0, obey_load_sm},
    {"MOVE", SM, 0, 0, 0, "INFILE SM REPLACE", 0, obey_move_sm},
    {"UNLOAD", SM, 0, 0, 0, "SM SMLIB", 0, obey_load_sm},
    {NULL, 0, 0, 0, 0, NULL, 0, NULL}};

static void take_session(const Statement *call) {
    static const word types[] = {NAME("SL"), NAME("CU"), NAME("LM"), NAME("SM")};
    for (int i = 0; i < COUNT_OF(types) && call->count > 0; i++) {
        if (call->parameters[0].key == types[i] && !call->parameters[0].value_text) {
            session = 1 << i;
            session_name = types[i];
        }
    }
    if (session == 0) {
        abort_step(" THE FIRST PARAMETER MUST BE SL, CU, LM OR SM.");
    }
}

/* Only libraries may share a file. */
static void check_distinct(word report_file) {
    word files[PLACES + 2];
    copy_words(files, place_files, PLACES);
    files[PLACES] = punch_name;
    files[PLACES + 1] = report_file;
    for (int i = INFILE; i < COUNT_OF(files); i++) {
        for (int other = 0; other < i && files[i] != 0; other++) {
            if (files[other] == files[i] && (other < OUTFILE || files[i] != NAME("OUTPUT"))) {
                abort_step(" FILE %N IS ASSIGNED TWICE.", files[i]);
            }
        }
    }
}

static void take_arguments(void) {
    word report_file = NAME("OUTPUT");
    word ascii = 0;
    Keyword keywords[PLACES + 3] = {
        [PLACES] = {NAME("L"), KEYWORD_FILE, &report_file, NAME("OUTPUT")},
        {NAME("PUNCH"), KEYWORD_FILE, &punch_name, NAME("PUNCH")},
        {NAME("ASCII"), KEYWORD_FLAG, &ascii, 1}};
    for (int place = 0; place < PLACES; place++) {
        word name = name_of(place_names[place]);
        keywords[place] = (Keyword){name, KEYWORD_FILE, &place_files[place], name};
    }
    place_files[COMFILE] = NAME("INPUT");
    punch_name = NAME("PUNCH");
    take_session(statement());
    const Parameter *wrong = match_keywords(keywords, COUNT_OF(keywords), 1);
    if (wrong) {
        abort_step(" ERROR IN LIBMNT ARGUMENT %s.", wrong->key_text);
    }
    if (!find_parameter(NAME("LIB")) && place_files[OUTFILE] == 0) {
        place_files[LIB] = NAME("LIB");
    }
    for (int place = 0; place < PLACES && !find_parameter(NAME("PUNCH")); place++) {
        if (place_files[place] == punch_name) {
            punch_name = 0; /* as when cards are read back with INFILE=PUNCH */
        }
    }
    if (place_files[COMFILE] == 0) {
        abort_step(" COMFILE CANNOT BE 0.");
    }
    if (place_files[COMFILE] != NAME("INPUT") && file_flags(place_files[COMFILE]) == 0) {
        abort_step(" COMFILE=%N IS MISSING.", place_files[COMFILE]);
    }
    check_distinct(report_file);
    ascii_files = ascii != 0;
    report_open(report_file, session_name);
}

static void obey_command(void) {
    int flags = command.verb ? command.verb->flags : 0;
    bool allowed = even || error_count <= tolerated || (flags & ALWAYS_OBEYED);
    even = false;
    if (!failed && allowed) {
        command.verb->obey();
        settle_changes();
        return;
    }
    if (!failed) {
        report("    NOT EXECUTED, BECAUSE OF AN EARLIER ERROR");
    }
    if ((flags & HAS_REQUESTS) && !cards_are_typed()) {
        skip_requests();
    }
}

int main(void) {
    paged_start();
    take_arguments();
    open_places();
    cards_open(place_files[COMFILE]);
    while (!quitting) {
        if (cards_are_typed()) {
            error_count = 0; /* the user has seen them */
        }
        if (read_command(verbs)) {
            obey_command();
        } else if (executing()) {
            end_exec();
            tolerated = 0;
        } else {
            break;
        }
    }
    cards_close();
    close_places();
    paged_finish();
    if (error_count > 0) {
        file_return(escapes);
        abort_step(" %d ERROR%s IN LIBMNT.", error_count, error_count == 1 ? "" : "S");
    }
    message(" LIBMNT COMPLETE.");
    if (escapes) {
        word request[STATEMENT_WORDS] = {ESCAPE_FILE};
        file_rewind(escapes);
        system_call(NAME("TCS"), TCS_BEGIN << 6, request);
    }
    return 0;
}
