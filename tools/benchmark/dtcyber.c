#include "tools/benchmark/dtcyber.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cpu6600/memory.h"
#include "tools/benchmark/process.h"
#include "tools/compass/compass.h"

/* Absolute central addresses. DtCyber reads central memory from its file cmStore at deadstart. */
enum {
    PACKAGE = 040,
    KERNEL_RA = 0100,
    KERNEL_FL = 01000,
    PP_IMAGE = 02000,
    PP_IMAGE_WORDS = 0400
};

enum { PPS = 10, PANEL_WORDS = 12, BYTES_PER_WORD = 5, JUMP_TO_ITSELF = 00300 };

/* LDC PP_IMAGE_WORDS, STD 77, LDC PP_IMAGE, CRM 0,77; which goes on after the address in word 0. */
static const Word12 PANEL[PANEL_WORDS] = {02000, PP_IMAGE_WORDS, 03477, 02000, PP_IMAGE, 06177, 0};

/* How PP 0 ends: it prints DD on channel 11. */
static const char DONE_ROUTINE[] =
    "DONE DCN 51B\n  FNC 0600B,11B\n  ACN 11B\n  LDN 64B\n  OAN 11B\n"
    "  OAN 11B\n  FJM *,11B\n  DCN 11B\n  FNC 0605B,11B\n"
    "  FNC 0604B,11B\n  UJN *\n";

static CompassProgram assemble(const char *path) {
    CompassRecord record;
    CompassProgram program;
    if (compass_assemble_file(path, NULL, &record) != 0 || !compass_load(&record, &program)) {
        give_up("cannot assemble %s", path);
    }
    compass_free_record(&record);
    return program;
}

static void put_pp_word(Word *memory, size_t address, Word value) {
    memory[PP_IMAGE + address / BYTES_PER_WORD] |= value << (48 - 12 * (address % BYTES_PER_WORD));
}

static void put_pp_program(Word *memory, const CompassProgram *program) {
    for (size_t n = 0; n < program->count; n++) {
        put_pp_word(memory, program->origin + n, program->words[n]);
    }
}

static void start_cpu_kernel(Word *memory, const CompassProgram *kernel, FILE *driver) {
    memcpy(&memory[KERNEL_RA + kernel->origin], kernel->words, kernel->count * sizeof *memory);
    memory[PACKAGE] = (Word)kernel->start << 36;
    memory[PACKAGE + 1] = (Word)KERNEL_RA << 36;
    memory[PACKAGE + 2] = (Word)KERNEL_FL << 36;
    /* A wrong result leaves it waiting, and the benchmark then gives up. */
    fprintf(driver, "  LDN %d\n  EXN\nWAIT LDC %d\n  CRD 10B\n  LDD 10B\n  LMC 2REN\n  NJN WAIT\n",
            PACKAGE, KERNEL_RA + 1);
}

static void start_pp_kernel(Word *memory, const CompassProgram *kernel, FILE *driver) {
    put_pp_program(memory, kernel);
    size_t last = kernel->count - 1;
    while (last > 0 && kernel->words[last] != JUMP_TO_ITSELF) {
        last--;
    }
    last += kernel->origin;
    for (int channel = 1; channel < PPS; channel++) { /* a PP starts one past its word 0 */
        fprintf(driver, "  LDC %u\n  OAN %d\n  LDC %zu\n  OAM 1,%d\n  FJM *,%d\n  DCN %d\n",
                kernel->origin - 1, channel, last, channel, channel, channel);
    }
    /* PP 0 starts last, so it ends last. Its copy goes on to DONE instead of staying put. */
    fprintf(driver, "  LDC 0100B\n  STM %zu\n  LDC DONE\n  STM %zu\n  LJM %u\n", last, last + 1,
            kernel->origin);
}

static void write_memory(const char *source) {
    Word *memory = calloc(MEMORY_WORDS, sizeof *memory);
    if (!memory) {
        give_up("out of memory");
    }
    CompassProgram kernel = assemble(source);
    if (kernel.origin + kernel.count > KERNEL_FL) {
        give_up("%s must end below address %o", source, KERNEL_FL);
    }
    FILE *out = must_open("driver.cmp", "w");
    fputs("  IDENT BENCH,1000B\n  PERIPH\n  ORG 1000B\n", out);
    (kernel.is_pp ? start_pp_kernel : start_cpu_kernel)(memory, &kernel, out);
    fprintf(out, "%s  END\n", DONE_ROUTINE);
    must_close(out);
    CompassProgram driver = assemble("driver.cmp");
    put_pp_word(memory, 0, driver.origin - 1);
    put_pp_program(memory, &driver);
    compass_free_program(&driver);
    compass_free_program(&kernel);

    out = must_open("cmStore", "w");
    fwrite(memory, sizeof *memory, MEMORY_WORDS, out);
    must_close(out);
    free(memory);
}

static double run_until(const char *dtcyber, const char *printer, const char *marker) {
    char line[PRINTED_LINE_SIZE];
    Usage usage =
        run_until_printed((const char *[]){dtcyber, NULL}, "theirs.out", printer, marker, line);
    if (strstr(line, "ABORT")) {
        give_up("deck.job aborted on DtCyber");
    }
    return usage.seconds;
}

double dtcyber_run_kernel(const char *dtcyber, const char *source) {
    write_memory(source);
    FILE *out = must_open("cyber.ini", "w");
    fputs("[cyber]\nmodel=6400\nmemory=400000\npps=12\nclock=1\nipAddress=127.0.0.1\npersistDir=.\n"
          "deadstart=panel\nequipment=equipment\n[equipment]\nLP1612,0,0,11,.,ascii\n[panel]\n",
          out);
    for (int n = 0; n < PANEL_WORDS; n++) {
        fprintf(out, "%04o\n", PANEL[n]);
    }
    must_close(out);
    return run_until(dtcyber, "LP1612_C11", "DD");
}

double dtcyber_run_job(const char *dtcyber, const char *cdc6600, const char *configuration) {
    FILE *out = must_open("cyber.ini", "w");
    append_file(out, configuration);
    must_close(out);
    unlink("cmStore");
    unlink("user.pack");
    run_to_end((const char *[]){cdc6600, "disk", "write", ".", NULL}, "disk.out");
    return run_until(dtcyber, "LP1612_C04", "END B1");
}
