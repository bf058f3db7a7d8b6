#include "nos-support/programs/libmnt/editor/pattern.h"
#include "nos-support/programs/libmnt/editor/editor.h"

enum { ANY = -1 };

typedef struct Atom {
    int character;
    bool repeated;

    /* The rest of the expression is known not to match from these columns, which keeps a row of
     * stars from taking exponential time. */
    int failed_low;
    int failed_high;
} Atom;

static Atom *atoms;
static int atom_count;
static bool defined;
static bool at_start;
static bool at_end;

static const char *subject;
static int subject_length;

void forget_pattern(void) {
    defined = false;
}

static void compile(const int *source, int length) {
    release(atoms);
    atoms = allocate(length * (int)sizeof(Atom));
    atom_count = 0;
    at_start = source[0] == '^';
    at_end = source[length - 1] == '$';
    for (int i = at_start; i < length - at_end; i++) {
        if (source[i] == '*' && atom_count > 0) {
            atoms[atom_count - 1].repeated = true;
        } else {
            atoms[atom_count++].character = source[i] == '.' ? ANY : source[i] & CHARACTER_MASK;
        }
    }
    defined = true;
}

int take_pattern(void) {
    int source[LONGEST_LINE];
    int length = 0;
    int delimiter = take_character();
    for (int next; (next = take_character()) != delimiter || next == 0; length++) {
        if (next == 0 || length == LONGEST_LINE) {
            return complain("SYNTAX ERROR IN REG-EXP");
        }
        source[length] = next;
    }
    if (length > 0) {
        compile(source, length);
    }
    return defined ? delimiter : complain("//UNDEFINED");
}

static bool fits(const Atom *atom, int column) {
    return column < subject_length &&
           (atom->character == subject[column] || atom->character == ANY);
}

/* The end of a match of the atoms from `atom` on, or -1. */
static int match_from(Atom *atom, int column) {
    Atom *last = atoms + atom_count;
    for (; atom < last && !atom->repeated; atom++, column++) {
        if (!fits(atom, column)) {
            return -1;
        }
    }
    if (atom == last) {
        return !at_end || column == subject_length ? column : -1;
    }
    if (column >= atom->failed_low && column <= atom->failed_high) {
        return -1;
    }
    int high = column;
    while (fits(atom, high)) {
        high++;
    }
    for (int tried = high == atom->failed_high ? atom->failed_low - 1 : high; tried >= column;
         tried--) {
        int end = match_from(atom + 1, tried);
        if (end >= 0) {
            return end;
        }
    }
    atom->failed_low = column;
    atom->failed_high = high;
    return -1;
}

bool find_match(const char *text, int length, int from, int *start, int *end) {
    subject = text;
    subject_length = length;
    for (int i = 0; i < atom_count; i++) {
        atoms[i].failed_high = -1;
    }
    int first = atom_count > 0 && !atoms[0].repeated ? atoms[0].character : ANY;
    for (int column = from; column <= (at_start ? 0 : length); column++) {
        if (first != ANY && text[column] != first) {
            continue;
        }
        *start = column;
        *end = match_from(atoms, column);
        if (*end >= 0) {
            return true;
        }
    }
    return false;
}

bool line_matches(int rank) {
    char text[TEXT_SIZE];
    int start;
    int end;
    return find_match(text, text_at(editor.space, rank, text), 0, &start, &end);
}
