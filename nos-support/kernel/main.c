/* Deadstart's last stage: opens the user pack and starts the executive's tasks. */
#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/console/operator.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/jobs/pp_program.h"
#include "nos-support/kernel/queues/allowance.h"
#include "nos-support/kernel/queues/printer.h"
#include "nos-support/kernel/queues/reader.h"
#include "nos-support/kernel/requests/overlap.h"
#include "nos-support/kernel/services/batch.h"
#include "nos-support/kernel/services/session.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/kernel/storage/guests.h"
#include "nos-support/kernel/terminals/terminal.h"

/* The frames on the deepest chains of calls add up to about 20, 105, 165, 385 and 455 words. */
enum { SMALL_STACK = 30, USUAL_STACK = 130, LARGE_STACK = 190 };
enum { BATCH_STACK = 410, SESSION_STACK = 480 };

/* The tables that are made at deadstart follow the control points. */
static word *tables_end;

static void *take_table(int words) {
    word *table = tables_end;
    clear_words(table, words);
    tables_end += words;
    return table;
}

static void start_service(void (*body)(int), int argument, int stack_words) {
    Task *task = take_table(sizeof(Task) / sizeof(word));
    task_start(task, take_table(stack_words), stack_words, body, argument);
}

static void start_control_points(int count) {
    tables_end = (word *)jobs;
    take_table(count * (int)(sizeof(Job) / sizeof(word)));
    jobs_end = jobs + count;
    for (int i = 0; i < count; i++) {
        Job *job = &jobs[i];
        bool batch = i < BATCH_POINTS;
        int stack_words = batch ? BATCH_STACK : SESSION_STACK;
        task_start(&job->task, take_table(stack_words), stack_words,
                   batch ? batch_task : session_task, batch ? i : i - BATCH_POINTS);
    }
}

static void start_tasks(void) {
    bool time_sharing = low_core[LOW_MUX_NEWS] != 0;
    start_control_points(time_sharing ? CONTROL_POINTS : BATCH_POINTS);
    start_service(reader_task, BATCH_READER, LARGE_STACK);
    start_service(reader_task, OPERATOR_READER, LARGE_STACK);
    start_service(printer_task, 0, USUAL_STACK);
    start_service(overlap_task, 0, USUAL_STACK);
    start_service(overlap_task, 0, USUAL_STACK);
    start_service(command_task, 0, LARGE_STACK);
    start_service(pp_program_task, 0, USUAL_STACK);
    if (time_sharing) {
        terminals = take_table(TERMINAL_LINES * (int)(sizeof(Terminal) / sizeof(word)));
        start_service(multiplexer_task, 0, SMALL_STACK);
        start_service(line_watch_task, 0, SMALL_STACK);
    }
    memory_begin(tables_end);
}

static bool open_user_pack(void) {
    Message reason;
    bool blank = false;
    if (!catalog_begin(local_keep_chains, &blank, &reason)) {
        log_line(PACKED("REFUSED %L"), reason.text, reason.length);
        return false;
    }
    if (blank && account_add(DEFAULT_USER, DEFAULT_PASSWORD, false) != FILE_OK) {
        log_line(PACKED("REFUSED THE NEW USER PACK COULD NOT BE WRITTEN"));
        return false;
    }
    guests_forget();
    return true;
}

int main(void) {
    tasks_begin();
    clock_begin();
    packs_begin();
    files_begin(&job_file_watcher);
    if (!open_user_pack()) {
        wait_forever();
    }
    log_line("READY");
    start_tasks();
    keep_watch();
    return 0;
}
