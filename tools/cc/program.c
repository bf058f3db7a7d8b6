/* Compiles and links a whole program: reads every source, keeps what the entry reaches, and writes
 * compiled code, initialised data, the fragments and zeroed data, in that order. */
#include "tools/cc/cc.h"

#include "tools/cc/back/back.h"
#include "tools/cc/front/front.h"
#include "tools/cc/output.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

static Name *name_of(Compiler *cc, const char *text) {
    return intern(cc, text, strlen(text));
}

/* Notes the symbols that a fragment defines, and every word of it that could be one it uses. */
static void scan_fragment(Compiler *cc, const char *text) {
    for (const char *line = text, *end; *line; line = end + (*end != 0)) {
        end = line + strcspn(line, "\n");
        for (const char *at = line; *line != '*' && at < end; at++) {
            const char *start = at;
            while (at < end && (isalnum((unsigned char)*at) || strchr(".=$", *at))) {
                at++;
            }
            if (at == start) {
                continue;
            }
            Name *name = intern(cc, start, at - start);
            name->mentioned = true;
            name->defined |= start - line < 2;
        }
    }
}

static void optimise_reachable(Compiler *cc) {
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->label && symbol->label->mentioned) {
            count_references(symbol);
        }
    }
    /* All of it comes before any lowering, which spoils a function for inlining. */
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->references && symbol->function) {
            optimise(symbol->function);
        }
    }
}

static void keep(Compiler *cc, Symbol *symbol, const Symbol *user) {
    if (!symbol || symbol->kept) {
        return;
    }
    symbol->kept = true;
    /* A fragment can define a symbol through a macro or XTEXT, so a mention is taken on trust. */
    bool in_compass =
        symbol->label && (symbol->label->mentioned || name_of(cc, "XTEXT")->mentioned);
    if (!symbol->defined && !in_compass) {
        fail(cc, user->place, "'%s' is used but never defined", symbol->name->text);
    }
    if (symbol->defined && symbol->label && symbol->label->defined) {
        fail(cc, symbol->place, "%s is also defined in COMPASS", symbol->label->text);
    }
    for (int i = 0; symbol->data && i < symbol->size; i++) {
        keep(cc, symbol->data[i].symbol, symbol);
    }
    if (symbol->function) {
        generate(symbol->function);
        EACH(Code, code, symbol->function->listing->code) {
            keep(cc, code.symbol, symbol);
        }
    }
}

/* Returns the number of words. */
static int write_code(Compiler *cc, const CcProgram *program, FILE *out, FILE *map) {
    int address = program->origin;
    EACH(Symbol *, symbol, cc->symbols) {
        if (!symbol->kept || !symbol->function) {
            continue;
        }
        char buffer[16];
        write_heading(out, symbol);
        write_function(out, symbol, symbol_label(symbol, buffer));
        int words = symbol->function->listing->words;
        if (map) {
            fprintf(map, "%06o %06o %s\n", address, address + words, symbol->name->text);
        }
        address += words;
    }
    return address - program->origin;
}

static void write_fragments(const CcProgram *program, FILE *out) {
    for (int i = 0; i < program->source_count; i++) {
        if (program->sources[i].is_compass) {
            fprintf(out, "%s\n", program->sources[i].text);
        }
    }
}

static void write_program(Compiler *cc, const CcProgram *program, FILE *out, FILE *map) {
    fprintf(
        out,
        "          IDENT  %s\n          ABS\n          ENTRY  START\n          ENTRY  MFL=\n          ORG    %oB\n",
        program->name, program->origin);
    int64_t words = program->origin + write_code(cc, program, out, map) + program->stack_words;
    EACH(Symbol *, symbol, cc->symbols) {
        if (!symbol->kept || symbol->is_function || !symbol->defined) {
            continue;
        }
        words += symbol->size;
        if (!is_all_zero(symbol)) {
            write_data(out, symbol);
        }
    }
    if (words > MEMORY_WORDS) {
        fail(cc, (Place){0}, "the program needs %" PRId64 " words, more than central memory",
             words);
    }
    if (!name_of(cc, "START")->defined) {
        fputs(
            " START    SB1    1\n          SB7    STACK\n          SB6    ZS1\n          EQ     MAIN\n ZS1      PS\n",
            out);
    }
    write_fragments(program, out);
    fputs("          USE    //\n", out);
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->kept && !symbol->is_function && symbol->defined && is_all_zero(symbol)) {
            write_space(out, symbol);
        }
    }
    fprintf(out, "          BSS    %d\n STACK    BSS    0\n DATAEND  BSS    0\n",
            program->stack_words);
    fputs(" MFL=     EQU    DATAEND\n          END    START\n", out);
}

static void mention_start(Compiler *cc) {
    scan_fragment(cc, "STACK\nDATAEND\n");
    Name *main = name_of(cc, "MAIN");
    if (!name_of(cc, "START")->defined) {
        if (!main->defined && !(main->label && main->label->defined)) {
            fail(cc, (Place){0}, "there is no main, and no fragment defines START");
        }
        main->mentioned = true;
    }
}

/* In a library, whatever has an asm label is for the loader to link. */
static void mention_labels(Compiler *cc) {
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->label) {
            symbol->label->mentioned = true;
            symbol->label->defined = false;
        }
    }
}

static void compile(Compiler *cc, const CcProgram *program, FILE *out, FILE *map) {
    parse_unit(cc, "<runtime>", runtime_source);
    for (int i = 0; i < program->source_count; i++) {
        const CcSource *source = &program->sources[i];
        if (source->is_compass) {
            scan_fragment(cc, source->text);
        } else {
            parse_unit(cc, source->path, source->text);
        }
    }
    if (program->is_library) {
        mention_labels(cc);
    } else {
        mention_start(cc);
    }
    optimise_reachable(cc);
    EACH(Symbol *, symbol, cc->symbols) {
        if (symbol->label && symbol->label->mentioned) {
            keep(cc, symbol, symbol);
        }
    }
    if (program->is_library) {
        write_library(cc, program, out, map);
        write_fragments(program, out);
    } else {
        write_program(cc, program, out, map);
    }
}

bool cc_compile(const CcProgram *program, FILE *out, FILE *map, FILE *errors) {
    Compiler *cc = calloc(1, sizeof *cc);
    if (!cc) {
        return false;
    }
    cc->errors = errors;
    volatile bool compiled = false;
    if (setjmp(cc->failed) == 0) {
        compile(cc, program, out, map);
        compiled = true;
    }
    release_all(cc);
    free(cc);
    return compiled;
}
