/* JUMP, LOOP and procedure calls. */
#include "nos-support/programs/fedit/control.h"
#include "nos-support/programs/fedit/procedures.h"
#include "nos-support/programs/fedit/verbs.h"

/* The results of a comparison, as bits. */
enum { LESS = 1, EQUAL = 2, GREATER = 4 };

/* A procedure that has been called, or a loop. */
typedef struct Source {
    struct Source *below;
    Script *script;
    int next;         /* the statement to be read next */
    int obeyed;       /* the last one obeyed; after a LOOP its sequence lies between the two */
    char *parameters; /* NULL in a loop */
    int passes_left;  /* 0 if the loop goes on while * is from `low` to `high` */
    int low, high;
} Source;

static Source *top;
static Line command;

/* The name that a forward JUMP awaits. */
static word awaited;

/* Takes over the script and the parameters, whatever happens. */
static bool push(Script *script, char *parameters) {
    Source *source = stopped() ? NULL : allocate_or_fail(sizeof(Source));
    if (!source) {
        script_release(script);
        release(parameters);
        return false;
    }
    source->below = top;
    source->script = script;
    source->parameters = parameters;
    top = source;
    return true;
}

static void pop(void) {
    Source *source = top;
    top = source->below;
    script_release(source->script);
    release(source->parameters);
    release(source);
}

static void load_statement(int number) {
    if (top->parameters) {
        expand_statement(&command, top->script->records[number], top->parameters);
    } else {
        unpack_record(&command, top->script->records[number]);
    }
}

/* Reads `command` from the top source alone. Returns false at its end. */
static bool read_statement(void) {
    if (!top) {
        store_commit();
        bool found = read_input(&command, NAME("*"));
        trim_line(&command);
        return found;
    }
    if (top->next == top->script->count) {
        return false;
    }
    load_statement(top->next++);
    return true;
}

static bool loops_again(void) {
    if (top->passes_left > 0) {
        return --top->passes_left > 0;
    }
    return current >= top->low && current <= top->high;
}

static void fail_to_find(word label) {
    fail("JUMP DID NOT FIND %N.", label);
}

const Line *next_command(void) {
    for (;;) {
        if (stopped()) {
            bool abandoned = interrupted() && !at_terminal();
            while (top) {
                pop();
            }
            awaited = 0;
            on_null_command = NULL;
            console_resume();
            if (abandoned) {
                return NULL; /* what is left of a file of commands may be data */
            }
        }
        if (read_statement()) {
            if (awaited == 0 || label_of(command.text) == awaited) {
                break;
            }
        } else if (awaited != 0 && (!top || top->parameters)) {
            fail_to_find(awaited);
        } else if (!top) {
            if (!interrupted()) {
                return NULL;
            }
        } else if (awaited == 0 && !top->parameters && loops_again()) {
            top->next = 0;
        } else {
            pop();
        }
    }
    awaited = 0;
    in_stored_command = top != NULL;
    if (top) {
        top->obeyed = top->next - 1;
    }
    return &command;
}

void call_procedure(word name, word label) {
    Script *script = find_procedure(name);
    if (!script || (peek(0) != 0 && peek(0) != ' ')) {
        syntax_error("COMMAND NOT FOUND. HELP VERBLIST NAMES THE VERBS.");
    } else if (top && !top->parameters) {
        fail("A PROCEDURE CANNOT BE CALLED IN A LOOP.");
    } else {
        char *parameters = collect_parameters(label, scan_rest());
        script->users++;
        push(script, parameters);
    }
}

static void jump_back(word label) {
    if (!top) {
        fail("A REVERSE JUMP NEEDS A LOOP OR A PROCEDURE.");
        return;
    }
    for (; top; pop()) {
        for (int number = top->obeyed; number >= 0; number--) {
            load_statement(number);
            if (label_of(command.text) == label) {
                top->next = number;
                return;
            }
        }
        if (top->parameters) {
            break;
        }
    }
    fail_to_find(label);
}

static int scan_relation(void) {
    int relation = 0;
    bool spaced = peek(0) == ' ' || peek(0) == 0;
    skip_blanks();
    for (int i = 0; i < 2; i++) {
        int bit = peek(0) == '<' ? LESS : peek(0) == '=' ? EQUAL : peek(0) == '>' ? GREATER : 0;
        if (bit & ~relation) {
            scan_character(peek(0));
            relation |= bit;
        }
    }
    skip_blanks();
    if ((relation == 0 && !spaced) || peek(0) == ',' || peek(0) == '=') {
        syntax_error("ILLEGAL COMPARISON.");
    }
    return relation != 0 ? relation : EQUAL;
}

static bool take_condition(void) {
    int left;
    int right;
    int relation;
    skip_delimiters();
    if (peek(0) == '#') {
        left = scan_term();
        relation = scan_relation();
        right = peek(0) != 0 ? scan_count() : 0;
    } else if (peek(0) == '*' || peek(0) == '$') {
        left = scan_pointer();
        relation = scan_relation();
        right = peek(0) != 0 ? scan_address() : current;
    } else {
        return true;
    }
    return (relation & (left < right ? LESS : left == right ? EQUAL : GREATER)) != 0;
}

void jump_verb(void) {
    skip_delimiters();
    bool reverse = peek(1) == '.' && scan_character('-');
    word label = scan_label();
    bool taken = take_condition();
    if (!end_command() || !taken || label == 0) {
        return;
    }
    if (reverse) {
        jump_back(label);
    } else {
        awaited = label;
    }
}

/* Reads up to the statement with that name. Once the command has stopped it keeps nothing. */
static void read_sequence(Script *script, word label) {
    do {
        if (!read_statement()) {
            fail("LOOP DID NOT FIND %N.", label);
            return;
        }
        if (!stopped()) {
            command.key = 0;
            script_add(script, &command);
        }
    } while (label_of(command.text) != label);
}

void loop_verb(void) {
    Domain range = {.first = 0};
    int passes = 0;
    skip_delimiters();
    word label = scan_label();
    if (label == 0) {
        syntax_error("THE NAME OF THE LAST STATEMENT IS NEEDED.");
        return;
    }
    if (!take_lettered('X', HIGHEST_KEY, &passes)) {
        take_lines(&range);
    }
    /* In batch, the sequence of a refused LOOP must not be obeyed once as plain commands. */
    if (!end_command() && at_terminal()) {
        return;
    }
    Script *script = script_create();
    read_sequence(script, label);
    if (push(script, NULL)) {
        top->passes_left = passes;
        top->low = range.first;
        top->high = range.last;
    }
}
