/* Random bits would stop a CPU or hang a PP at once. These programs are random in every field but
 * weighted so that they loop, store into their own code, crowd the banks and exchange. */
#include "tests/emu/machine/random_machine.h"

enum {
    JOBS = 4,
    PACKAGES = 0100,  /* absolute address of the first of the exchange packages */
    FIRST_RA = 01000, /* the jobs follow: two in bank 0, as under NOS, and two in others */
    FIELD_LENGTH = 0400,
    CODE_START = 010,
    PP_CODE_START = 0100,
    PP_DATA = 04000,
    BUSY_CHANNELS = 4 /* the last has no device */
};

static bool one_in(Random *random, int n) {
    return random_below(random, n) == 0;
}

static Word18 job_ra(int job) {
    return FIRST_RA + job * (FIELD_LENGTH + 040) + (job < 2 ? 0 : 3 * job);
}

/* ---- The CPU ---- */

/* Returns the instruction's parcels. `code_end` bounds the jumps. */
static unsigned random_instruction(Random *random, int address, int code_end, Word *bits) {
    int kind = random_below(random, 100);
    int ijk = random_below(random, 01000);
    int near = address + random_between(random, -9, 4);
    int target = one_in(random, 5) || near < CODE_START || near >= code_end
                     ? random_between(random, CODE_START, code_end - 1)
                     : near;
    int head;
    if (kind < 12) { /* a conditional branch */
        head = random_between(random, 3, 7) << 6 | (ijk & 077);
    } else if (kind < 14) {
        static const int OTHERS[] = {00100, 00100, 00200, 00200, 00130, 00130, 00201, 00000, 00170};
        head = OTHERS[random_below(random, sizeof OTHERS / sizeof *OTHERS)];
        head = (head & 07) ? (head & 07700) | (ijk & 070) : head;
        target = head == 00130 ? PACKAGES + 020 * random_below(random, JOBS) : target;
    } else if (kind < 34) { /* a reference: to few banks, and sometimes to the code */
        head = 05100 | (ijk & 070);
        target = one_in(random, 12)
                     ? target
                     : 0200 + 040 * random_below(random, 4) + random_below(random, 3);
    } else {
        int opcode = one_in(random, 8) ? 046 : random_between(random, 010, 077);
        if (opcode < 050 || (opcode & 7) > 2) {
            *bits = (Word)(opcode << 9 | ijk);
            return 1;
        }
        head = opcode << 6 | (ijk & 077);
    }
    *bits = (Word)head << 18 | (Word)target;
    return 2;
}

static Word random_code_word(Random *random, int address, int code_end) {
    Word word = 0;
    for (unsigned used = 0; used < WORD_PARCELS;) {
        Word bits;
        unsigned parcels = random_instruction(random, address, code_end, &bits);
        if (used + parcels <= WORD_PARCELS) {
            word = word << 15 * parcels | bits;
            used += parcels;
        } else if (one_in(random, 50)) { /* half of one in the last parcel */
            return word << 15 | bits >> 15;
        }
    }
    return word;
}

static void load_job(Machine *machine, Random *random, int job) {
    Word *memory = machine->cpu.memory.words;
    int code_end = CODE_START + random_between(random, 3, 40);
    for (int address = 0; address < FIELD_LENGTH; address++) {
        memory[job_ra(job) + address] =
            address == code_end ? (Word)0400 << 48 | (Word)CODE_START << 30
                                : random_code_word(random, address % code_end, code_end);
    }
    Word *package = &memory[PACKAGES + 020 * job];
    Word fields[8] = {CODE_START, job_ra(job), FIELD_LENGTH,
                      one_in(random, 4) ? random_below(random, 8) << 12 : 0};
    fields[6] = PACKAGES + 020 * random_below(random, JOBS);
    for (int n = 0; n < 8; n++) {
        package[n] = fields[n] << 36 | (Word)random_below(random, FIELD_LENGTH) << 18 |
                     (Word)random_below(random, 8);
        package[8 + n] = random_code_word(random, CODE_START, code_end); /* fit to be stored */
    }
}

