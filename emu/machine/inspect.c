/* The operator's view of a machine that is between runs. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "emu/machine/parts.h"

static bool is_address(const Machine *machine, int processor, Word18 address) {
    if (processor == PROCESSOR_CPU) {
        return address < memory_size(&machine->cpu.memory);
    }
    return processor >= 0 && processor < PP_COUNT && address < PP_MEMORY_WORDS;
}

bool machine_examine(const Machine *machine, int processor, Word18 address, Word *value) {
    if (!is_address(machine, processor, address)) {
        return false;
    }
    *value = processor == PROCESSOR_CPU ? machine->cpu.memory.words[address]
                                        : machine->barrel.pps[processor].memory[address];
    return true;
}

bool machine_deposit(Machine *machine, int processor, Word18 address, Word value) {
    if (!is_address(machine, processor, address) ||
        value > (processor == PROCESSOR_CPU ? WORD_MASK : WORD12_MASK)) {
        return false;
    }
    if (processor == PROCESSOR_CPU) {
        memory_write(&machine->cpu.memory, address, value);
    } else {
        machine->barrel.pps[processor].memory[address] = (Word12)value;
    }
    return true;
}

/* Where a register lies in a Machine. The width is 0 for an unknown name. */
typedef struct Place {
    const void *at;
    size_t size;
    unsigned bits;
} Place;

#define PLACE(variable, bits) ((Place){&(variable), sizeof(variable), bits})

static Place find_register(const Machine *machine, int processor, const char *name) {
    if (!is_address(machine, processor, 0)) {
        return (Place){0};
    }
    if (processor != PROCESSOR_CPU) {
        const Pp *pp = &machine->barrel.pps[processor];
        if (strcasecmp(name, "P") == 0) {
            return PLACE(pp->p, 12);
        }
        return strcasecmp(name, "A") == 0 ? PLACE(pp->a, 18) : (Place){0};
    }
    const Registers *r = &machine->cpu.registers;
    const struct {
        const char *name;
        const Word18 *at;
    } named[] = {{"P", &r->p}, {"RA", &r->ra}, {"FL", &r->fl}, {"EM", &r->em}, {"MA", &r->ma}};
    for (size_t n = 0; n < sizeof named / sizeof *named; n++) {
        if (strcasecmp(name, named[n].name) == 0) {
            return PLACE(*named[n].at, 18);
        }
    }
    if (strlen(name) != 2 || name[1] < '0' || name[1] > '7') {
        return (Place){0};
    }
    int number = name[1] - '0';
    switch (toupper((unsigned char)name[0])) {
    case 'A':
        return PLACE(r->a[number], 18);
    case 'B':
        return PLACE(r->b[number], 18);
    case 'X':
        return PLACE(r->x[number], 60);
    default:
        return (Place){0};
    }
}

unsigned machine_examine_register(const Machine *machine, int processor, const char *name,
                                  Word *value) {
    Place place = find_register(machine, processor, name);
    if (place.size == sizeof(Word)) {
        *value = *(const Word *)place.at;
    } else if (place.size == sizeof(Word18)) {
        *value = *(const Word18 *)place.at;
    } else if (place.size == sizeof(Word12)) {
        *value = *(const Word12 *)place.at;
    }
    return place.bits;
}

bool machine_deposit_register(Machine *machine, int processor, const char *name, Word value) {
    Place place = find_register(machine, processor, name);
    Registers *r = &machine->cpu.registers;
    if (!place.bits || value >> place.bits || (place.at == &r->b[0] && value != 0)) {
        return false;
    }
    if (place.at == &r->p) {
        cpu_start(&machine->cpu, (Word18)value);
    } else if (place.size == sizeof(Word12)) {
        barrel_start_pp(&machine->barrel, (unsigned)processor, (Word12)value, machine_now(machine));
    } else if (place.size == sizeof(Word18)) {
        *(Word18 *)place.at = (Word18)value;
    } else {
        *(Word *)place.at = value;
    }
    return true;
}

