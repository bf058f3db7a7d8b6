/* Delivers statements from a stack of frames: the source, XTEXT files, and the stored lines of
 * macros, DUP, ECHO and remote code. */
#include "nos-support/programs/compass/core/assembler.h"

/* Stops an expansion that would never end, or not within the user's patience. */
enum { GENERATED_LIMIT = 1000000 };

void asm_read_ahead(Reader *reader) {
    char *card = reader->card;
    int length = asm_port_read(reader->source, card);
    reader->cards_read++;
    while (length > 0 && card[length - 1] == ' ') {
        length--;
    }
    reader->length = length;
    card[length < 0 ? 0 : length] = 0;
}

/* NULL if the frames are used up, which ends the assembly. */
Frame *asm_push_frame(Assembler *a, int kind) {
    Pass *p = a->now;
    if (p->depth == FRAME_LIMIT) {
        asm_error(a, 'F', "macros and included texts are nested more than 100 deep");
        p->ended = true;
        return NULL;
    }
    Frame *frame = &p->frames[p->depth];
    frame->kind = kind;
    frame->list_options = p->depth > 0 ? p->frames[p->depth - 1].list_options : 0;
    frame->reader = NULL;
    frame->body = NULL;
    frame->next_line = NULL;
    frame->repeats_left = 0;
    frame->first_binding = p->binding_count;
    frame->first_text = p->argument_length;
    frame->irp = NULL;
    p->depth++;
    return frame;
}

void asm_push_file(Assembler *a, int kind, AsmSource *source) {
    Pass *p = a->now;
    Frame *frame = asm_push_frame(a, kind);
    if (frame == NULL) {
        asm_port_close(source);
        return;
    }
    frame->list_options |= kind == FRAME_MEMBER ? LIST_OPTION('S') : LIST_OPTION('X');
    frame->reader = p->spare_reader;
    p->spare_reader = NULL;
    if (frame->reader == NULL) {
        frame->reader = asm_port_allocate(a->port, sizeof(Reader), ASM_FOR_PASS);
    }
    frame->reader->source = source;
    frame->reader->cards_read = 0;
    asm_read_ahead(frame->reader);
}

void asm_pop_frame(Assembler *a) {
    Pass *p = a->now;
    Frame *frame = &p->frames[--p->depth];
    p->binding_count = frame->first_binding;
    p->argument_length = frame->first_text;
    if (frame->reader != NULL && frame->kind != FRAME_SOURCE) {
        asm_port_close(frame->reader->source);
        p->spare_reader = frame->reader;
        p->source = frame->kind == FRAME_MEMBER ? p->source : p->frames[0].reader->source;
    } else if (frame->kind != FRAME_MACRO) {
        asm_free_lines(a, frame->body);
    }
}

bool asm_in_system_text(Assembler *a) {
    return a->now->depth > 1 && a->now->frames[1].kind == FRAME_SYSTEM_TEXT;
}

/* Modify and UPDATE end their sequence fields with a digit in one of these columns. */
static bool has_sequence_field(const Reader *reader) {
    int length = reader->length;
    return (length == 80 || length == 86 || length == 90) && asm_is_digit(reader->card[length - 1]);
}

/* Dropping a comment's end is harmless, but an operand that runs past column 72 would change. */
static bool overruns(const Reader *reader) {
    if (reader->length <= ASM_STATEMENT_COLUMNS || reader->card[0] == '*' ||
        has_sequence_field(reader)) {
        return false;
    }
    for (int column = COMMENT_COLUMN - 1; column <= ASM_STATEMENT_COLUMNS; column++) {
        if (reader->card[column] == ' ') {
            return false;
        }
    }
    return true;
}

/* Adds the reader's card, from `column` on, at `length`, and returns the statement's new length. */
static int take_card(Assembler *a, Reader *reader, int column, int length) {
    Pass *p = a->now;
    int end = reader->length < ASM_STATEMENT_COLUMNS ? reader->length : ASM_STATEMENT_COLUMNS;
    if (p->is_system_text && reader == p->frames[0].reader) {
        asm_keep_text_line(a, reader->card, end);
    }
    for (int i = column; i < end; i++) {
        p->original[length++] = reader->card[i];
    }
    while (length > 0 && p->original[length - 1] == ' ') {
        length--;
    }
    p->original[length] = 0;
    bool is_cut = overruns(reader);
    asm_read_ahead(reader);
    if (is_cut && reader->card[0] != ',') {
        asm_error(a, 'A', "the operand runs past column 72; continue it after a comma in column 1");
    }
    return length;
}

