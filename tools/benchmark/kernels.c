#include "tools/benchmark/kernels.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "emu/bare/state_file.h"
#include "emu/machine/parts.h"
#include "tools/benchmark/process.h"
#include "tools/compass/compass.h"

/* Absolute addresses in a bare image, and the kernels' relative ones. */
enum { PACKAGE = 040, KERNEL_RA = 0100, PP_IMAGE = 02000, PP_IMAGE_WORDS = 0400 };
enum { KERNEL_START = 0100, KERNEL_FL = 01000, PRINTER_CHANNEL = 011 };

struct BareImage {
    Word memory[MEMORY_WORDS];
};

/* LDC PP_IMAGE_WORDS, STD 77, LDC PP_IMAGE, CRM 0,77; which goes on after the address in word 0. */
static const Word12 PANEL[PANEL_WORDS] = {02000, PP_IMAGE_WORDS, 03477, 02000, PP_IMAGE, 06177, 0};

static Machine *read_state(const char *path) {
    Machine *machine = machine_create(ENGINE_REFERENCE);
    FILE *in = must_open(path, "r");
    Problem problem = {"out of memory"};
    if (!machine || !state_file_read(machine, in, path, &problem)) {
        give_up("%s", problem.text);
    }
    fclose(in);
    return machine;
}

/* ---- Bare images ---- */

typedef struct Source {
    FILE *out;
    char *text;
    size_t length;
} Source;

static void begin_pp_program(Source *source) {
    source->out = open_memstream(&source->text, &source->length);
    fputs("  IDENT BENCH,1000B\n  PERIPH\n  ORG 1000B\n", source->out);
}

/* Adds the routine DONE, assembles, and puts the program where the panel finds it. */
static void finish_pp_program(Source *source, const Word12 *low_words, size_t low_count,
                              BareImage *image) {
    fputs("DONE DCN 51B\n  FNC 0600B,11B\n  ACN 11B\n  LDN 64B\n  OAN 11B\n  OAN 11B\n  FJM *,11B\n"
          "  DCN 11B\n  FNC 0605B,11B\n  FNC 0604B,11B\n  UJN *\n  END\n",
          source->out);
    fclose(source->out);
    CompassRecord record;
    CompassProgram program;
    if (compass_assemble_text("bench", source->text, source->length, NULL, &record) != 0 ||
        !compass_load(&record, &program)) {
        give_up("cannot assemble the PP program");
    }
    for (size_t n = 0; n < 5 * (size_t)PP_IMAGE_WORDS; n++) {
        Word byte = n == 0                               ? program.origin - 1
                    : n < low_count                      ? low_words[n]
                    : n - program.origin < program.count ? program.words[n - program.origin]
                                                         : 0;
        image->memory[PP_IMAGE + n / 5] |= byte << (48 - 12 * (n % 5));
    }
    compass_free_program(&program);
    compass_free_record(&record);
    free(source->text);
}

BareImage *cpu_kernel_image(const char *state, const char *final_state) {
    BareImage *image = allocate_zeroed(sizeof *image);
    Machine *machine = read_state(state);
    const Registers *r = &machine->cpu.registers;
    memcpy(&image->memory[KERNEL_RA], machine->cpu.memory.words, KERNEL_FL * sizeof(Word));
    const Word fields[8] = {r->p, KERNEL_RA, r->fl, r->em};
    for (int n = 0; n < 8; n++) {
        image->memory[PACKAGE + n] = fields[n] << 36 | (Word)r->a[n] << 18 | r->b[n];
        image->memory[PACKAGE + 8 + n] = r->x[n];
    }
    machine_destroy(machine);
    Source source;
    begin_pp_program(&source);
    fprintf(source.out, "  LDN %d\n  EXN\nWAIT RPN\n  LMC %lld\n  NJN WAIT\n", PACKAGE,
            find_number(final_state, "P=", 8));
    finish_pp_program(&source, NULL, 0, image);
    return image;
}

/* The listing's lines are an address of four digits, then one or two words. Returns the end. */
static size_t read_pp_listing(const char *description, Word12 *words, size_t limit) {
    FILE *in = must_open(description, "r");
    size_t end = KERNEL_START;
    for (char line[256]; fgets(line, sizeof line, in);) {
        if (strspn(line, "01234567") != 4 || strtoul(line, NULL, 8) != end) {
            continue;
        }
        for (const char *at = line + 8; strspn(at, "01234567") == 4 && end < limit; at += 5) {
            words[end++] = (Word12)strtoul(at, NULL, 8);
        }
    }
    fclose(in);
    if (end == KERNEL_START) {
        give_up("%s holds no listing of kernel P", description);
    }
    return end;
}

