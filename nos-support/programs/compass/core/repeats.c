/* Statements that are assembled again or elsewhere: DUP, ECHO, IRP, RMT and XTEXT. */
#include "nos-support/programs/compass/core/assembler.h"

enum { COUNT_LIMIT = 0777777 };

/* Moves to the argument's next item, dropping any parentheses around it. False after the last. The
 * list was itself in parentheses, so a blank does not end an item. */
static bool next_item(Assembler *a, Binding *binding) {
    Pass *p = a->now;
    const char *start;
    if (binding->next_item > binding->end || binding->start == binding->end) {
        return false;
    }
    p->at = p->argument_text + binding->next_item;
    int length = asm_scan_argument(a, &start);
    while (*p->at != ',' && *p->at != 0) {
        start = p->argument_text + binding->next_item;
        length = (int)(++p->at - start);
    }
    binding->item_start = (int)(start - p->argument_text);
    binding->item_end = binding->item_start + length;
    binding->next_item = (int)(p->at - p->argument_text) + 1;
    p->at = "";
    return true;
}

/* ECHO goes on until the shortest list runs out. */
static bool next_echo(Assembler *a, const Frame *frame) {
    Pass *p = a->now;
    for (int i = frame->first_binding; i < p->binding_count; i++) {
        if (!next_item(a, &p->bindings[i])) {
            return false;
        }
    }
    return frame->first_binding < p->binding_count;
}

/* Starts the frame's lines again, if they are to be repeated. */
bool asm_repeat_frame(Assembler *a, Frame *frame) {
    if (frame->repeats_left == 0 || (frame->kind == FRAME_ECHO && !next_echo(a, frame))) {
        return false;
    }
    frame->repeats_left--;
    frame->next_line = frame->body;
    return true;
}

static Frame *push_repeat(Assembler *a, int kind, Line *body, int times) {
    Frame *frame = asm_push_frame(a, kind);
    if (frame != NULL) {
        frame->list_options |= LIST_OPTION('E');
        frame->body = body;
        frame->repeats_left = times;
    }
    return frame;
}

static void dup_pseudo(Assembler *a) {
    word name = asm_label_text(a);
    word times = 0;
    asm_absolute(a, EVALUATE_EARLY, 60 + FIELD_IS_COUNT, &times);
    if (asm_to_int(times) > COUNT_LIMIT) {
        asm_error(a, 'A', "DUP can repeat at most 777777B times");
        times = 0;
    }
    int lines = asm_accept(a, ',') ? asm_count(a, COUNT_LIMIT) : 0;
    asm_expect_end(a);
    Line *body = asm_collect(a, "ENDD", name, lines);
    push_repeat(a, FRAME_DUP, body, asm_is_negative(times) ? 0 : asm_to_int(times));
}

static void echo_pseudo(Assembler *a) {
    Pass *p = a->now;
    word name = asm_label_text(a);
    int lines = asm_count(a, COUNT_LIMIT);

    /* The lists must outlast this statement, but cannot be bound until the body has been read. */
    Line *lists = asm_store_line(a, p->at, asm_length(p->at));
    int line_number = p->line_number;
    Line *body = asm_collect(a, "ENDD", name, lines);
    asm_list_end(a);
    p->line_number = line_number;
    asm_load_line(lists, p->scratch);
    asm_free_lines(a, lists);
    p->at = p->scratch;
    if (push_repeat(a, FRAME_ECHO, body, COUNT_LIMIT) == NULL) {
        return;
    }
    while (asm_accept(a, ',') && !asm_ends_operand(*p->at)) {
        const char *text;
        word parameter = asm_scan_parameter(a);
        if (!asm_is_separator(*p->at)) {
            asm_error(a, 'A', "ECHO's parameters are written NAME=(A,B,C)");
        } else if (*p->at != '(') {
            p->at++;
        }
        int length = asm_scan_argument(a, &text);
        Binding *binding = asm_bind(a, parameter, text, length);
        if (binding != NULL) {
            binding->next_item = binding->start;
        }
    }
    asm_expect_end(a);
}

static void stopdup_pseudo(Assembler *a) {
    Pass *p = a->now;
    for (int i = p->depth - 1; i > 0; i--) {
        if (p->frames[i].kind == FRAME_DUP || p->frames[i].kind == FRAME_ECHO) {
            p->frames[i].repeats_left = 0;
            return;
        }
    }
}

static void end_irp(Assembler *a, Frame *frame) {
    Binding *binding = frame->irp;
    if (next_item(a, binding)) {
        frame->next_line = frame->irp_line;
        return;
    }
    binding->item_start = binding->start;
    binding->item_end = binding->end;
    frame->irp = NULL;
}

