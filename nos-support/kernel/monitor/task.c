#include "nos-support/kernel/monitor/task.h"

void exchange(word *package) __asm__("EXCHANGE");
void switch_context(Context *from, const Context *to) __asm__("SWITCH");
void halt(void) __asm__("HALT");
void task_entry(void) __asm__("TASKGO");

enum { SLICE_MS = 20 };

Queue beat;
Queue mux_news;
Queue console_news;
Queue pp_news;
Queue replies[EQUIPMENT_COUNT];

static Queue ready;     /* with system work to do */
static Queue computing; /* wanting to run a program */
static Task first_task;
static Task *current;
static int charged_until;
static int next_beat;
static word idle_package[PACKAGE_WORDS];

static inline void append(Queue *queue, Task *task) {
    task->next = NULL;
    if (queue->first) {
        queue->last->next = task;
    } else {
        queue->first = task;
    }
    queue->last = task;
}

static void prepend(Queue *queue, Task *task) {
    task->next = queue->first;
    if (!queue->first) {
        queue->last = task;
    }
    queue->first = task;
}

static Task *take_first(Queue *queue) {
    Task *task = queue->first;
    queue->first = task->next;
    return task;
}

void wake_first(Queue *queue) {
    if (queue->first) {
        append(&ready, take_first(queue));
    }
}

void wake_all(Queue *queue) {
    while (queue->first) {
        append(&ready, take_first(queue));
    }
}

static inline word reply_of(Equipment equipment) {
    return low_core[LOW_REQUESTS + REQUEST_WORDS * (int)equipment + REQUEST_REPLY];
}

static void attend_to_the_rest(void) {
    for (int equipment = DISK + 1; equipment < EQUIPMENT_COUNT; equipment++) {
        if (reply_of((Equipment)equipment)) {
            wake_all(&replies[equipment]);
        }
    }
    if (low_core[LOW_MUX_NEWS]) {
        wake_all(&mux_news);
    }
    if (low_core[LOW_TYPED]) {
        wake_all(&console_news);
    }
    if (low_core[LOW_PP_OUTPUT] >> 48) {
        wake_all(&pp_news);
    }
}

/* The flag is cleared first, so whatever a PP does meanwhile raises it again. Most calls are for
 * the disk or the clock, and branches are slow, so one test covers everything else. */
static void attend(void) {
    low_core[LOW_ATTENTION] = 0;
    if (reply_of(DISK) >> 48) {
        wake_all(&replies[DISK]);
    }
    word replied = reply_of(PRINTER) | reply_of(LOG_PRINTER) | reply_of(BATCH_READER) |
                   reply_of(OPERATOR_READER) | reply_of(TAPE) | reply_of(MULTIPLEXER) |
                   low_core[LOW_PP_OUTPUT];
    if (rarely(replied >> 48 | ((low_core[LOW_MUX_NEWS] | low_core[LOW_TYPED]) & 07777))) {
        attend_to_the_rest();
    }
    if (rarely(now_ms() >= next_beat)) {
        next_beat = (now_ms() / BEAT_MS + 1) * BEAT_MS; /* MTR calls at each multiple */
        wake_all(&beat);
    }
}

static inline void charge(void) {
    int now = now_ms();
    current->cpu_ms += now - charged_until;
    charged_until = now;
}

static inline void check_stack(void) {
    if (rarely(current->stack[0] != 0)) {
        halt(); /* it has overflowed, and no table can be trusted */
    }
}

static void dispatch(void) {
    check_stack();
    charge();
    for (;;) {
        if (low_core[LOW_ATTENTION]) {
            attend();
        }
        if (ready.first || computing.first) {
            break;
        }
        exchange(idle_package);
        charged_until = now_ms();
    }
    Task *previous = current;
    current = take_first(ready.first ? &ready : &computing);
    if (current != previous) {
        switch_context(&previous->context, &current->context);
    }
}

Task *this_task(void) {
    return current;
}

void wait_on(Queue *queue) {
    append(queue, current);
    dispatch();
}

void give_way(void) {
    wait_on(&ready);
}

void wait_forever(void) {
    dispatch();
}

void lock(Lock *held) {
    if (held->held) {
        wait_on(&held->waiting); /* unlock hands it over */
    }
    held->held = true;
}

void unlock(Lock *held) {
    if (held->waiting.first) {
        append(&ready, take_first(&held->waiting));
    } else {
        held->held = false;
    }
}

/* A program keeps the head of the queue until its slice is used, so one that mostly waits for
 * devices or a terminal is served at once. */
void await_cpu(void) {
    if (low_core[LOW_ATTENTION]) {
        attend();
    }
    if (current->cpu_ms >= current->slice_end) {
        current->slice_end = current->cpu_ms + SLICE_MS;
        if (computing.first) {
            wait_on(&computing);
            return;
        }
    }
    if (ready.first) {
        prepend(&computing, current);
        dispatch();
    }
}

int package_field(const word *package, int index) {
    return (int)(package[index] >> 36 & 0777777);
}

void set_package_field(word *package, int index, int value) {
    package[index] = (package[index] & 0777777777777) | (word)value << 36;
}

void run_program(word *package, const word *memory, int field_length) {
    check_stack();
    set_package_field(package, PACKAGE_RA, (int)(word)memory);
    set_package_field(package, PACKAGE_FL, field_length);
    set_package_field(package, PACKAGE_MA, (int)(word)package);
    low_core[LOW_RUNNING] = (word)memory;
    exchange(package);
    low_core[LOW_RUNNING] = 0;
    charge();
}

void task_entry(void) {
    current->body(current->argument);
    halt();
}

void task_start(Task *task, word *stack, int stack_words, void (*body)(int), int argument) {
    task->body = body;
    task->argument = argument;
    task->stack = stack;
    task->context.stack = stack + stack_words;
    task->context.resume = task_entry;
    append(&ready, task);
}

void tasks_begin(void) {
    current = &first_task; /* whose `stack` is word 0, so that nothing seems to overflow */
    set_package_field(idle_package, PACKAGE_P, LOW_IDLE);
    set_package_field(idle_package, PACKAGE_FL, LOW_REQUESTS);
    set_package_field(idle_package, PACKAGE_MA, (int)(word)idle_package);
}
