#include "nos-support/lib/cards/lines.h"

#include "nos-support/lib/cards/tables.h"

/* What the loop reads and updates, in the order that lines.cmp expects. */
typedef struct Loop {
    const word *end;
    word prefix;
    word stops;
    word width;
    word header;
    word *to;
    const word *last_start; /* no line is begun from here on */
} Loop;

#ifdef __CDC6600__
extern Loop line_loop __asm__("LINLOOP");

/* Returns the first line not taken. */
word *run_line_loop(word *from, word *to) __asm__("LINES");
#else
static Loop line_loop;

static word *run_line_loop(word *from, const word *to) {
    (void)to;
    return from;
}
#endif

void compress_line_run(File *from, LineRun *run) {
    if (run->to_end - run->to < LINE_RUN_ROOM || from->out == from->in) {
        return;
    }
    fill_card_tables();
    line_loop =
        (Loop){from->in, (word)run->prefix,          run->stops, (word)run->width, run->header,
               run->to,  run->to_end - LINE_RUN_ROOM};
    from->out = run_line_loop(from->out, run->to);
    run->to = line_loop.to;
    run->header = line_loop.header;
}
