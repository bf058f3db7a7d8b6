#include "nos-support/kernel/queues/printer.h"

#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* The driver takes whole lines. A full buffer with no line's end is printed as it is. */
static int whole_lines(const word *words, int count) {
    int whole = count;
    while (whole > 0 && (words[whole - 1] & 07777) != 0) {
        whole--;
    }
    return whole > 0 ? whole : count;
}

static void print_file(File *file) {
    static word words[PRINT_WORDS];
    int count = 0;
    file_set_position(file, 0);
    for (Mark mark = MARK_NONE; mark < MARK_EOI;) {
        Buffer buffer;
        buffer_over(&buffer, words, PRINT_WORDS, count);
        mark = file_read(file, &buffer, ALL_PRUS);
        count = buffer_used(&buffer);
        int ready = mark == MARK_NONE ? whole_lines(words, count) : count;
        if (ready > 0) {
            drive(PRINTER, PRINT_LINES, words, (word)ready, 0);
        }
        count -= ready;
        copy_words(words, words + ready, count);
        jobs_advanced = true;
    }
}

void printer_task(int unused) {
    (void)unused;
    for (;;) {
        Spooled *job = spool_take(&output_queue);
        log_line("PRINT %N %N", job->id, job->name);
        print_file(&job->file);
        print_file(&job->dayfile);
        log_line("END %N %s", job->id, job->failed ? "ABORT" : "OK");
        spool_free(job);
        report_if_idle();
    }
}
