#include "nos-support/programs/updtx/edit.h"
#include "nos-support/programs/updtx/report.h"

struct Edit {
    Edit *next;
    int last_number;
    int start; /* columns, from 0 */
    int end;
    bool every;
    bool found;
    EditString bad;
    EditString good;
    Card statement;
};

void add_edit(Edit **list, const Control *control) {
    Edit *edit = allocate(sizeof(Edit));
    edit->last_number = control->seq2;
    edit->start = control->column1 - 1;
    edit->end = control->column2;
    edit->every = control->command == SCAN;
    edit->bad = control->bad;
    edit->good = control->good;
    edit->statement = control->card;
    while (*list) {
        list = &(*list)->next;
    }
    *list = edit;
}

void expire_edits(Edit **list, int number) {
    while (*list) {
        Edit *edit = *list;
        if (edit->last_number >= number) {
            list = &edit->next;
            continue;
        }
        if (!edit->found) {
            report(WARNING, &edit->statement, "NO CARD IN THE RANGE HAS THE BAD STRING.");
        }
        *list = edit->next;
        release(edit);
    }
}

/* The first place from `at` where the whole string stands before `end`, or `end`. */
static const char *search(const char *at, const char *end, const EditString *string) {
    char first = string->codes[0];
    for (const char *last = end - string->length; at <= last; at++) {
        if (*at == first) {
            small matched = 1;
            while (matched < string->length && at[matched] == string->codes[matched]) {
                matched++;
            }
            if (matched == string->length) {
                return at;
            }
        }
    }
    return end;
}

/* The columns being rewritten, and what has been pushed past them. */
typedef struct Rewrite {
    char *to;
    const char *end;
    bool lost;
} Rewrite;

static void put(Rewrite *rewrite, const char *from, const char *end) {
    for (; from < end; from++) {
        if (rewrite->to < rewrite->end) {
            *rewrite->to++ = *from;
        } else if (*from != DISPLAY_BLANK) {
            rewrite->lost = true;
        }
    }
}

static bool apply_edit(Edit *edit, const Card *card, char *columns) {
    int start = (int)(search(columns + edit->start, columns + edit->end, &edit->bad) - columns);
    if (start == edit->end) {
        return false;
    }
    char before[DATA_COLUMNS];
    for (int i = start; i < edit->end; i++) {
        before[i] = columns[i];
        columns[i] = DISPLAY_BLANK;
    }
    Rewrite rewrite = {columns + start, columns + edit->end, false};
    const char *end = before + edit->end;
    for (const char *at = before + start; at < end;) {
        put(&rewrite, edit->good.codes, edit->good.codes + edit->good.length);
        const char *rest = at + edit->bad.length;
        at = edit->every ? search(rest, end, &edit->bad) : end;
        put(&rewrite, rest, at);
    }
    if (rewrite.lost) {
        report(WARNING, &edit->statement, "TEXT OF CARD %08d WAS PUSHED PAST COLUMN %d AND LOST.",
               card->number, edit->end);
    }
    edit->found = true;
    return true;
}

bool apply_edits(Edit *list, const Card *card, word *text) {
    char columns[CARD_COLUMNS];
    bool changed = false;
    unpack_codes(columns, card->text, CARD_COLUMNS);
    for (Edit *edit = list; edit; edit = edit->next) {
        changed = apply_edit(edit, card, columns) || changed;
    }
    if (changed) {
        pack_codes(text, columns, CARD_COLUMNS);
    }
    return changed;
}
