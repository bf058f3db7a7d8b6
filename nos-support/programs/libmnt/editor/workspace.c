#include "nos-support/programs/libmnt/editor/workspace.h"

/* A handle is 30/line number, 30/address of the text. */
enum { NUMBER_SHIFT = 30, ADDRESS_MASK = 07777777777 };

Workspace workspaces[WORKSPACES];

static Paged texts;

word store_line(const Line *line) {
    word handle = (word)line->number << NUMBER_SHIFT | (word)texts.length;
    add_line(&texts, line);
    return handle;
}

word handle_at(Workspace *space, int rank) {
    return rank <= space->before.length ? paged_word(&space->before, rank - 1)
                                        : paged_word(&space->after, space->count - rank);
}

void line_at(Workspace *space, int rank, Line *line) {
    int address = (int)(handle_at(space, rank) & ADDRESS_MASK);
    next_line(&texts, &address, line);
}

int number_at(Workspace *space, int rank) {
    return (int)(handle_at(space, rank) >> NUMBER_SHIFT);
}

int text_at(Workspace *space, int rank, char *to) {
    Line line;
    line_at(space, rank, &line);
    return get_text(&line, to);
}

static void move_top(Paged *from, Paged *to) {
    paged_push(to, paged_word(from, --from->length));
}

static void meet_after(Workspace *space, int rank) {
    while (space->before.length > rank) {
        move_top(&space->before, &space->after);
    }
    while (space->before.length < rank) {
        move_top(&space->after, &space->before);
    }
}

void insert_handle(Workspace *space, int after, word handle) {
    meet_after(space, after);
    paged_push(&space->before, handle);
    space->count++;
}

void replace_lines(Workspace *space, int first, int last, Paged *handles) {
    /* A line changed where it stands, as by S, need not bring the meeting place to it. */
    if (handles->length == last - first + 1) {
        for (int rank = first; rank <= last; rank++) {
            bool before = rank <= space->before.length;
            paged_set(before ? &space->before : &space->after,
                      before ? rank - 1 : space->count - rank, paged_word(handles, rank - first));
        }
    } else {
        meet_after(space, last);
        space->before.length = first - 1;
        for (int i = 0; i < handles->length; i++) {
            paged_push(&space->before, paged_word(handles, i));
        }
        space->count = space->before.length + space->after.length;
    }
    paged_clear(handles);
}

void clear_workspaces(void) {
    for (Workspace *space = workspaces; space < workspaces + WORKSPACES; space++) {
        paged_clear(&space->before);
        paged_clear(&space->after);
        space->used = false;
        space->count = 0;
        space->dot = 0;
    }
    paged_clear(&texts);
}
