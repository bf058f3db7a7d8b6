/* The system runs this in place of a statement that names no program. At a terminal it answers what
 * a newcomer from another system is likely to try. In a batch job it always aborts. */
#include "nos-support/lib/statement/unknown.h"
#include "nos-support/programs/commands/public.h"
#include "nos-support/programs/commands/system_texts.h"

typedef struct Habit {
    const char *names;
    const char *advice;
    const char *instead; /* a harmless statement to run, or NULL */
} Habit;

static const Habit habits[] = {
    {"DIR LS FILES", "CATLIST LISTS FILES. HELP LISTS THE OTHER STATEMENTS.", "$CATLIST."},
    {"GAMES PLAY DEMO", "THE PUBLIC LIBRARY HAS GAMES. SEE ALSO HELP.", "$CATLIST,UN=LIBRARY."},
    {"MAN INFO MENU H", "HELP EXPLAINS THE SYSTEM.", "$HELP."},
    {"QUIT LOGOFF Q END STOP", "BYE LOGS YOU OUT", NULL},
    {"CAT TYPE MORE PRINT", "LIST,F=FILE SHOWS A LOCAL FILE", NULL},
    {"RM DEL DELETE ERASE", "PURGE,FILE REMOVES A PERMANENT FILE", NULL},
    {"WHO WHOAMI PWD DATE TIME", "ENQUIRE DESCRIBES YOUR SESSION", NULL},
    {"VI VIM NANO EMACS ED", "NEW,FILE STARTS A FILE, AND FEDIT EDITS ONE", NULL}};

static bool answer_newcomer(word name) {
    char typed[12];
    const char *text = after_blanks(statement()->text);
    if (*text == '?') {
        run_next("$HELP,%s", after_blanks(text + 1 + (text[1] == ',')));
        return true;
    }
    format_text(typed, COUNT_OF(typed), "%N", name);
    for (const Habit *habit = habits; habit < habits + COUNT_OF(habits); habit++) {
        if (!has_word(habit->names, typed)) {
            continue;
        }
        if (!habit->instead) {
            abort_step(" HERE, %s. SEE HELP.", habit->advice);
        }
        tell_terminal(" HERE, %s", habit->advice);
        run_next("%s", habit->instead);
        return true;
    }
    if (name != 0 && is_public(name)) {
        abort_step(" %N IS IN THE PUBLIC LIBRARY. TYPE OLD,%N OR SEE HELP.", name, name);
    }
    return false;
}

int main(void) {
    word name = statement()->name;
    if (job_origin() != ORIGIN_TERMINAL || !answer_newcomer(name)) {
        abort_unknown_statement(name);
    }
    return 0;
}
