/* The assembler's tests on the host. See compass_test.h. */
#include "tests/tools/compass/compass_test.h"

void assemble(Assembly *assembly, const char *start, const char *body, const char *end) {
    Text source = {0};
    size_t sizes[2];
    text_printf(&source, "%s%s%s", start, body, end);
    for (char *c = source.data; (c = strchr(c, '|')) != NULL;) {
        *c = '\n';
    }
    CompassOptions options = {.messages = open_memstream(&assembly->messages, &sizes[0]),
                              .listing = open_memstream(&assembly->listing, &sizes[1])};
    assembly->errors =
        compass_assemble_text("t.cmp", source.data, source.length, &options, &assembly->record);
    fclose(options.messages);
    fclose(options.listing);
    text_free(&source);
}

void free_assembly(Assembly *assembly) {
    compass_free_record(&assembly->record);
    free(assembly->messages);
    free(assembly->listing);
}

static void check_example(const char *start, const Example *example) {
    Assembly assembly;
    CompassProgram program;
    Text actual = {0};
    Text expected = {0};
    assemble(&assembly, start, example->source, "|  END|");
    if (assembly.errors != 0 || assembly.messages[0] != 0) {
        fail_msg("%s: %s", example->source, assembly.messages);
    }
    assert_true(compass_load(&assembly.record, &program));
    for (size_t i = 0; i < program.count; i++) {
        text_printf(&actual, "%0*lo", program.is_pp ? 4 : 20, program.words[i]);
    }
    for (const char *c = example->expected; *c != 0; c++) {
        text_add(&expected, c, *c != ' ');
    }
    while (expected.length % 20 != 0) {
        const char *pass = expected.length % 20 == 10 ? "6100046000" : "46000";
        text_printf(&expected, "%s", program.is_pp ? "0000" : pass);
    }
    if (strcmp(text_string(&expected), text_string(&actual)) != 0) {
        fail_msg("%s\n  expected %s\n  but got  %s", example->source, text_string(&expected),
                 text_string(&actual));
    }
    text_free(&actual);
    text_free(&expected);
    compass_free_program(&program);
    free_assembly(&assembly);
}

void check_words(const char *start, const Example *examples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        check_example(start, &examples[i]);
    }
}

int main(void) {
    return run_encoding_tests() + run_language_tests() + run_form_tests() + run_error_tests() +
               run_record_tests() !=
           0;
}
