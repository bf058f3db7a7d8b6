#include "nos-support/kernel/queues/printer.h"

#include "nos-support/kernel/monitor/driver.h"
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

/* Returns false if it stopped after `limit`. */
static bool print_file(File *file, Limit limit) {
    static word words[PRINT_WORDS];
    int count = 0;
    file_set_position(file, 0);
    for (Mark mark = MARK_NONE; mark < MARK_EOI;) {
        Buffer buffer;
        if (exceeds(file->position, limit)) {
            return false;
        }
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
    return true;
}

/* A job cannot write more than that on OUTPUT, but it can rename or route a longer file. */
static void report_cut(Spooled *job) {
    Message message;
    job->failed = true;
    limit_message(LIMIT_OUTPUT, &message);
    log_line("CAUSE %N %L", job->id, message.text, message.length);
    drive(PRINTER, PRINT_LINES, message.text, (word)terminate_line(message.text, message.length),
          0);
}

void printer_task(int unused) {
    (void)unused;
    for (;;) {
        Spooled *job = spool_take(&output_queue);
        log_line("PRINT %N %N", job->id, job->name);
        if (!print_file(&job->file, LIMIT_OUTPUT)) {
            report_cut(job);
        }
        print_file(&job->dayfile, NO_LIMIT);
        log_line("END %N %s", job->id, job->failed ? "ABORT" : "OK");
        spool_free(job);
        report_if_idle();
    }
}