bool machine_set_breakpoint(Machine *machine, int processor, Word18 address, bool set) {
    if (!is_address(machine, processor, address)) {
        return false;
    }
    Breakpoints *breakpoints = &machine->breakpoints;
    bool *flag = processor == PROCESSOR_CPU ? &breakpoints->cpu[address]
                                            : &breakpoints->pps[processor][address];
    breakpoints->count += set - *flag;
    *flag = set;
    return true;
}

int machine_breakpoint_processor(const Machine *machine) {
    return machine->breakpoints.processor;
}

static void format_word(Word word, char *text, size_t size) {
    size_t length = 0;
    for (unsigned parcel = 0; parcel < WORD_PARCELS && length < size;) {
        Instruction instruction = instruction_decode(word, parcel);
        char one[INSTRUCTION_TEXT_SIZE];
        instruction_format(instruction, one, sizeof one);
        length += (size_t)snprintf(text + length, size - length, "%s%s", parcel ? "; " : "", one);
        parcel += instruction_parcels(instruction);
    }
}

unsigned machine_disassemble(const Machine *machine, int processor, Word18 address, char *text,
                             size_t size) {
    if (!is_address(machine, processor, address)) {
        return 0;
    }
    if (processor == PROCESSOR_CPU) {
        format_word(machine->cpu.memory.words[address], text, size);
        return 1;
    }
    const Word12 *memory = machine->barrel.pps[processor].memory;
    return pp_format(memory[address], memory[(address + 1) & WORD12_MASK], (Word12)address, text,
                     size);
}

static void report_cpu(const Cpu *cpu, FILE *out) {
    const Registers *r = &cpu->registers;
    fprintf(out, "CPU  P=%06o RA=%06o FL=%06o  %s%s", r->p, r->ra, r->fl,
            cpu_is_stopped(cpu) ? "stopped" : "running", cpu->monitor ? " in monitor mode" : "");
    if (cpu->error_exit) {
        fprintf(out, " after an error exit, (RA)=%020" PRIo64 "\n",
                memory_read(&cpu->memory, r->ra));
        return;
    }
    char text[WORD_PARCELS * INSTRUCTION_TEXT_SIZE];
    format_word(memory_read(&cpu->memory, r->ra + r->p), text, sizeof text);
    fprintf(out, " at %s\n", text);
}

void machine_report_pp(const Machine *machine, unsigned n, FILE *out) {
    const Pp *pp = &machine->barrel.pps[n];
    if (pp->stage == PP_HALTED) {
        fprintf(out, "PP%u  not started\n", n);
        return;
    }
    char text[INSTRUCTION_TEXT_SIZE];
    Word12 address = pp->stage == PP_RUNNING ? pp->p : pp->address;
    if (pp->stage == PP_RUNNING) {
        machine_disassemble(machine, (int)n, address, text, sizeof text);
    } else {
        pp_format(pp->first, pp->m, address, text, sizeof text);
    }
    fprintf(out, "PP%u  P=%04o A=%06o  %s", n, address, pp->a, text);
    unsigned number = pp->first & CHANNEL_NUMBER_MASK;
    if (pp_uses_channel(pp) && number < CHANNEL_COUNT) {
        const Channel *channel = &machine->barrel.channels[number];
        fprintf(out, ", on channel %o: %s, %s", number, channel->active ? "active" : "inactive",
                channel->full ? "full" : "empty");
        if (channel->partner && channel->partner != &machine->barrel.panel.device) {
            fprintf(out, ", %s", channel->partner->ops->name);
        }
    }
    fputc('\n', out);
}

void machine_report(const Machine *machine, FILE *out) {
    report_cpu(&machine->cpu, out);
    for (unsigned n = 0; n < PP_COUNT; n++) {
        machine_report_pp(machine, n, out);
    }
}
