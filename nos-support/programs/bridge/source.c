#include "nos-support/programs/bridge/source.h"

Source source;

void open_source(word file) {
    RecordInfo first;
    File *library = file_open(file, SMALL_BUFFER);
    file_rewind(library);
    if (!peek_record(library, &first)) {
        abort_step(" THE LIBRARY IS EMPTY.");
    }
    file_rewind(library);
    file_close(library);
    names_add(&source.sets, 0);
    if (first.prefix_words > 0) {
        open_modify_source(file);
    } else {
        open_update_source(file);
    }
}

void set_line_text(SourceLine *line, const word *compressed, int words) {
    line->length = trimmed_length(line->text, expand_text(line->text, compressed, words));
    if (source.sixty_three) {
        replace_code(line->text, line->length, COLON_63, 0);
    }
}
