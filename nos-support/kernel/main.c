/* Deadstart's last stage: opens the user pack and starts the executive's tasks. */
#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/console/operator.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/queues/cards.h"
#include "nos-support/kernel/queues/printer.h"
#include "nos-support/kernel/queues/reader.h"
#include "nos-support/kernel/requests/overlap.h"
#include "nos-support/kernel/services/batch.h"
#include "nos-support/kernel/services/session.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/kernel/terminals/terminal.h"

typedef struct Service {
    void (*body)(int);
    int argument;
} Service;

static const Service services[] = {
    {reader_task, BATCH_READER}, {reader_task, OPERATOR_READER},
    {printer_task, 0},           {multiplexer_task, 0},
    {line_watch_task, 0},        {command_task, 0},
    {overlap_task, 0},           {overlap_task, 0},
};

static bool open_user_pack(void) {
    Message reason;
    bool blank = false;
    if (!catalog_begin(local_keep_chains, &blank, &reason)) {
        log_line("REFUSED %L", reason.text, reason.length);
        return false;
    }
    if (blank && account_add(DEFAULT_USER, DEFAULT_PASSWORD, false) != FILE_OK) {
        log_line("REFUSED THE NEW USER PACK COULD NOT BE WRITTEN");
        return false;
    }
    return true;
}

int main(void) {
    static Task service_tasks[COUNT_OF(services)];
    tasks_begin();
    clock_begin();
    packs_begin();
    cards_begin();
    if (!open_user_pack()) {
        wait_forever();
    }
    log_line("READY");
    for (int i = 0; i < BATCH_POINTS; i++) {
        task_start(&jobs[i].task, batch_task, i);
    }
    for (int line = 0; line < TERMINAL_LINES; line++) {
        task_start(&jobs[BATCH_POINTS + line].task, session_task, line);
    }
    for (int i = 0; i < COUNT_OF(services); i++) {
        task_start(&service_tasks[i], services[i].body, services[i].argument);
    }
    keep_watch();
    return 0;
}