BareImage *pp_kernel_image(const char *description) {
    Word12 words[01000] = {KERNEL_START - 1};
    size_t end = read_pp_listing(description, words, 0400);
    Source source;
    begin_pp_program(&source);
    for (int channel = 1; channel < PP_COUNT; channel++) {
        fprintf(source.out, "  LDC %zu\n  OAM COPY,%d\n  FJM *,%d\n  DCN %d\n", end, channel,
                channel, channel);
    }
    /* PP 0 starts last, so it ends last. Its copy goes on to DONE instead of staying put. */
    fprintf(source.out, "  LDC 0100B\n  STM %zu\n  LDC DONE\n  STM %zu\n  LJM %d\nCOPY BSS 0\n",
            end - 1, end, KERNEL_START);
    for (size_t n = 0; n < end; n++) {
        fprintf(source.out, "  CON %u\n", words[n]);
    }
    BareImage *image = allocate_zeroed(sizeof *image);
    finish_pp_program(&source, words, end, image);
    return image;
}

void write_for_dtcyber(const BareImage *image) {
    FILE *out = must_open("cmStore", "w");
    fwrite(image->memory, sizeof image->memory, 1, out);
    must_close(out);
    out = must_open("cyber.ini", "w");
    fputs("[cyber]\nmodel=6400\nmemory=400000\npps=12\nclock=1\nipAddress=127.0.0.1\npersistDir=.\n"
          "deadstart=panel\nequipment=equipment\n[equipment]\nLP1612,0,0,11,.,ascii\n[panel]\n",
          out);
    for (int n = 0; n < PANEL_WORDS; n++) {
        fprintf(out, "%04o\n", PANEL[n]);
    }
    must_close(out);
}

/* Stands for the printer: the first function ends the run. */
typedef struct Bell {
    Device device;
    Machine *machine;
} Bell;

static Cycle ring(Device *device, Word12 code, Cycle now) {
    (void)code, (void)now;
    machine_request_stop(((Bell *)device)->machine);
    return CYCLE_NEVER;
}

double run_image(const BareImage *image) {
    static const DeviceOps BELL_OPS = {.name = "bell", .function = ring};
    clock_t start = clock();
    Bell bell = {{.ops = &BELL_OPS}, machine_create(ENGINE_FAST)};
    if (!bell.machine) {
        give_up("out of memory");
    }
    memcpy(bell.machine->cpu.memory.words, image->memory, sizeof image->memory);
    machine_attach(bell.machine, PRINTER_CHANNEL, &bell.device);
    machine_deadstart(bell.machine, PANEL);
    if (machine_run(bell.machine, 1000 * CYCLES_PER_SECOND) != STOP_REQUESTED) {
        machine_report(bell.machine, stderr);
        give_up("the kernel did not end");
    }
    machine_destroy(bell.machine);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

/* ---- Jobs ---- */

static void write_data(const char *label, const Word *words, size_t count, FILE *out) {
    for (size_t n = 0; n < count; n++) {
        fprintf(out, "%s DATA %020" PRIo64 "B\n", n ? " " : label, words[n]);
    }
}

/* The loader needs the kernel's addresses for itself, so the kernel is copied there afterwards,
 * with a jump to CHECK over its stop. */
void write_kernel_job(const char *state, const char *final_state, const char *deck) {
    Machine *first = read_state(state);
    Machine *last = read_state(final_state);
    const Registers *r = &first->cpu.registers;
    FILE *out = must_open(deck, "w");
    fprintf(
        out,
        "KERNEL,T77777.\nCOMPASS(L=0)\nLGO.\n~eor\n  IDENT KERNEL\n  ABS\n  ENTRY KERNEL\n"
        "  ORG %d\nKERNEL SB1 %d\nCOPY SA1 TEXT+B1\n  BX6 X1\n  SA6 B1+%d\n  SB1 B1-1\n"
        "  GE B1,B0,COPY\n  SA1 JUMP\n  BX6 X1\n  SA6 %u\n  SA1 FIRST\n  BX0 X1\n  SA1 FIRST+6\n"
        "  BX6 X1\n  SA1 FIRST+7\n  BX7 X1\n",
        KERNEL_FL, KERNEL_FL - KERNEL_START - 1, KERNEL_START, last->cpu.registers.p);
    Word digest = 0;
    for (int n = 0; n < 8; n++) {
        fprintf(out, "  SB%d %oB\n", n, (unsigned)r->b[n]);
        if (n >= 1 && n <= 5) {
            fprintf(out, "  SA%d FIRST+%d\n", n, n);
        }
        digest ^= last->cpu.registers.x[n];
    }
    fprintf(out, "  JP %u\nJUMP EQ CHECK\nCHECK BSS 0\n", r->p);
    for (int n = 1; n < 8; n++) {
        fprintf(out, "  BX0 X0-X%d\n", n);
    }
    fputs("  SA1 DIGEST\n  BX0 X0-X1\n  SX6 3REND\n  ZR X0,ASK\n  SX6 3RABT\nASK LX6 42\n  SA6 1\n"
          "+ XJ\n  PS\n",
          out);
    write_data("DIGEST", &digest, 1, out);
    write_data("FIRST", r->x, 8, out);
    write_data("TEXT", &first->cpu.memory.words[KERNEL_START], KERNEL_FL - KERNEL_START, out);
    fputs("  END KERNEL\n~eoi\n", out);
    must_close(out);
    machine_destroy(first);
    machine_destroy(last);
}
