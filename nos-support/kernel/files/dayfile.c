#include "nos-support/kernel/files/dayfile.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/screen.h"
#include "nos-support/kernel/terminals/terminal.h"
#include "nos-support/lib/text.h"

/* About 50,000 messages. Without a limit, a looping job could take the urgent tracks. */
enum { MOST_PRUS = 30 * TRACK_SECTORS };

void dayfile_begin(Job *job) {
    file_create(&job->dayfile, true);
    writer_begin(&job->dayfile_writer, &job->dayfile);
    job->cause_count = 0;
}

void dayfile_line(Job *job, const Message *message) {
    word line[MESSAGE_WORDS + 1];
    line[0] = clock_time(); /* its leading blank is the carriage control */
    copy_words(line + 1, message->text, MESSAGE_WORDS);
    screen_dayfile_line(job->attributes[JOB_NAME], message);
    writer_put(&job->dayfile_writer, line, terminate_line(line, 10 + message->length));
    if (job->dayfile.length > MOST_PRUS && job->order != ORDER_KILL) {
        job->order = ORDER_KILL;
        fail_step(job, " MESSAGE LIMIT.");
    }
}

void dayfile_message(Job *job, const Message *message) {
    job->causes[job->cause_count++ % CAUSE_LINES] = *message;
    if (job->terminal) {
        terminal_message(job->terminal, message);
    }
    dayfile_line(job, message);
}

void fail_step(Job *job, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    job->step = STEP_ABORTED;
    dayfile_message(job, &message);
}

int dayfile_copy(Job *job, File *to) {
    File written = job->dayfile;
    Writer *rest = &job->dayfile_writer;
    file_set_position(&written, 0);
    int error = file_copy(&written, to, ALL_PRUS);
    return error ? error : file_write_words(to, rest->words, rest->count, MARK_EOR);
}
