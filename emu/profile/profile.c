#include "emu/profile/profile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "devices/media/installed.h"
#include "emu/machine/parts.h"
#include "emu/profile/symbols.h"

enum { SHOWN_FUNCTIONS = 40, SHOWN_WORDS = 15, UNNAMED_RANGE = 0100 };

/* A cycle either issues an instruction or is stalled for one cause. */
typedef enum Column { ISSUE, UNIT, RESULT, BRANCH, FETCH, OTHER, COLUMNS } Column;

static const char *const HEADINGS[COLUMNS] = {"issue",  "unit",  "result",
                                              "branch", "fetch", "other"};

static const uint8_t COLUMN_OF[STALL_COUNT] = {
    [STALL_NONE] = ISSUE,      [STALL_SECOND_PARCEL] = ISSUE, [STALL_UNIT] = UNIT,
    [STALL_REGISTER] = RESULT, [STALL_LOAD_STORE] = UNIT,     [STALL_BRANCH] = BRANCH,
    [STALL_FETCH] = FETCH,     [STALL_EXCHANGE] = OTHER,      [STALL_STOPPED] = OTHER};

typedef struct Tally {
    uint64_t cycles[COLUMNS];
    uint64_t instructions;
} Tally;

struct Profile {
    GuestPrograms programs;
    Tally **tallies; /* by program, the unknown one last, and then by address */
    Tally *running;  /* those of the program that has the CPU; NULL after an exchange */
    Tally *last;     /* of the word that last issued */
    Tally before_any;
};

typedef struct Row {
    Tally tally;
    uint64_t total;
    char name[2 * SYMBOL_SIZE + 32];
} Row;

/* The greatest rows offered, greatest first. */
typedef struct Ranking {
    Row rows[SHOWN_FUNCTIONS];
    size_t count, limit;
} Ranking;

Profile *profile_create(const char *folder, Problem *problem) {
    Profile *profile = allocate_zeroed(sizeof *profile);
    if (folder && !programs_add_folder(&profile->programs, folder)) {
        problem_from_errno(problem, folder);
        free(profile);
        return NULL;
    }
    /* The system's symbols are installed, or in a build folder. Without them code is unnamed. */
    char *system = installed_path("guest");
    system = system ? system : installed_path("../../guest");
    if (system) {
        programs_add_folder(&profile->programs, system);
    }
    free(system);
    profile->tallies = allocate_zeroed((profile->programs.count + 1) * sizeof(Tally *));
    profile->last = &profile->before_any;
    return profile;
}

void profile_destroy(Profile *profile) {
    if (!profile) {
        return;
    }
    for (size_t n = 0; n <= profile->programs.count; n++) {
        free(profile->tallies[n]);
    }
    free(profile->tallies);
    programs_free(&profile->programs);
    free(profile);
}

static void find_running_program(Profile *profile, const Cpu *cpu) {
    size_t n =
        programs_recognise(&profile->programs, &cpu->memory, cpu->registers.ra, cpu->registers.fl);
    if (!profile->tallies[n]) {
        profile->tallies[n] = allocate_zeroed(MEMORY_WORDS * sizeof(Tally));
    }
    profile->running = profile->tallies[n];
}

/* An instruction pays for its own wait to issue; a branch or a word for the gap that follows it. */
static void observe(void *context, const Cpu *cpu, const CycleNotes *notes) {
    Profile *profile = context;
    Column column = COLUMN_OF[notes->stall];
    if (notes->stall == STALL_NONE || column == UNIT || column == RESULT) {
        if (!profile->running) {
            find_running_program(profile, cpu);
        }
        profile->last = &profile->running[notes->address % MEMORY_WORDS];
        profile->last->instructions += notes->stall == STALL_NONE;
    } else if (column == OTHER) {
        profile->running = NULL;
    }
    profile->last->cycles[column]++;
}

void profile_begin(void *profile, Machine *machine) {
    machine_observe(machine, observe, profile);
}

void profile_end(void *profile, Machine *machine) {
    machine_observe(machine, NULL, NULL);
    profile_write(profile, machine, stderr);
}

/* ---- The report ---- */

static void add_tally(Row *row, const Tally *tally) {
    for (Column column = 0; column < COLUMNS; column++) {
        row->tally.cycles[column] += tally->cycles[column];
        row->total += tally->cycles[column];
    }
    row->tally.instructions += tally->instructions;
}

