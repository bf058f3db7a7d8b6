/* Compiles arbitrary bytes as a preprocessed unit. errors_test calls it,
 * and docs/reference/compiler.md shows how to link it with libFuzzer. */
#include "tests/tools/cc/fuzz_target.h"

#include "tools/cc/cc.h"

#include <stdlib.h>
#include <string.h>

char *compile_text(const char *text) {
    char *output = NULL, *errors = NULL;
    size_t sizes[2];
    FILE *out = open_memstream(&output, &sizes[0]), *error_out = open_memstream(&errors, &sizes[1]);
    CcSource source = {"t.c", text, false};
    CcProgram program = {"TEST", CC_ORIGIN, CC_STACK_WORDS, &source, 1, false};
    bool compiled = cc_compile(&program, out, NULL, error_out);
    fclose(out);
    fclose(error_out);
    if (compiled != (*errors == 0)) {
        abort();
    }
    free(output);
    return errors;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    char *text = strndup((const char *)bytes, length);
    free(compile_text(text));
    free(text);
    return 0;
}
