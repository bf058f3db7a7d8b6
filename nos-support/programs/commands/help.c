/* HELP lists the topics, HELP,NAME shows one, and HELP,WORD shows the lines on directives that hold
 * the word. The texts are the files of help/, whose form docs/reference/public-library.md gives.
 */
#include "nos-support/programs/commands/system_texts.h"

enum { SCREEN_COLUMNS = 79, GROUP_COLUMNS = 10, MOST_MATCHES = 20 };

/* What a line's first character makes it. */
enum { GROUP = '+', TOPIC = '=', TYPED = '>', EXPECTED = '<', DIRECTIVE = ' ' };

/* The records HELP1, HELP2 and so on, read as one. */
typedef struct Reader {
    File *text;
    int part;
    char line[TEXT_COLUMNS + 1];
} Reader;

static File *output;

static bool next_line(Reader *reader) {
    while (!reader->text || !read_text_line(reader->text, reader->line)) {
        char name[8];
        file_close(reader->text);
        format_text(name, COUNT_OF(name), "HELP%d", ++reader->part);
        reader->text = open_system_text(name_of(name));
        if (!reader->text) {
            return false;
        }
    }
    return true;
}

static void show_index(void) {
    Reader reader = {NULL};
    char row[SCREEN_COLUMNS + 1];
    int length = 0;
    while (next_line(&reader)) {
        const char *name = reader.line + 1;
        if (*reader.line == GROUP) {
            if (length > 0) {
                print(output, "%s", row);
            }
            length = format_text(row, COUNT_OF(row), " %-*s", GROUP_COLUMNS, name);
        }
        while (*reader.line == TOPIC && *name) {
            int count = leading_name_length(name);
            if (length + count >= SCREEN_COLUMNS) {
                print(output, "%s", row);
                length = format_text(row, COUNT_OF(row), " %*s", GROUP_COLUMNS, "");
            }
            length += format_text(row + length, COUNT_OF(row) - length, " %.*s", count, name);
            name = after_blanks(name + count);
        }
    }
    print(output, "%s", row);
}

static bool show_topic(const char *name) {
    Reader reader = {NULL};
    const char *line = reader.line;
    bool in_example = false;
    do {
        if (!next_line(&reader)) {
            return false;
        }
    } while (*line != TOPIC || !has_word(line, name));
    while (next_line(&reader) && *line != TOPIC && *line != GROUP) {
        if (*line == TYPED && !in_example) {
            print(output, " EXAMPLE, TO TYPE AT A TERMINAL:");
            in_example = true;
        }
        if (*line == TYPED) {
            print(output, "     %s", line[1] ? line + 2 : "(AN EMPTY LINE)");
        } else if (*line != EXPECTED) {
            print(output, " %s", line);
        }
    }
    return true;
}

static bool show_matches(const char *wanted) {
    Reader reader = {NULL};
    const char *line = reader.line;
    word topic = 0;
    word shown = 0;
    int count = 0;
    while (count < MOST_MATCHES && next_line(&reader)) {
        if (*line == TOPIC) {
            topic = leading_name(line + 1);
        } else if (*line == DIRECTIVE && has_word(line, wanted)) {
            if (topic != shown) {
                print(output, " FROM HELP,%N", topic);
            }
            print(output, "   %s", after_blanks(line));
            shown = topic;
            count++;
        }
    }
    return count > 0;
}

int main(void) {
    const Parameter *subject = parameter_at(0);
    output = file_open(NAME("OUTPUT"), NORMAL_BUFFER);
    if (!subject || !*subject->key_text) {
        show_index();
        show_topic("HELP");
    } else if (!show_topic(subject->key_text) && !show_matches(subject->key_text)) {
        abort_step(" NO HELP FOR %s. HELP ALONE LISTS THE TOPICS.", subject->key_text);
    }
    return 0;
}
