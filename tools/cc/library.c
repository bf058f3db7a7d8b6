/* Divides a compiled library among relocatable modules, so that a program loads only what it uses.
 * Each definition with an asm label is an entry point and starts a module, which also takes
 * whatever no other entry reaches. What several reach goes in a module for its source file.
 * Literals are copied into every module that uses them. */
#include "tools/cc/back/back.h"
#include "tools/cc/output.h"

enum { LONGEST_NAME = 7, MOST_RESULT_WORDS = 2 };

typedef VECTOR(Symbol *) Symbols;

typedef struct Placing {
    Symbols uses;
    const Symbol *entry; /* the latest to reach it */
    int entries;         /* how many do */
    const Symbol *head;  /* the first symbol of its module; NULL for a literal */
    const Symbol *seen;  /* the head of the latest module to list it */
    bool exported;
} Placing;

typedef struct Library {
    Compiler *cc;
    const CcProgram *program;
    Placing *placings; /* by symbol id */
    char stack[16];    /* the label of the stack's top */
    FILE *out, *map;
} Library;

static bool is_entry(const Symbol *symbol) {
    return symbol->label && symbol->defined;
}

static bool is_copied(const Library *library, const Symbol *symbol) {
    return !symbol->name && symbol->read_only && symbol != library->cc->masks;
}

static void check_entry(Compiler *cc, const Symbol *entry) {
    const Function *f = entry->function;
    if (entry->label->length > LONGEST_NAME) {
        fail(cc, entry->place, "the loader takes names of up to %d characters", LONGEST_NAME);
    }
    if (f &&
        (f->variadic || f->result_words > MOST_RESULT_WORDS || entry->size >= REGISTER_ARGUMENTS)) {
        fail(cc, entry->place, "an entry point takes up to four words and returns up to two");
    }
}

static void find_uses(Library *library, const Symbol *symbol) {
    Symbols *uses = &library->placings[symbol->id].uses;
    for (int i = 0; symbol->data && i < symbol->size; i++) {
        if (symbol->data[i].symbol) {
            PUSH(library->cc, *uses, symbol->data[i].symbol);
        }
    }
    if (!symbol->function) {
        return;
    }
    EACH(Code, code, symbol->function->listing->code) {
        if (code.symbol) {
            PUSH(library->cc, *uses, code.symbol);
        }
    }
}

/* An entry point starts the stack afresh, so a call from C would lose the caller's frame. */
static void refuse_calls_of_entries(Compiler *cc, const Symbol *symbol) {
    EACH(Code, code, symbol->function->listing->code) {
        if (code.symbol && is_entry(code.symbol) && is_jump(&code)) {
            fail(cc, symbol->place, "'%s' calls the entry point %s", symbol->name->text,
                 code.symbol->label->text);
        }
    }
}

static void reach(Library *library, const Symbol *symbol, const Symbol *entry) {
    Placing *placing = &library->placings[symbol->id];
    if (placing->entry == entry || (symbol->label && symbol != entry)) {
        return;
    }
    placing->entry = entry;
    placing->entries++;
    EACH(Symbol *, used, placing->uses) {
        reach(library, used, entry);
    }
}

static bool same_source(const Symbol *a, const Symbol *b) {
    return a->place.file && b->place.file && strcmp(a->place.file, b->place.file) == 0;
}

static void choose_modules(Library *library) {
    Symbols shared = {0}; /* the heads of the source files' modules */
    EACH(Symbol *, symbol, library->cc->symbols) {
        Placing *placing = &library->placings[symbol->id];
        if (placing->entries == 0 || is_copied(library, symbol)) {
            continue;
        }
        placing->head = placing->entries == 1 ? placing->entry : NULL;
        EACH(Symbol *, head, shared) {
            if (!placing->head && same_source(head, symbol)) {
                placing->head = head;
            }
        }
        if (!placing->head) {
            placing->head = PUSH(library->cc, shared, symbol);
        }
    }
}

/* The point keeps these names from every FORTRAN name, and the letters from other libraries'. */
static void name_exports(Library *library) {
    int count = 0;
    EACH(Symbol *, symbol, library->cc->symbols) {
        const Placing *user = &library->placings[symbol->id];
        EACH(Symbol *, used, user->uses) {
            Placing *placing = &library->placings[used->id];
            if (used->label || !placing->head || placing->head == user->head) {
                continue;
            }
            char name[16];
            int length = snprintf(name, sizeof name, "%.2s.%d", library->program->name, ++count);
            used->label = intern(library->cc, name, length);
            placing->exported = true;
        }
    }
}