/* The statement has the argument in it by now, so the name is taken from the stored line. */
static Binding *irp_parameter(Assembler *a, const Frame *frame) {
    Pass *p = a->now;
    const char *name = p->scratch;
    asm_load_line(frame->irp_line, p->scratch);
    while (*name != 0 && asm_pack(a, name, 4) != NAME(" IRP")) {
        name++;
    }
    for (name += *name != 0 ? 4 : 0; *name == ' '; name++) {
    }
    word key = asm_pack(a, name, asm_parameter_length(name));
    if (*name == ';' && asm_is_letter(name[1]) &&
        frame->first_binding + name[1] - 'A' < p->binding_count) {
        return &p->bindings[frame->first_binding + name[1] - 'A'];
    }
    return key != 0 && name - p->scratch < frame->irp_line->comment_column
               ? asm_find_binding(a, frame, key)
               : NULL;
}

/* The lines between two IRPs are expanded once for each item of an argument. That is part of the
 * macro's expansion, so it goes on while lines are being skipped or saved. False if the current IRP
 * is not this macro's. */
bool asm_take_irp(Assembler *a) {
    Pass *p = a->now;
    Frame *frame = &p->frames[p->depth - 1];
    if (frame->irp != NULL) {
        end_irp(a, frame);
        return true;
    }
    frame->irp = frame->kind == FRAME_MACRO ? irp_parameter(a, frame) : NULL;
    if (frame->irp == NULL) {
        return false;
    }
    frame->irp_line = frame->next_line;
    frame->irp->next_item = frame->irp->start;
    if (!next_item(a, frame->irp)) {
        asm_free_lines(a, asm_collect(a, "IRP", 0, 0));
        frame->irp = NULL;
    }
    return true;
}

static void irp_pseudo(Assembler *a) {
    if (!asm_take_irp(a)) {
        asm_error(a, 'O', "IRP must be in a macro and name one of its parameters");
    }
}

static void rmt_pseudo(Assembler *a) {
    Definition *remote = asm_enter(a, a->now->remote, asm_label_text(a));
    Line *body = asm_collect(a, "RMT", 0, 0);
    Line **link = &remote->body;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    *link = body;
}

/* Makes the remote code saved under this name, or under none, the next input. A system routine is
 * such code, and like any other can be had only once. */
bool asm_start_remote(Assembler *a, word name) {
    Definition *remote = asm_find(a->now->remote, name);
    if (remote == NULL && asm_start_system_routine(a, name)) {
        asm_enter(a, a->now->remote, name);
        return true;
    }
    if (remote == NULL || remote->body == NULL) {
        return false;
    }
    Frame *frame = asm_push_frame(a, FRAME_REMOTE);
    if (frame != NULL) {
        frame->list_options |= LIST_OPTION('D');
        frame->body = remote->body;
        frame->next_line = remote->body;
    }
    remote->body = NULL;
    return true;
}

static void here_pseudo(Assembler *a) {
    asm_start_remote(a, asm_label_text(a));
}

static void xtext_pseudo(Assembler *a) {
    char file[11];
    char record[11];
    word file_name = asm_label_name(a);
    word record_name = asm_ends_operand(*a->now->at) ? 0 : asm_scan_name(a);
    asm_expect_end(a);
    asm_spell(file, file_name);
    asm_spell(record, record_name);
    AsmSource *source = asm_port_open(a->port, file, record);
    if (source == NULL && (record_name & mask_left(18)) == NAME("COM")) {
        source = asm_port_open_member(a->port, record_name); /* one of the system's common decks */
    }
    if (source == NULL && (record_name & mask_left(24)) == NAME("COMS")) {
        /* By NOS's naming it holds only symbols, and any that the program uses will be reported. */
        asm_error_about(a, '8', "XTEXT cannot find %, so its symbols are undefined", record_name);
    } else if (source == NULL) {
        asm_error_about(a, 'F', "XTEXT cannot find %", record_name != 0 ? record_name : file_name);
    } else {
        asm_push_file(a, FRAME_XTEXT, source);
    }
}

const Pseudo asm_repeat_pseudos[] = {
    {"DUP", dup_pseudo}, {"ECHO", echo_pseudo}, {"STOPDUP", stopdup_pseudo}, {"IRP", irp_pseudo},
    {"RMT", rmt_pseudo}, {"HERE", here_pseudo}, {"XTEXT", xtext_pseudo},     {NULL, NULL},
};
