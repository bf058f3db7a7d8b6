/* Splits a statement into its fields and reads names from them; also the hash tables, lists and
 * setting histories that the other parts share. */
#include "nos-support/programs/compass/core/assembler.h"

bool asm_is_digit(int character) {
    return character >= '0' && character <= '9';
}

bool asm_is_letter(int character) {
    return character >= 'A' && character <= 'Z';
}

bool asm_ends_operand(int character) {
    return character <= ' ';
}

bool asm_ends_subfield(int character) {
    return character <= ' ' || character == ',';
}

bool asm_ends_name(int character) {
    return character < '0' && (character <= ' ' || character == '&' ||
                               (character >= '*' && character != '.')); /* * + , - / */
}

int asm_length(const char *string) {
    int length = 0;
    while (string[length] != 0) {
        length++;
    }
    return length;
}

void asm_copy(char *to, const char *from, int count) {
    for (int i = 0; i < count; i++) {
        to[i] = from[i];
    }
    to[count] = 0;
}

/* Up to ten characters, left-justified in display code. Gives 0 if they cannot be held. */
word asm_pack(Assembler *a, const char *text, int count) {
    word name = 0;
    if (count > 10) {
        return 0;
    }
    for (int i = 0; i < count; i++) {
        int code = a->display_code[(int)text[i]];
        if (code > 077) {
            return 0;
        }
        name = name << 6 | (word)code;
    }
    return rotate_left(name, 60 - 6 * count);
}

word asm_name(Assembler *a, const char *string) {
    return asm_pack(a, string, asm_length(string));
}

static int name_length(const char *text) {
    int length = 0;
    while (!asm_ends_name(text[length])) {
        length++;
    }
    return length;
}

/* The next name in the operand, or 0 after an error. */
word asm_scan_name(Assembler *a) {
    Pass *p = a->now;
    int length = name_length(p->at);
    word name = length > SYMBOL_LIMIT ? 0 : asm_pack(a, p->at, length);
    if (length > SYMBOL_LIMIT) {
        asm_error_about(a, 'A', "the name %... is longer than 8 characters",
                        asm_pack(a, p->at, SYMBOL_LIMIT));
    } else if (name == 0) {
        asm_error(a, 'A', "a name is missing or has a character outside display code");
    }
    p->at += length;
    return name;
}

/* The location field as a name, or 0 if it is empty or bad. */
word asm_label_name(Assembler *a) {
    Pass *p = a->now;
    if (p->label_length == 0) {
        return 0;
    }
    word name = asm_pack(a, p->label, p->label_length);
    if (p->label_length > SYMBOL_LIMIT) {
        asm_error(a, 'L', "the name in the location field is longer than 8 characters");
        return 0;
    }
    if (name == 0 || name_length(p->label) != p->label_length) {
        asm_error(a, 'L', "the location field is not a name");
        return 0;
    }
    return name;
}

word asm_required_label(Assembler *a) {
    if (a->now->label_length == 0) {
        asm_error_about(a, 'L', "% needs a name in column 1 or 2", a->now->operation_name);
    }
    return asm_label_name(a);
}

/* The name of a macro, condition or the like, which may have any characters. Gives 0 for none. */
word asm_label_text(Assembler *a) {
    Pass *p = a->now;
    word name = asm_pack(a, p->label, p->label_length);
    if (p->label_length > 0 && name == 0) {
        asm_error(a, 'L', "the location field is not a name");
    }
    return name;
}

void asm_skip_subfield(Assembler *a) {
    while (!asm_ends_subfield(*a->now->at)) {
        a->now->at++;
    }
}

/* The same from the operand. */
word asm_scan_text(Assembler *a) {
    const char *start = a->now->at;
    asm_skip_subfield(a);
    return asm_pack(a, start, (int)(a->now->at - start));
}

bool asm_accept(Assembler *a, int character) {
    if (*a->now->at != character) {
        return false;
    }
    a->now->at++;
    return true;
}

bool asm_expect_comma(Assembler *a) {
    if (asm_accept(a, ',')) {
        return true;
    }
    asm_error(a, 'A', "a comma and another operand are needed");
    return false;
}

void asm_expect_end(Assembler *a) {
    const char *at = a->now->at;
    if (!asm_ends_operand(*at)) {
        asm_error_about(a, 'A', "unexpected % in the operand", asm_pack(a, at, 1));
    }
}

