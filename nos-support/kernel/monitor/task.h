/* The CPU monitor. The executive is a set of tasks, each with its own stack. A task runs until it
 * waits, so shared tables need a lock only across a wait. A job's task lends the CPU to the job's
 * program by exchange jump, and only while no other task has system work to do. */
#ifndef NOS_KERNEL_MONITOR_TASK_H
#define NOS_KERNEL_MONITOR_TASK_H

#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/lib/dialect.h"

extern volatile word low_core[] __asm__("LOWCORE");

/* As fill_words with zero, four times as fast. */
void clear_words(word *words, int count) __asm__("CLEAR");

enum { BEAT_MS = 100 };

/* Words of an exchange package; the named fields are bits 53-36. */
enum { PACKAGE_P, PACKAGE_RA, PACKAGE_FL, PACKAGE_EM, PACKAGE_MA = 6, PACKAGE_WORDS = 16 };

typedef struct Context {
    word *stack;
    void (*resume)(void);
} Context;

typedef struct Task Task;
struct Task {
    Context context;
    Task *next;
    void (*body)(int);
    int argument;
    void *client;  /* the job that it is working for, or NULL */
    int cpu_ms;    /* its own and its program's */
    int slice_end; /* the cpu_ms at which other programs get their turn */
    word *stack;   /* its lowest word, which stays zero */
};

typedef struct Queue {
    Task *first;
    Task *last;
} Queue;

/* Taken in the order of asking. */
typedef struct Lock {
    bool held;
    Queue waiting;
} Lock;

/* Woken every BEAT_MS, when the multiplexer driver has news, when the operator has typed, and when
 * the operator's PP program has a request. */
extern Queue beat;
extern Queue mux_news;
extern Queue console_news;
extern Queue pp_news;

/* Woken when a PP has stored its reply to the equipment's request. */
extern Queue replies[EQUIPMENT_COUNT];

/* Makes the caller a task. It stays on the compiler's stack. */
void tasks_begin(void);

/* `body` never returns. The stack must be zero. */
void task_start(Task *task, word *stack, int stack_words, void (*body)(int), int argument);

Task *this_task(void);

void wait_on(Queue *queue);
void wake_first(Queue *queue);
void wake_all(Queue *queue);
void give_way(void); /* to the tasks that are ready now */
void wait_forever(void);
void lock(Lock *held);
void unlock(Lock *held);

/* Returns when it is this task's turn to run its program. */
void await_cpu(void);

/* Runs the program until it makes a request, stops or is interrupted. */
void run_program(word *package, const word *memory, int field_length);

int package_field(const word *package, int index);
void set_package_field(word *package, int index, int value);

static inline int now_ms(void) {
    return (int)(low_core[LOW_CLOCK] & 0777777777777);
}

#endif