/* RJ leaves a jump back to the caller in the entry word, so that word serves as the return address.
 * Its address is also left at the top of the stack, and a struct comes back just above that. */
static void write_entry(const Library *library, const Symbol *entry) {
    FILE *out = library->out;
    const Function *f = entry->function;
    const char *name = entry->label->text;
    int first = f->result_words > 0 ? X1 + 1 : X1;
    if (f->result_words > 0) {
        fputs(" ZRESULT  SA1    B7+B1\n          SA2    A1+B1\n          BX6    X1\n"
              "          LX7    X2\n",
              out);
    }
    fprintf(out, " %-8s BSS    1\n          SB1    1\n          SB6    %s\n", name, name);
    fprintf(out, "          SB7    %s\n          SX6    B6\n          SA6    B7\n", library->stack);
    for (int i = entry->size - 1; i >= 0 && first > X1; i--) {
        fprintf(out, "          BX%d    X%d\n", first + i, X1 + i);
    }
    if (f->takes_list) {
        fprintf(out, "          SX%d    A1\n", first);
    }
    if (f->result_words > 0) {
        fputs("          SX1    B7+B1\n          SB6    B6-B1\n", out);
    }
    fputs("          BSS    0\n", out);
}

static void write_symbol(const Library *library, const Symbol *symbol) {
    char buffer[16];
    FILE *out = library->out;
    if (!symbol->function) {
        write_data(out, symbol); /* zeros too, or LDSET's PRESET would fill them */
        return;
    }
    bool is_public = is_entry(symbol) && !library->placings[symbol->id].exported;
    write_heading(out, symbol);
    if (is_public) {
        write_entry(library, symbol);
    }
    write_function(out, symbol, is_public ? "" : symbol_label(symbol, buffer));
}

/* Declares what the members use from other modules, and adds their literals to them. */
static void write_linkage(const Library *library, const Symbol *head, Symbols *members) {
    const Symbol *stack = intern(library->cc, library->stack, strlen(library->stack))->label;
    EACH(Symbol *, member, *members) {
        if (member->label) {
            fprintf(library->out, "          ENTRY  %s\n", member->label->text);
        }
        EACH(Symbol *, used, library->placings[member->id].uses) {
            Placing *placing = &library->placings[used->id];
            if (placing->head == head || placing->seen == head || used == stack) {
                continue;
            }
            placing->seen = head;
            if (is_copied(library, used)) {
                PUSH(library->cc, *members, used);
            } else {
                fprintf(library->out, "          EXT    %s\n", used->label->text);
            }
        }
    }
    fprintf(library->out, "          EXT    %s\n", library->stack);
}

static void write_module(const Library *library, const Symbol *head) {
    Symbols members = {0};
    const char *name = head->label ? head->label->text : NULL;
    EACH(Symbol *, symbol, library->cc->symbols) {
        if (library->placings[symbol->id].head == head) {
            PUSH(library->cc, members, symbol);
            name = !name && symbol->label ? symbol->label->text : name;
        }
    }
    fprintf(library->out, "          IDENT  %s\n", name);
    write_linkage(library, head, &members);
    EACH(Symbol *, member, members) {
        write_symbol(library, member);
        if (library->map && member->name) {
            fprintf(library->map, "%-7s %6d %s\n", name,
                    member->function ? member->function->listing->words : member->size,
                    member->name->text);
        }
    }
    fputs("          END\n", library->out);
}

void write_library(Compiler *cc, const CcProgram *program, FILE *out, FILE *map) {
    Library library = {.cc = cc,
                       .program = program,
                       .out = out,
                       .map = map,
                       .placings = NEW(cc, Placing, cc->symbols.count)};
    snprintf(library.stack, sizeof library.stack, "%.2s.TOP", program->name);
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->kept) {
            find_uses(&library, symbol);
        }
        if (symbol->kept && symbol->function) {
            refuse_calls_of_entries(cc, symbol);
        }
    }
    EACH(Symbol *, symbol, cc->symbols) {
        if (is_entry(symbol)) {
            check_entry(cc, symbol);
            reach(&library, symbol, symbol);
        }
    }
    choose_modules(&library);
    name_exports(&library);
    EACH(Symbol *, symbol, cc->symbols) {
        if (library.placings[symbol->id].head == symbol) {
            write_module(&library, symbol);
        }
    }
    fprintf(out, "          IDENT  %s\n          ENTRY  %s\n          BSS    %d\n", library.stack,
            library.stack, program->stack_words);
    fprintf(out, " %-8s BSS    %d\n          END\n", library.stack, 1 + MOST_RESULT_WORDS);
}