static void offer(Ranking *ranking, const Row *row) {
    size_t place = ranking->count;
    while (place > 0 && ranking->rows[place - 1].total < row->total) {
        place--;
    }
    if (row->total == 0 || place == ranking->limit) {
        return;
    }
    ranking->count += ranking->count < ranking->limit;
    memmove(&ranking->rows[place + 1], &ranking->rows[place],
            (ranking->count - 1 - place) * sizeof *row);
    ranking->rows[place] = *row;
}

typedef struct Report {
    Row all;
    Ranking programs, functions, words;
} Report;

/* Code without a name is divided into ranges of addresses. */
static void rank_program(Report *report, const GuestProgram *program, const Tally *tallies) {
    size_t count = 0;
    Function *functions = program ? program_read_functions(program, &count) : NULL;
    Row whole = {0};
    Row function = {0};
    const char *name = program ? program->name : "(unknown)";
    snprintf(whole.name, sizeof whole.name, "%s", name);
    size_t next = 0;
    for (Word18 address = 0; address < MEMORY_WORDS; address++) {
        bool named = next < count && functions[next].address <= address;
        if (named || (next == 0 && address % UNNAMED_RANGE == 0)) {
            offer(&report->functions, &function);
            function = (Row){0};
            snprintf(function.name, sizeof function.name, "%s %06o-%06o", name, address,
                     address + UNNAMED_RANGE - 1);
        }
        for (; next < count && functions[next].address <= address; next++) {
            snprintf(function.name, sizeof function.name, "%s %s", name, functions[next].name);
        }
        Row word = {0};
        add_tally(&word, &tallies[address]);
        if (word.total > 0) {
            snprintf(word.name, sizeof word.name, "%06o %.140s", address, function.name);
            offer(&report->words, &word);
            add_tally(&function, &word.tally);
            add_tally(&whole, &word.tally);
        }
    }
    offer(&report->functions, &function);
    offer(&report->programs, &whole);
    add_tally(&report->all, &whole.tally);
    free(functions);
}

static double percent(uint64_t part, uint64_t whole) {
    return whole ? 100.0 * (double)part / (double)whole : 0;
}

static void write_rows(const char *title, const Row *rows, size_t count, uint64_t all, FILE *out) {
    fprintf(out, "\n%12s %6s %12s", "cycles", "share", "instructions");
    for (Column column = 0; column < COLUMNS; column++) {
        fprintf(out, " %6s", HEADINGS[column]);
    }
    fprintf(out, "  %s\n", title);
    for (const Row *row = rows; row < rows + count; row++) {
        fprintf(out, "%12" PRIu64 " %5.1f%% %12" PRIu64, row->total, percent(row->total, all),
                row->tally.instructions);
        for (Column column = 0; column < COLUMNS; column++) {
            fprintf(out, " %5.0f%%", percent(row->tally.cycles[column], row->total));
        }
        fprintf(out, "  %s\n", row->name);
    }
}

static void write_pps(const Machine *machine, FILE *out) {
    fprintf(out, "\n%2s %12s %15s %13s %13s\n", "PP", "instructions", "not waiting",
            "channel words", "central words");
    Cycle now = machine_now(machine);
    for (unsigned n = 0; n < PP_COUNT; n++) {
        const Pp *pp = &machine->barrel.pps[n];
        Cycle active = pp->stage == PP_HALTED ? 0 : now - pp_waited(pp, now);
        fprintf(out, "%2u %12" PRIu64 " %14.1f%% %13" PRIu64 " %13" PRIu64 "\n", n,
                pp->instructions, percent(active, now), pp->use.channel_words,
                pp->use.central_words);
    }
}

void profile_write(const Profile *profile, const Machine *machine, FILE *out) {
    Report *report = allocate_zeroed(sizeof *report);
    report->programs.limit = report->functions.limit = SHOWN_FUNCTIONS;
    report->words.limit = SHOWN_WORDS;
    strcpy(report->all.name, "all");
    add_tally(&report->all, &profile->before_any);
    for (size_t n = 0; n <= profile->programs.count; n++) {
        if (profile->tallies[n]) {
            rank_program(report, n < profile->programs.count ? &profile->programs.items[n] : NULL,
                         profile->tallies[n]);
        }
    }
    uint64_t all = report->all.total;
    fprintf(out, "The CPU was busy for %" PRIu64 " of %" PRIu64 " cycles (%.1f%%).\n", all,
            machine_now(machine), percent(all, machine_now(machine)));
    write_rows("CPU", &report->all, 1, all, out);
    write_rows("program", report->programs.rows, report->programs.count, all, out);
    write_rows("function", report->functions.rows, report->functions.count, all, out);
    write_rows("word", report->words.rows, report->words.count, all, out);
    write_pps(machine, out);
    free(report);
}
