#include "emu/bridge/apply_set.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/command.h"

#include <stdlib.h>
#include <string.h>

enum { LISTING, NEW_LIBRARY, SPOOLS };

#define WRITE_OUT(file) TAPE_OUT("OUT") "REWIND(" file ")\nCOPYEI(" file ",OUT)\nRETURN(OUT)\n"

int copy_library(LibraryCommand *command, LibraryInput input, FILE *library) {
    Problem problem;
    FILE *report = spool_create(&problem);
    int status = report ? run_library_job(&command->session, input, WRITE_OUT("LIB"), "", report,
                                          (FILE *[]){library, NULL}, &problem)
                        : STATUS_USAGE;
    status = status == STATUS_OK ? tell_gathered(command, input, report)
                                 : tell_failure(command, input, status, &problem);
    if (report) {
        fclose(report);
    }
    return status;
}

/* The listing has only errors and warnings, under page titles. Column 1 is the carriage control. */
static bool tell_listing(FILE *listing, Application application) {
    char *text = NULL;
    size_t size = 0;
    bool has_lines = false;
    FILE *stream = open_memstream(&text, &size);
    TextWriter writer;
    text_writer_start(&writer, stream, CODE_DISPLAY);
    tape_scan(listing, &(TapeScan){.sink = &writer.sink});
    fclose(stream);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        const char *start = line + (*line != '\0');
        start += strspn(start, " ");
        if (*line != '1' && *line != '~' && *start != '\0') {
            tell("%s: %s", application.name, start);
            has_lines = true;
        }
    }
    free(text);
    return has_lines;
}

static void write_call(Application application, char *call, size_t size) {
    const char *mode = application.ascii ? ",ASCII" : "";
    if (application.is_update) {
        snprintf(call, size, "UPDATE(I=INPUTS,N=NEW,C=0,F,O=LIST,L=1%s%s)", mode,
                 application.is_sequential ? ",W" : "");
    } else {
        snprintf(call, size, "MODIFY(P=%s,I=INPUTS,N=NEW,C=0,F,L=LIST,LO=E%s)",
                 application.is_creation ? "0" : "OLDPL", mode);
    }
}

int apply_set(LibraryCommand *command, Application application, FILE *set, FILE **library) {
    FILE *spools[SPOOLS + 1];
    Problem cause;
    char call[81];
    char job[512];
    if (!spools_create(spools, SPOOLS, &cause)) {
        return command_refuse(cause.text);
    }
    write_call(application, call, sizeof call);
    snprintf(job, sizeof job,
             "APPLY.\n%s" TAPE_IN("SET")
                 TAPE_OUT("LIST") "SETPREP(SET,INPUTS)\n%s\n"
                                  "RETURN(LIST)\n" WRITE_OUT("NEW") "EXIT.\nRETURN(LIST)\n",
             application.is_creation ? "" : TAPE_IN("OLDPL"), call);
    FILE *tapes[] = {*library, set, spools[LISTING], spools[NEW_LIBRARY], NULL};
    int status = session_run(&command->session, job, tapes + application.is_creation, &cause);
    bool is_listed = status <= STATUS_ABORTED && tell_listing(spools[LISTING], application);
    if (status == STATUS_OK) {
        FILE *old = *library;
        *library = spools[NEW_LIBRARY];
        spools[NEW_LIBRARY] = old;
    } else if (tells_of_damage(&cause)) {
        tell_failure(command, (LibraryInput){.salvage = command->salvage}, status, &cause);
    } else { /* the cause repeats the first errors of the listing */
        tell("%s: %s", application.name,
             is_listed ? command->session.last_message.text : cause.text);
    }
    spools_close(spools);
    return status;
}