/* ---- The PPs ---- */

typedef struct PpWriter {
    Random *random;
    Word12 *memory;
    int at;
} PpWriter;

static void emit(PpWriter *w, int word) {
    w->memory[w->at++] = (Word12)word;
}

static void emit2(PpWriter *w, int first, int second) {
    emit(w, first);
    emit(w, second);
}

static void emit_central(PpWriter *w) {
    Random *random = w->random;
    int job = random_below(random, JOBS);
    int kind = random_below(random, 20);
    if (kind == 0) { /* restart a job, since it may have stopped, and exchange */
        emit2(w, 02000, PACKAGES + 020 * job);
        emit(w, 06010);
        emit2(w, 01400, 03410);
        emit2(w, 01400 | CODE_START, 03411);
        emit2(w, 02000, PACKAGES + 020 * job);
        emit2(w, 06210, 02600 + 010 * random_below(random, 3));
        return;
    }
    emit2(w, 02000, (int)job_ra(job) + (one_in(random, 8) ? CODE_START : 0200));
    if (one_in(random, 400)) {
        emit(w, 00300); /* the end of this PP */
    } else if (kind < 4) {
        emit(w, 02700);
    } else if (kind < 14) {
        emit2(w, 06020, one_in(random, 3) ? 06220 : 03021);
    } else {
        emit2(w, 06102, PP_DATA); /* cell 2 holds a count */
        emit2(w, 02000, (int)job_ra(job) + 0240);
        emit2(w, 06302, PP_DATA);
    }
}

static void emit_channel(PpWriter *w) {
    Random *random = w->random;
    int channel = random_below(random, BUSY_CHANNELS) | (one_in(random, 30) ? 0 : CHANNEL_NO_HANG);
    if (one_in(random, 3)) {
        emit(w, 07500 | CHANNEL_NO_HANG | channel);
        emit2(w, 07700 | channel, random_below(random, 010000));
        emit(w, 07400 | channel);
    }
    int opcode = random_between(random, PP_AJM, PP_FNC);
    if (one_in(random, 3)) {
        opcode = one_in(random, 2) ? PP_IAM : PP_OAM;
    }
    emit2(w, 02000, random_below(random, 2 * RANDOM_BLOCK_WORDS));
    emit(w, opcode << 6 | channel);
    if (opcode <= PP_EJM) {
        emit2(w, w->at + 2, 03630);
    } else if (opcode == PP_IAM || opcode == PP_OAM || opcode == PP_FNC) {
        emit(w, PP_DATA);
    }
    emit(w, 03531);
}

static void emit_private(PpWriter *w) {
    Random *random = w->random;
    int opcode = random_between(random, 010, 057);
    if (one_in(random, 4)) { /* a counted delay */
        emit2(w, 02000, random_below(random, one_in(random, 10) ? 2000 : 30));
        emit2(w, 01701, one_in(random, 8) ? 00676 : 00576);
        w->memory[w->at - 3] += w->memory[w->at - 3] == 0;
    } else if (one_in(random, 4)) {
        emit2(w, 07000 | CLOCK_CHANNEL, 03532);
    } else if (opcode >= 050) {
        emit2(w, opcode << 6 | 2, PP_DATA);
    } else if (opcode >= 030) {
        emit(w, opcode << 6 | (opcode >= 040 ? 3 : random_between(random, 030, 077)));
    } else if (opcode >= 020) {
        emit2(w, (020 + opcode % 4) << 6 | random_below(random, 0100),
              random_below(random, 010000));
    } else {
        emit2(w, opcode << 6 | random_below(random, 0100), random_between(random, 4, 7) << 6 | 2);
        emit(w, 03633);
    }
}

