#include "nos-support/programs/libmnt/editor/editor.h"

Editor editor;

static bool give_warning(const char *cause) {
    editor.warnings++;
    report_warning("%s", cause);
    return false;
}

bool complain(const char *cause) {
    return editor.weak ? give_warning(cause) : fail("%s", cause);
}

bool not_found(const char *cause, bool is_warning) {
    if (in_workspace()) {
        leave_workspace();
        return false;
    }
    return is_warning ? give_warning(cause) : complain(cause);
}

void put_result(const char *prefix, const Line *line) {
    if (!editor.output) {
        report_line(prefix, line);
        return;
    }
    char text[TEXT_SIZE + RESULT_SIZE];
    Line copy = {0};
    int length = string_length(prefix);
    copy_string(text, prefix);
    length += get_text(line, text + length);
    set_text(&copy, text, length < LINE_COLUMNS ? length : LINE_COLUMNS);
    insert_handle(editor.output, editor.output->count, store_line(&copy));
}
