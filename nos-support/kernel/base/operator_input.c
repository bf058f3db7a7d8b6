#include "nos-support/kernel/base/operator_input.h"

#include "nos-support/kernel/monitor/task.h"

static Lock post_lock;
static const Message *posted;
static Queue poster;

void operator_post(const Message *command) {
    lock(&post_lock);
    posted = command;
    wake_all(&console_news);
    wait_on(&poster);
    unlock(&post_lock);
}

bool operator_next(Message *command) {
    while (!posted && !low_core[LOW_TYPED]) {
        wait_on(&console_news);
    }
    if (posted) {
        *command = *posted;
        posted = NULL;
        wake_all(&poster);
        return false;
    }
    message_from_words(command, (const word *)&low_core[LOW_KEYS], KEY_WORDS);
    low_core[LOW_TYPED] = 0;
    return true;
}