static void load_pp(Machine *machine, Random *random, int n) {
    PpWriter w = {random, machine->barrel.pps[n].memory, PP_CODE_START};
    w.memory[2] = (Word12)random_below(random, one_in(random, 2) ? 12 : 80);
    w.memory[3] = PP_DATA;
    bool uses_channels = one_in(random, 2); /* the others cannot hang */
    bool quiet = one_in(random, 2);
    for (int pieces = random_between(random, 2, 40); pieces > 0; pieces--) {
        if (one_in(random, quiet ? 12 : 2)) {
            emit_central(&w);
        } else if (uses_channels && one_in(random, 2)) {
            emit_channel(&w);
        } else {
            emit_private(&w);
        }
    }
    if (!uses_channels) { /* frees those that wait */
        emit(&w, 07500 | CHANNEL_NO_HANG | random_below(random, BUSY_CHANNELS));
    }
    emit2(&w, 00100, PP_CODE_START);
    machine_deposit_register(machine, n, "P", PP_CODE_START);
}

/* ---- The devices ---- */

static RandomDevice *remember(Device *device, uint64_t what, Cycle now) {
    RandomDevice *self = (RandomDevice *)device;
    Random mixer = {self->history ^ what ^ now << 20};
    self->history = random_bits(&mixer);
    return self;
}

static Cycle sometime(Random *random, Cycle now) {
    return one_in(random, 2) ? now : now + (Cycle)random_below(random, 300);
}

static Cycle random_function(Device *device, Word12 code, Cycle now) {
    RandomDevice *self = remember(device, code, now);
    if (one_in(&self->random, 50)) {
        machine_request_stop(self->machine);
    }
    return one_in(&self->random, 10) ? CYCLE_NEVER : sometime(&self->random, now);
}

static Block random_block(Device *device, Cycle now) {
    RandomDevice *self = remember(device, 010000, now);
    Random *random = &self->random;
    Block block = {.kind =
                       one_in(random, 5) ? random_below(random, 4) : random_between(random, 1, 2),
                   .words = self->words};
    block.count = (unsigned)random_below(random, one_in(random, 3) ? 3 : RANDOM_BLOCK_WORDS);
    block.disconnects = block.count == 0 || one_in(random, 3);
    block.ready = sometime(random, now);
    block.word_time = one_in(random, 2) ? 0 : (unsigned)random_below(random, 25);
    for (unsigned n = 0; n < block.count; n++) {
        self->words[n] = (Word12)random_below(random, 010000);
    }
    return block;
}

static void random_moved(Device *device, unsigned count, Cycle now) {
    RandomDevice *self = remember(device, 020000 + count, now);
    self->words_moved += count;
    for (unsigned n = 0; n < count; n++) {
        remember(device, self->words[n], 0);
    }
}

static void random_signal(Device *device, Cycle now) {
    remember(device, 030000, now);
}

static const DeviceOps RANDOM_OPS = {"random",     random_function, random_signal, random_block,
                                     random_moved, random_signal,   random_signal};

void random_machine_load(RandomMachine *rig, uint64_t seed) {
    Random random = {seed};
    Machine *machine = rig->machine;
    for (unsigned n = 0; n < RANDOM_DEVICES; n++) {
        RandomDevice *device = &rig->devices[n];
        if (!device->machine) {
            *device = (RandomDevice){{.ops = &RANDOM_OPS}, machine, .random = {seed + n}};
            machine_attach(machine, n, &device->device);
        }
    }
    machine_deadstart(machine, (const Word12[MACHINE_PANEL_WORDS]){0, 00300});
    for (int job = 0; job < JOBS; job++) {
        load_job(machine, &random, job);
    }
    for (int n = random_below(&random, PP_COUNT); n < PP_COUNT; n++) {
        load_pp(machine, &random, n);
    }
    machine->cpu.memory.code.written = true;
    machine->cpu.registers = (Registers){.ra = job_ra(0), .fl = FIELD_LENGTH, .ma = PACKAGES};
    machine_deposit_register(machine, PROCESSOR_CPU, "P", CODE_START);
}
