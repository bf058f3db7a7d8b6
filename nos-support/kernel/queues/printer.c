#include "nos-support/kernel/queues/printer.h"

#include "nos-support/kernel/monitor/driver.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

enum { OVERPRINT = 045 }; /* a + */

static bool ends_line(word text) {
    return (text & 07777) == 0;
}

/* The driver takes whole lines, and must be told if the last is to be overprinted, so a line waits
 * for the start of the next. What is no line is printed as it is, at a mark or when it fills the
 * buffer. */
static int words_to_print(const word *words, int count, Mark mark) {
    if (count == 0 || mark >= MARK_EOI || (mark != MARK_NONE && !ends_line(words[count - 1]))) {
        return count;
    }
    int whole = count - 1;
    while (whole > 0 && !ends_line(words[whole - 1])) {
        whole--;
    }
    return whole == 0 && count > PRINT_WORDS - PRU_WORDS ? count : whole;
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
        int ready = words_to_print(words, count, mark);
        if (ready > 0) {
            bool overprinted = ready < count && words[ready] >> 54 == OVERPRINT;
            drive(PRINTER, PRINT_LINES, words, (word)overprinted << 48 | (word)ready, 0);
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
    log_line(PACKED("CAUSE %N %L"), job->id, message.text, message.length);
    drive(PRINTER, PRINT_LINES, message.text, (word)terminate_line(message.text, message.length),
          0);
}

void printer_task(int unused) {
    (void)unused;
    for (;;) {
        Spooled *job = spool_take(&output_queue);
        log_line(PACKED("PRINT %N %N"), job->id, job->name);
        if (!print_file(&job->file, LIMIT_OUTPUT)) {
            report_cut(job);
        }
        print_file(&job->dayfile, NO_LIMIT);
        log_line(PACKED("END %N %S"), job->id, job->failed ? "ABORT" : "OK");
        spool_free(job);
        report_if_idle();
    }
}
