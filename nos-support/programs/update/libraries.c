#include "nos-support/programs/update/libraries.h"

#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/merge.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"

bool creating;
bool old_is_sequential;
int first_new_identifier;

static UpdateLibrary old_library;
static UpdateLibrary merge_library;

void start_empty_library(void) {
    NameList names = {0};
    creating = true;
    if (options.sequential) {
        names_add(&names, 0); /* so that the cards need no renumbering */
    }
    int base = names_add(&names, YANK_DECK_NAME);
    start_directory_with(&names, base);
    yank_deck->flags = DECK_KIND_KNOWN | DECK_SURVEYED;
}

static void open_library(UpdateLibrary *library, word name) {
    if (name == 0) {
        report_fatal("A CORRECTION RUN NEEDS AN OLD LIBRARY");
    }
    rewind_if_asked(name, REWIND_OLD);
    const char *problem = library_open(library, name, main_reader());
    if (problem != NULL) {
        if (library->file != NULL) {
            quote(NULL, 0); /* the card that called for the library is not at fault */
        }
        report_fatal("LIBRARY %N %s", name, problem);
    }
    if (options.character_set != 0) {
        library->sixty_three = options.character_set == 3;
    }
    if (library->checksum_differs) {
        message(" CHECKSUM OF %N DIFFERS - WRITTEN ELSEWHERE, OR ALTERED.", name);
    }
}

static void release_deck_list(UpdateLibrary *library) {
    names_release(&library->decks);
    release(library->spans);
    library->spans = NULL;
}

/* Works from the end, and gives the list's memory back on the way, for the decks to use. */
static void take_deck_list(UpdateLibrary *library) {
    enum { RELEASED_AT_ONCE = 64 };
    for (int i = library->decks.count - 1; i > 0; i--) {
        add_listed_deck(library->decks.names[i], yank_deck)->span = library->spans[i];
        if (i % RELEASED_AT_ONCE == 0) {
            library->spans = reallocate(library->spans, i * sizeof(Span));
        }
    }
    yank_deck->span = library->spans[0];
}

void load_libraries(void) {
    check_file_names(options.old_library);
    open_library(&old_library, options.old_library);
    old_is_sequential = old_library.sequential;
    adopt_syntax(&old_library);
    start_directory_with(&old_library.directory, old_library.base);
    take_deck_list(&old_library);
    release_deck_list(&old_library);
    if (options.merge_library != 0) {
        quote(NULL, 0);
        open_library(&merge_library, options.merge_library);
        merge(&merge_library);
        release_deck_list(&merge_library);
        names_release(&merge_library.directory);
    }
    if (!options.quick) {
        read_ahead_on(old_library.file);
    }
    first_new_identifier = IDENTIFIER_COUNT;
    list_as_correction_run();
}

static void leave_library(const UpdateLibrary *library) {
    if (library->file != NULL && library->last_pru > 0) {
        library_pass(library);
    }
    if (library->file != NULL) {
        rewind_if_asked(library->file->name, REWIND_OLD);
    }
}

void leave_libraries(void) {
    stop_reading_ahead();
    leave_library(&old_library);
    leave_library(&merge_library);
}