/* Passes a string and the delimiter that closes it, which if it is a blank may be one of those that
 * were dropped from the end of the line. Returns the length, or -1 after an error. */
int asm_scan_delimited(Assembler *a, int delimiter, const char **start) {
    Pass *p = a->now;
    int length = 0;
    *start = p->at;
    while (p->at[length] != 0 && p->at[length] != delimiter) {
        length++;
    }
    p->at += length;
    if (*p->at == 0 && delimiter == ' ') {
        return length;
    }
    if (*p->at == 0) {
        asm_error(a, 'A', "a string has no closing delimiter");
        return -1;
    }
    p->at++;
    return length;
}

static const char *after_blanks(const char *text) {
    while (*text == ' ') {
        text++;
    }
    return text;
}

static int field_length(const char *text) {
    int length = 0;
    while (text[length] > ' ') {
        length++;
    }
    return length;
}

/* All that follows the operation, as for TITLE. */
const char *asm_free_text(Assembler *a) {
    return after_blanks(a->now->operation + a->now->operation_length);
}

/* Finds the fields of the current line. False for a comment. */
bool asm_split(Assembler *a) {
    Pass *p = a->now;
    const char *line = p->line;
    const char *at = after_blanks(line);
    int comment_column = p->comment_column;
    p->label = at;
    p->label_length = 0;
    p->operation = "";
    p->operation_length = 0;
    p->operation_name = 0;
    p->at = "";
    if (line[0] == '*' || *at == 0 || at - line >= comment_column) {
        return false;
    }
    if (at - line < 2) {
        p->label_length = field_length(at);
        at = after_blanks(at + p->label_length);
    }
    if (at - line < comment_column) {
        p->operation = at;
        p->operation_length = field_length(at);
        p->operation_name = asm_pack(a, at, p->operation_length);
        at += p->operation_length;
        bool has_passed_comments = at - line >= comment_column;
        at = after_blanks(at);
        if (at - line < comment_column || has_passed_comments) {
            p->at = at;
        }
    }
    return true;
}

int asm_hash(word key, int buckets) {
    int mixed = (int)(key >> 36) + 37 * (int)(key >> 12 & 077777777) + (int)(key & 07777);
    return mixed % buckets;
}

Definition *asm_find(Definition **table, word key) {
    Definition *entry = table[asm_hash(key, SMALL_BUCKETS)];
    while (entry != NULL && entry->key != key) {
        entry = entry->next;
    }
    return entry;
}

/* Finds the definition, or adds an empty one. */
Definition *asm_enter(Assembler *a, Definition **table, word key) {
    Definition *entry = asm_find(table, key);
    if (entry == NULL) {
        int bucket = asm_hash(key, SMALL_BUCKETS);
        bool lasts = table == a->operations->built_in || table == a->operations->system_macros;
        entry = asm_port_allocate(a->port, sizeof(Definition), lasts ? ASM_FOR_RUN : ASM_FOR_PASS);
        entry->key = key;
        entry->next = table[bucket];
        table[bucket] = entry;
    }
    return entry;
}

Note *asm_find_note(const Notes *notes, word name) {
    Note *note = notes->first;
    while (note != NULL && note->name != name) {
        note = note->next;
    }
    return note;
}

void asm_add_note(Assembler *a, Notes *notes, word name, word value) {
    int lifetime = notes == &a->aliases ? ASM_FOR_PROGRAM : ASM_FOR_PASS;
    Note *note = asm_port_allocate(a->port, sizeof(Note), lifetime);
    note->name = name;
    note->value = value;
    if (notes->last == NULL) {
        notes->first = note;
    } else {
        notes->last->next = note;
    }
    notes->last = note;
    notes->count++;
}

/* When the history is full, its oldest setting is forgotten. */
void asm_change(History *history, int setting) {
    if (history->count == HISTORY_LIMIT) {
        history->count--;
        for (int i = 0; i < history->count; i++) {
            history->earlier[i] = history->earlier[i + 1];
        }
    }
    history->earlier[history->count++] = history->current;
    history->current = setting;
}

void asm_change_back(History *history, int otherwise) {
    history->current = history->count > 0 ? history->earlier[--history->count] : otherwise;
}
