/* Several statements are handed to the system as a procedure file. */
#include "nos-support/programs/ftn/followers.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/source.h"

#define ASSEMBLY_FILE NAME("ZZZZZFA")
#define PROCEDURE_FILE NAME("ZZZZZFP")

static File *assembly;
static word rest_name;
static char parameters[FORMAT_COLUMNS];

static File *open_anew(word name) {
    file_control(name, CIO_RETURN);
    return file_open(name, SMALL_BUFFER);
}

static void close_rewound(File *file) {
    file_rewind(file);
    file_close(file);
}

void set_aside_assembly(void) {
    assembly = assembly != NULL ? assembly : open_anew(ASSEMBLY_FILE);
    copy_subprogram(assembly);
}

bool has_assembly(void) {
    return assembly != NULL;
}

void set_aside_rest(void) {
    rest_name = options.input == NAME("ZZZZZF1") ? NAME("ZZZZZF2") : NAME("ZZZZZF1");
    File *rest = open_anew(rest_name);
    copy_rest_of_source(rest);
    close_rewound(rest);
}

static void keep_parameter(const char *text) {
    if (!same_string(text, "I") && !starts_with(text, "I=") && !starts_with(text, "REW")) {
        int used = string_length(parameters);
        format_text(parameters + used, FORMAT_COLUMNS - used, ",%s", text);
    }
}

static word name_or_zero(word file) {
    return file != 0 ? file : NAME("0");
}

void arrange_followers(void) {
    if (assembly == NULL) {
        if (options.go) {
            run_next("%N.", options.binary);
        }
        return;
    }
    close_rewound(assembly);
    File *procedure = open_anew(PROCEDURE_FILE);
    print(procedure, "$COMPASS(I=%N,B=%N,L=%N,F=%d%s%s)", ASSEMBLY_FILE,
          name_or_zero(options.binary), name_or_zero(options.list_source ? options.listing : 0),
          options.ftn5 ? 3 : 2, options.abort_on_error ? ",A" : "", options.for_assembler);
    if (rest_name != 0) {
        each_parameter(keep_parameter);
        print(procedure, "$%N(I=%N%s)", statement()->name, rest_name, parameters);
    } else if (options.go) {
        print(procedure, "%N.", options.binary);
    }
    close_rewound(procedure);
    word request[STATEMENT_WORDS] = {PROCEDURE_FILE};
    system_call(NAME("TCS"), TCS_BEGIN << 6, request);
}
