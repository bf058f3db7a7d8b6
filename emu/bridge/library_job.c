#include "emu/bridge/library_job.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/command.h"

#include <stdlib.h>

enum { MOST_TAPES = 8, HARM_BITS = 4 };

/* Writes the library's records to the tape, and GATHER's cards to the job. */
static void send_library(LibraryInput input, FILE *tape, FILE *job) {
    const Library *library = input.library;
    TapeWriter writer;
    tape_writer_start(&writer, tape);
    if (library && !library->is_update) {
        fprintf(job, "DECKS %zu\n", library->deck_records);
    }
    fputs(input.salvage && library ? "SALVAGE\n" : "", job);
    for (size_t i = library ? library->first : 0; library && i < library->end; i++) {
        const Record *record = &input.contents->records[i];
        if (record->role != ROLE_RAW && record->role != ROLE_END_OF_FILE) {
            record_send(input.contents, record, &writer.sink);
        }
        if (record->harm & HARM_DAMAGED) {
            fprintf(job, "HARM %zu\n", (i - library->first) << HARM_BITS | record->harm);
        }
    }
    tape_writer_finish(&writer);
}

int run_library_job(Session *session, LibraryInput input, const char *statements, const char *cards,
                    FILE *report, FILE *const *tapes, Problem *cause) {
    FILE *all[MOST_TAPES + 3] = {spool_create(cause), report};
    char *text = NULL;
    size_t size = 0;
    FILE *job = all[0] ? open_memstream(&text, &size) : NULL;
    int status = STATUS_USAGE;
    for (int i = 0; i < MOST_TAPES && tapes[i]; i++) {
        all[i + 2] = tapes[i];
    }
    if (job) {
        fprintf(job,
                "LIBRARY.\n" TAPE_IN("LIB") TAPE_OUT("REPORT") "GATHER(LIB,REPORT)\n"
                                                               "RETURN(REPORT)\n%s~eor\n",
                statements);
        send_library(input, all[0], job);
        fprintf(job, "~eor\n%s", cards);
        fclose(job);
        status = spool_rewind(all[0], cause) ? session_run(session, text, all, cause) : status;
    }
    if (all[0]) {
        fclose(all[0]);
    }
    free(text);
    return status;
}

int read_library(Session *session, LibraryInput input, FILE *report, FILE *history,
                 Problem *cause) {
    return run_library_job(session, input, TAPE_OUT("OUT") "HISTORY(LIB,OUT)\nRETURN(OUT)\n", "",
                           report, (FILE *[]){history, NULL}, cause);
}
