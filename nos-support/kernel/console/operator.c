#include "nos-support/kernel/console/operator.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/operator_input.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/console/display.h"
#include "nos-support/kernel/jobs/pp_program.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/kernel/storage/guests.h"
#include "nos-support/lib/text.h"

enum { HEARTBEAT_SECONDS = 5 };

/* By control point number, id or name. */
static Job *named_job(word name) {
    for (int i = 0; jobs + i < jobs_end; i++) {
        Message number;
        Job *job = &jobs[i];
        compose(&number, "%d", i + 1);
        if (job->active && (name == chars_at(number.text, 0, number.length) || name == job->id ||
                            name == job->attributes[JOB_NAME])) {
            return job;
        }
    }
    return NULL;
}

/* Queued jobs are killed as they start, so each still gets its printout. */
static void shut_down(void) {
    shutting_down = true;
    pp_program_drop();
    for (Job *job = jobs; job < jobs_end; job++) {
        job_order(job, ORDER_KILL);
    }
    for (const Job *job = jobs; job < jobs_end; job++) {
        while (job->active || spooled_jobs() > 0) {
            wait_on(&beat);
        }
    }

    wait_on(&beat); /* for the terminals' last words */
    log_line("DOWN");
}

static const char *const illegal_entry = PACKED("ILLEGAL ENTRY. Z. LISTS THE DISPLAYS.");

/* A locked console only chooses displays. The operator's cards are still obeyed. */
static bool locked;

/* -1 unless the argument is a number. */
static int number_in(word argument, int base) {
    char text[11];
    unpack_text(text, COUNT_OF(text), &argument, name_length(argument), CODE_DISPLAY);
    return number_of(text, base);
}

static const char *end_job(word name, Order order) {
    Job *job = named_job(name);
    if (job) {
        job_order(job, order);
        return "";
    }
    bool is_pp = name == NAME("PP") || name == pp_program_name();
    return is_pp && pp_program_drop() ? "" : PACKED("NO SUCH JOB.");
}

static const char *set_limit(word name, word value) {
    Limit limit = limit_named(name);
    if (limit == NO_LIMIT || number_in(value, 10) < 0) {
        return PACKED("NO SUCH LIMIT OR VALUE. L. LISTS THE LIMITS.");
    }
    limits[limit].value = number_in(value, 10);
    return "";
}

static const char *set_switch(bool *setting, word argument) {
    if (argument != NAME("ON") && argument != NAME("OFF")) {
        return illegal_entry;
    }
    *setting = argument == NAME("ON");
    return "";
}

/* X.EYE(5) queues a job of the operator's that runs RUNPP(EYE,,5). */
static const char *start_pp_program(const Message *command) {
    static int started;
    Message call;
    word deck[1 + MESSAGE_WORDS];
    int column = 0;
    while (column < command->length && chars_at(command->text, column++, 1) != NAME(".")) {
    }
    call.length = append_text(call.text, 0, command->text, column, command->length - column);
    const Parsed *parsed = statement_parse(&call);
    if (parsed->name == 0 || parsed->count > 2) {
        return illegal_entry;
    }
    compose(&call, PACKED("RUNPP(%N,,%N%S%N)"), parsed->name,
            parsed->count > 0 ? parsed->arguments[0] : 0, parsed->count > 1 ? "," : "",
            parsed->count > 1 ? parsed->arguments[1] : 0);
    deck[0] = NAME("X.");
    int words = terminate_line(call.text, call.length);
    copy_words(deck + 1, call.text, words);
    word id = job_id('X', ++started);
    Spooled *spooled = spool_new(id, ORIGIN_SYSTEM, id);
    if (!spooled) {
        return PACKED("THE QUEUES ARE FULL.");
    }
    if (file_write_words(&spooled->file, deck, 1 + words, MARK_EOR) != 0) {
        spooled->damage = PACKED(" TRACK LIMIT.");
    }
    spool_put(&input_queue, spooled);
    return "";
}

/* One letter is for the left screen, and two are for both. */
static bool choose_displays(word name) {
    int left = (int)(name >> 54);
    int right = (int)(name >> 48 & 077);
    if (name_length(name) > 2 || !display_exists(left) || (right != 0 && !display_exists(right))) {
        return false;
    }
    display_choose(LEFT_SCREEN, left);
    if (right != 0) {
        display_choose(RIGHT_SCREEN, right);
    }
    return true;
}

static const char *obey_powerful(const Parsed *parsed, const Message *command) {
    word name = parsed->name;
    word first = parsed->count > 0 ? parsed->arguments[0] : 0;
    if (name == NAME("SHUTDOW")) {
        display_reply(PACKED("SHUTTING DOWN."));
        shut_down();
        display_reply(PACKED("SYSTEM DOWN."));
        wait_forever();
    }
    if ((name == NAME("DROP") || name == NAME("KILL")) && parsed->count == 1) {
        return end_job(first, name == NAME("DROP") ? ORDER_DROP : ORDER_KILL);
    }
    if (name == NAME("LIMIT") && parsed->count == 2) {
        return set_limit(first, parsed->arguments[1]);
    }
    if (name == NAME("GUEST")) {
        return set_switch(&guests_welcome, first);
    }
    if (name == NAME("LOCK")) {
        display_memory_from(0); /* elsewhere there are other people's files and passwords */
        return set_switch(&locked, parsed->count > 0 ? first : NAME("ON"));
    }
    if (name == NAME("C") && number_in(first, 8) >= 0) {
        display_memory_from(number_in(first, 8));
        choose_displays(name);
        return "";
    }
    return name == NAME("X") && parsed->count == 0 ? start_pp_program(command) : illegal_entry;
}

static const char *obey(const Message *command, bool typed) {
    if (command->length == 1 && chars_at(command->text, 0, 1) == NAME("*")) {
        return pp_program_toggle() ? "" : PACKED("NO PP PROGRAM WAITS FOR THE CONSOLE.");
    }
    const Parsed *parsed = statement_parse(command);
    if (parsed->count == 0 && choose_displays(parsed->name)) {
        return "";
    }
    if (typed && locked) {
        return PACKED("THE CONSOLE IS LOCKED. Z. LISTS THE DISPLAYS.");
    }
    return obey_powerful(parsed, command);
}

void command_task(int unused) {
    (void)unused;
    display_reply(PACKED("Z AND RETURN LISTS THE DISPLAYS."));
    for (;;) {
        Message command;
        bool typed = operator_next(&command);
        const char *reply = command.length > 0 ? obey(&command, typed) : "";
        if (typed || *reply) { /* the cards that follow deadstart leave the hint there */
            display_reply(reply);
        }
        display_refresh(true);
        compose(&command, reply);
        if (!typed && command.length > 0) {
            log_line(PACKED("REPLY %L"), command.text, command.length);
        }
    }
}

void keep_watch(void) {
    bool unreported = false;
    for (int second = 0;; second++) {
        bool advanced = jobs_advanced;
        jobs_advanced = false;
        low_core[LOW_PACKED_DATE] = clock_packed();
        display_refresh(advanced);
        unreported = unreported || advanced;
        if (unreported && second % HEARTBEAT_SECONDS == HEARTBEAT_SECONDS - 1) {
            unreported = false;
            log_line("BUSY");
        }
        for (int next = (now_ms() / 1000 + 1) * 1000; now_ms() < next;) {
            wait_on(&beat);
        }
    }
}
