#include "nos-support/programs/bridge/texts.h"

#include "nos-support/lib/lines/mixed_case.h"

#define TEXT_FILE NAME("ZZZZTXT")

Texts texts;

static File *file;
static int *addresses; /* of the records; NULL for permanent files */
static int open_number = -1;

void add_text(word name, int flags) {
    static int capacity;
    texts.flags = with_room(texts.flags, &capacity, texts.names.count + 1, sizeof(int));
    texts.flags[names_add(&texts.names, name)] = flags;
}

void find_texts(word name) {
    if (name == 0) {
        return;
    }
    file = file_open(name, NORMAL_BUFFER);
    addresses = allocate((texts.names.count + 1) * sizeof(int));
    file_rewind(file);
    for (int i = 0; i < texts.names.count; i++) {
        addresses[i] = file_position(file);
        file_skip(file, 1, false);
    }
}

static void get_permanent_text(int number) {
    char name[11];
    word table[FET_WORDS];
    if (file) {
        file_return(file);
    }
    format_text(name, COUNT_OF(name), "F%d", number + 1);
    fet_start(table, TEXT_FILE);
    table[FET_PERMANENT_NAME] = name_of(name);
    if (file_request(NAME("PFM"), PFM_GET, table) != FILE_OK) {
        abort_step(" %s NOT FOUND.", name);
    }
    file = file_open(TEXT_FILE, NORMAL_BUFFER);
}

void open_text(int number) {
    if (addresses) {
        file_seek(file, addresses[number]);
    } else if (number == open_number) {
        file_rewind(file);
    } else {
        get_permanent_text(number);
    }
    open_number = number;
    texts.line_number = 0;
    file->lines_cut = 0;
}

/* A permanent file may hold more than one record. */
static void refuse_marks(void) {
    int mark = file_next(file);
    if (mark == MARK_FILE || (mark == MARK_RECORD && file_next(file) != MARK_END)) {
        abort_step(" DECK %N, LINE %d IS A RECORD OR FILE MARK.", texts.names.names[open_number],
                   texts.line_number + 1);
    }
}

int next_text_line(word **text) {
    static word line[LINE_WORDS + 1];
    word *from = NULL;
    int length = texts.in_6_12 ? read_exact_line(file, &from) : read_line(file, &from);
    if (length < 0) {
        if (!addresses) {
            refuse_marks();
        }
        return -1;
    }
    texts.line_number++;
    if (file->lines_cut > 0) {
        abort_step(" DECK %N, LINE %d IS LONGER THAN A LIBRARY CAN HOLD.",
                   texts.names.names[open_number], texts.line_number);
    }
    *text = line;
    if (texts.are_spelled) {
        return fold_case(line, from, length);
    }
    copy_words(line, from, words_for(length));
    return length;
}
