#include "nos-support/programs/bridge/open_source.h"

#include "nos-support/programs/bridge/modify_source.h"
#include "nos-support/programs/bridge/update_source.h"

void open_source(word file) {
    RecordInfo first;
    if (file_flags(file) == 0) {
        abort_step(" %N NOT FOUND.", file);
    }
    File *library = file_open(file, SMALL_BUFFER);
    file_rewind(library);
    bool has_record = peek_record(library, &first);
    file_rewind(library);
    file_close(library);
    names_add(&source.sets, 0);
    source.master = display_of_ascii('*');
    if (has_record && first.prefix_words > 0) {
        open_modify_source(file);
    } else if (has_record) {
        open_update_source(file);
    }
}
