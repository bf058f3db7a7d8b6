#include "nos-support/kernel/services/session.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/kernel/requests/teletype.h"
#include "nos-support/kernel/steps/lifetime.h"
#include "nos-support/kernel/steps/step.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/kernel/storage/guests.h"
#include "nos-support/kernel/terminals/terminal.h"
#include "nos-support/lib/text.h"

enum { LOGIN_TRIES = 4 };

static void say(Job *job, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    terminal_message(job->terminal, &message);
}

/* Returns false if the line was lost. An interrupt just asks again. */
static bool ask(Job *job, const char *prompt, Echo echo) {
    while (job->order != ORDER_KILL) {
        job->order = ORDER_NONE;
        terminal_fresh_line(job->terminal);
        terminal_print(job->terminal, prompt);
        if (terminal_read(job->terminal, echo)) {
            return true;
        }
    }
    return false;
}

/* What is too long for a name gives one that nobody has. */
static word typed_name(const Terminal *terminal) {
    word name = name_of(terminal_typed(terminal));
    return terminal->typed_length > 7 ? NAME("*") : name;
}

/* An ordinary account called GUEST keeps its password and its files. */
static bool admit_guest(Job *job) {
    Entry account;
    lock(&catalog_lock);
    bool open = guests_welcome && account_find(NAME("GUEST"), &account) == FILE_ILLEGAL_USER;
    unlock(&catalog_lock);
    word user = open ? guest_arrive(job->terminal->line) : 0;
    if (user != 0) {
        job->attributes[JOB_USER] = user;
        say(job, PACKED("YOU ARE %N. YOUR FILES AND JOBS LAST UNTIL YOU LOG OUT."), user);
    }
    return user != 0;
}

static void dismiss_guest(const Job *session) {
    for (Job *job = jobs; job < jobs + BATCH_POINTS; job++) {
        if (job->family == session->id) {
            job_order(job, ORDER_KILL);
        }
    }
    for (Spooled *queued = input_queue.first; queued; queued = queued->next) {
        if (queued->family == session->id) {
            queued->damage = PACKED(" THE GUEST HAS LOGGED OUT.");
        }
    }
    guest_leave(session->terminal->line);
}

static bool log_in(Job *job) {
    say(job, "%N%N", clock_date(), clock_time());
    say(job, PACKED("CDC 6600, NOS 1 SUBSET."));
    if (guests_welcome) {
        say(job, PACKED("VISITORS, LOG IN AS GUEST."));
    }
    for (int tries = 0; tries < LOGIN_TRIES; tries++) {
        if (!ask(job, "USER NUMBER: ", ECHO_ALL)) {
            return false;
        }
        word user = typed_name(job->terminal);
        if (user == NAME("GUEST") && admit_guest(job)) {
            return true;
        }
        if (!ask(job, "PASSWORD: ", ECHO_NONE)) {
            return false;
        }
        word password = typed_name(job->terminal);
        lock(&catalog_lock);
        int code = account_check(user, password);
        unlock(&catalog_lock);
        if (code == FILE_OK) {
            job->attributes[JOB_USER] = user;
            return true;
        }
        say(job, tries + 1 < LOGIN_TRIES ? PACKED("IMPROPER LOG IN, TRY AGAIN.")
                                         : PACKED("ILLEGAL TERMINAL."));
    }
    return false;
}

static void run_command(Job *job, const char *command) {
    if (job->dayfile_full) {
        file_empty(&job->dayfile);
        dayfile_begin(job);
    }
    job->steps = 0;
    job->offspring = 0;
    compose(&job->control.next, "%s", command);
    statement_terminate(&job->control.next);
    job->control.has_next = true;
    run_steps(job);
}

/* Collects numbered lines for MERGE until something else is typed. Returns false if an order came
 * instead. */
static bool take_numbered_lines(Job *job) {
    Terminal *terminal = job->terminal;
    LocalFile *lines = local_replace(job, NAME("ZZZZNUM"));
    Writer writer;
    bool more = true;
    if (!lines) {
        return false;
    }
    writer_begin(&writer, &lines->file);
    while (more && is_digit(*terminal_typed(terminal))) {
        word line[LINE_WORDS];
        int count = 0;
        const word *typed = teletype_typed_line(job, &count);
        copy_words(line, typed, count);
        writer_put(&writer, line, count);
        more = terminal_read(terminal, ECHO_STATEMENT);
    }
    writer_end(&writer, MARK_EOR);
    file_set_position(&lines->file, 0);
    job->order = job->order == ORDER_KILL ? ORDER_KILL : ORDER_NONE;
    if (writer.error) {
        say(job, PACKED(" TRACK LIMIT - THE LINES WERE NOT KEPT."));
    }
    return more;
}

static bool is_farewell(const char *command) {
    Message statement;
    compose(&statement, "%s", command);
    word name = statement_parse(&statement)->name;
    return name == NAME("BYE") || name == NAME("GOODBYE") || name == NAME("LOGOUT");
}

static void serve_commands(Job *job) {
    Terminal *terminal = job->terminal;
    while (ask(job, job->attributes[JOB_SUBSYSTEM] == SUBSYSTEM_BATCH ? "/" : "READY.\n",
               ECHO_STATEMENT)) {
        bool numbered = is_digit(*terminal_typed(terminal));
        bool has_command = !numbered || take_numbered_lines(job);
        if (numbered) {
            run_command(job, "$MERGE.");
        }
        if (has_command && is_farewell(terminal_typed(terminal))) {
            return;
        }
        if (has_command && terminal->typed_length > 10 * STATEMENT_WORDS) {
            say(job, PACKED(" A STATEMENT HAS AT MOST 80 CHARACTERS."));
        } else if (has_command && *after_blanks(terminal_typed(terminal)) != '\0') {
            terminal_fit_typed(terminal);
            run_command(job, terminal_typed(terminal));
        }
    }
}

static bool begin_session(Job *job) {
    static int sessions;
    int line = job->terminal->line;
    job_begin(job, job_id('T', ++sessions), ORIGIN_TERMINAL);
    job->attributes[JOB_USER] = 0;
    if (!log_in(job)) {
        return false;
    }
    log_line(PACKED("LOGIN %N %D"), job->id, line);
    say(job, "TERMINAL: %d, TTY", line);
    say(job, PACKED("TYPE HELP FOR HELP."));
    return true;
}

static void end_session(Job *job, bool admitted, bool guest) {
    job_release(job);
    file_empty(&job->dayfile);
    if (guest) {
        dismiss_guest(job);
    }
    if (admitted) {
        say(job, PACKED("%-7N LOG OFF %N"), job->attributes[JOB_USER], clock_time());
    }
    terminal_hang_up(job->terminal);
    if (admitted) {
        log_line(PACKED("LOGOUT %N %D"), job->id, job->terminal->line);
        report_if_idle();
    }
    job->active = false;
}

void session_task(int line) {
    Terminal *terminal = &terminals[line];
    Job *job = &jobs[BATCH_POINTS + line];
    terminal->line = line;
    terminal->job = job;
    job->terminal = terminal;
    for (;;) {
        terminal_await_call(terminal);
        bool admitted = begin_session(job);
        bool guest = is_guest(job->attributes[JOB_USER]);
        if (admitted) {
            serve_commands(job);
        }
        end_session(job, admitted, guest);
    }
}