/* An error in a system routine is blamed on the line that asked for it. */
static void read_statement(Assembler *a, const Frame *frame) {
    Pass *p = a->now;
    Reader *reader = frame->reader;
    p->comment_column = frame->kind == FRAME_MEMBER ? COMMENT_COLUMN : p->source_comment_column;
    if (frame->kind != FRAME_MEMBER) {
        p->source = reader->source;
        p->line_number = reader->cards_read;
    }
    if (reader->length > ASM_STATEMENT_COLUMNS) {
        asm_copy(p->sequence, reader->card + ASM_STATEMENT_COLUMNS,
                 reader->length - ASM_STATEMENT_COLUMNS);
    }
    if (frame->kind == FRAME_SOURCE) {
        asm_copy(p->source_sequence, p->sequence, asm_length(p->sequence));
    }
    int length = take_card(a, reader, 0, 0);
    int full = ASM_STATEMENT_COLUMNS;
    while (reader->card[0] == ',') {
        if (full + ASM_STATEMENT_COLUMNS > STATEMENT_LIMIT) {
            asm_error(a, 'F', "a statement may have only nine continuation lines");
            asm_read_ahead(reader);
            continue;
        }
        while (length < full) {
            p->original[length++] = ' ';
        }
        length = take_card(a, reader, 1, length);
        full += ASM_STATEMENT_COLUMNS - 1;
    }
}

static void expand_statement(Assembler *a, Frame *frame) {
    Pass *p = a->now;
    Line *line = frame->next_line;
    frame->next_line = line->next;
    if (frame->irp == NULL) {
        frame->irp_line = line;
    }
    p->comment_column = line->comment_column;
    if (frame->first_binding == p->binding_count) {
        asm_load_line(line, p->original);
    } else {
        asm_load_line(line, p->scratch);
        asm_substitute(a, frame, p->scratch);
    }
}

/* Lists the last statement and makes the next one current, unedited. False when the frame at depth
 * `floor` has no more. */
bool asm_next_statement(Assembler *a, int floor) {
    Pass *p = a->now;
    asm_list_end(a);
    while (!p->ended && p->depth >= floor) {
        Frame *frame = &p->frames[p->depth - 1];
        bool more = frame->reader != NULL ? frame->reader->length >= 0 : frame->next_line != NULL;
        if (!more && p->depth == floor) {
            break;
        }
        if (frame->kind != FRAME_SOURCE && ++p->generated > GENERATED_LIMIT) {
            asm_error(a, 'F', "macros and repeats have generated over a million statements");
            p->ended = true;
        } else if (more) {
            p->line = p->original;
            p->label_length = p->operation_length = 0;
            p->at = "";
            p->sequence[0] = 0;
            p->is_generated = frame->reader == NULL || frame->kind == FRAME_MEMBER;
            p->reference_flag = ' ';
            asm_list_begin(a, frame->list_options | (p->in_common_text ? LIST_OPTION('X') : 0));
            if (frame->reader != NULL) {
                read_statement(a, frame);
            } else {
                expand_statement(a, frame);
            }
            return true;
        } else if (!asm_repeat_frame(a, frame)) {
            asm_pop_frame(a);
        }
    }
    return false;
}

static int text_words(int length) {
    return (length + 7) >> 3;
}

static void fill_line(Line *line, const char *text, int length, int comment_column) {
    word *packed = (word *)(line + 1);
    line->next = NULL;
    line->length = length;
    line->comment_column = comment_column;
    for (int first = 0; first < length; first += 8) {
        word characters = 0;
        for (int i = (length < first + 8 ? length : first + 8) - 1; i >= first; i--) {
            characters = characters << 7 | (word)text[i];
        }
        *packed++ = characters;
    }
}

Line *asm_new_line(Assembler *a, const char *text, int length, int lifetime) {
    Line *line =
        asm_port_allocate(a->port, sizeof(Line) + text_words(length) * sizeof(word), lifetime);
    fill_line(line, text, length, COMMENT_COLUMN);
    return line;
}

/* It lasts until it is freed or the pass ends. */
Line *asm_store_line(Assembler *a, const char *text, int length) {
    int words = text_words(length);
    Line *line = a->now->spare_lines[words];
    if (line != NULL) {
        a->now->spare_lines[words] = line->next;
    } else {
        line = asm_port_allocate(a->port, sizeof(Line) + words * sizeof(word), ASM_FOR_PASS);
    }
    fill_line(line, text, length, a->now->comment_column);
    return line;
}

void asm_load_line(const Line *line, char *to) {
    const word *packed = (const word *)(line + 1);
    word characters = 0;
    int length = line->length;
    for (int i = 0; i < length; i++) {
        if ((i & 7) == 0) {
            characters = *packed++;
        }
        to[i] = (char)(characters & 0177);
        characters >>= 7;
    }
    to[length] = 0;
}

/* Frees a line and all that follow it. */
void asm_free_lines(Assembler *a, Line *line) {
    while (line != NULL) {
        Line *next = line->next;
        Line **spare = &a->now->spare_lines[text_words(line->length)];
        line->next = *spare;
        *spare = line;
        line = next;
    }
}
