#include "nos-support/kernel/steps/execute.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/requests/overlap.h"
#include "nos-support/kernel/requests/requests.h"

enum { ILLEGAL_INSTRUCTION = 017 }; /* the leading nine bits */

enum { ERROR_EXIT_SECONDS = 5 };

/* Whether any parcel starts with 00, even one that is the second half of an instruction. */
static bool has_zero_opcode(word instructions) {
    const word top_bits = 040000400004000040000;
    const word other_bits = 037000370003700037000;
    return (~(((instructions & other_bits) + other_bits) | instructions) & top_bits) != 0;
}

/* The shift that brings down the nine leading bits of a PS in this word, or -1 if there is none. */
static int find_stop(word instructions) {
    if (!has_zero_opcode(instructions)) {
        return -1;
    }
    for (int shift = 51; shift > 0; shift -= 15) {
        int opcode = (int)(instructions >> (shift + 3) & 077);
        if (opcode == 0) {
            return shift;
        }
        if (opcode < 010 || (opcode >= 050 && (opcode & 7) < 3)) {
            shift -= 15; /* a 30-bit instruction */
        }
    }
    return -1;
}

/* A CPU that has stopped on a PS looks just like one interrupted at that word. So after an
 * interruption at a word with a PS, the program runs once with an illegal instruction in its place,
 * which tells the two apart by an error exit. */
static void run_once(Job *job, bool interrupted) {
    word *base = job->field.base;
    int address = package_field(job->package, PACKAGE_P);
    int shift = interrupted && address < job->field.length ? find_stop(base[address]) : -1;
    if (shift < 0) {
        run_program(job->package, base, job->field.length);
        return;
    }
    word original = base[address];
    word trap = (original & word_not((word)0777 << shift)) | (word)ILLEGAL_INSTRUCTION << shift;
    base[address] = trap;
    run_program(job->package, base, job->field.length);
    if (base[address] == trap) {
        base[address] = original;
    }
}

static int report_error_exit(Job *job) {
    word exit_word = job->field.base[0];
    int conditions = (int)(exit_word >> 48 & 7);
    int address = (int)(exit_word >> 30 & 0777777);
    if (conditions == 0) {
        fail_step(job, PACKED(" PROGRAM STOP AT %06O."), address);
        return ERROR_STOP;
    }
    fail_step(job, PACKED(" CPU ERROR EXIT %02O AT %06O."), conditions, address);
    if (conditions & 1) {
        fail_step(job, PACKED(" ADDRESS OUT OF RANGE."));
    }
    if (conditions & 6) {
        fail_step(job,
                  conditions & 2 ? PACKED(" INFINITE OPERAND.") : PACKED(" INDEFINITE OPERAND."));
    }
    return ERROR_ARITHMETIC;
}

/* A program may catch an interrupt, but not a second before it has cleared its flag. */
static bool catches_interrupt(Job *job) {
    word address = job->attributes[JOB_INTERRUPT_WORD];
    if (job->order != ORDER_INTERRUPT || address <= RA_REQUEST ||
        address >= (word)job->field.length || job->field.base[address] != 0) {
        return false;
    }
    job->field.base[address] = 1;
    job->order = ORDER_NONE;
    return true;
}

static bool is_out_of_time(const Job *job) {
    word limit = job->attributes[JOB_TIME_LIMIT];
    return limit < NO_TIME_LIMIT && job->task.cpu_ms - job->step_start_ms > (int)limit * 1000;
}

static int run_until_over(Job *job) {
    bool interrupted = false;
    for (;;) {
        memory_unpin(job);
        await_cpu();
        bool was_rolled = job->field.rolled;
        memory_pin(job);
        if (rarely(was_rolled)) {
            continue; /* its turn has passed meanwhile */
        }
        if (rarely(job->order != ORDER_NONE) && !catches_interrupt(job)) {
            job->step = STEP_ABORTED;
            return ERROR_DROP;
        }
        if (job->transfers > job->field.holds) {
            overlap_settle(job);
            if (job->step != STEP_RUNNING) {
                return ERROR_CALL;
            }
        }
        run_once(job, interrupted);
        jobs_advanced = true;
        word request = job->field.base[RA_REQUEST];
        interrupted = request == 0;
        if (!interrupted) {
            job->field.base[RA_REQUEST] = 0;
            serve_request(job, request);
        }
        if (rarely(job->step != STEP_RUNNING)) {
            return (request & mask_left(18)) == NAME("ABT") ? ERROR_ABORT : ERROR_CALL;
        }
        if (rarely(package_field(job->package, PACKAGE_P) == 0)) {
            return report_error_exit(job);
        }
        if (rarely(is_out_of_time(job))) {
            fail_step(job, PACKED(" TIME LIMIT."));
            return ERROR_TIME_LIMIT;
        }
    }
}

/* Restarts the program at the address that it gave to CPM_ERROR_EXIT, with the error in word 0. A
 * program that is out of time gets a few seconds to say where it was, but only once in a step. */
static bool takes_error_exit(Job *job, int error, bool *time_extended) {
    int address = job->error_exit;
    job->error_exit = 0;
    if (address == 0 || address >= job->field.length || job->step != STEP_ABORTED ||
        job->order != ORDER_NONE || error == ERROR_ABORT || error == ERROR_DROP ||
        (error == ERROR_TIME_LIMIT && *time_extended)) {
        return false;
    }
    if (error == ERROR_TIME_LIMIT) {
        *time_extended = true;
        job->step_start_ms += ERROR_EXIT_SECONDS * 1000;
    }
    word *base = job->field.base;
    word stopped_at = (word)package_field(job->package, PACKAGE_P) << 30;
    word cause = stopped_at != 0 ? stopped_at : base[0] & mask_left(30);
    base[0] = cause | (word)error << 12 | (base[0] & 07777);
    base[RA_REQUEST] = 0;
    set_package_field(job->package, PACKAGE_P, address);
    job->step = STEP_RUNNING;
    return true;
}

int execute_program(Job *job) {
    bool time_extended = false;
    job->error_exit = 0;
    job->attributes[JOB_INTERRUPT_WORD] = 0;
    if (exceeds(++job->steps, LIMIT_STEPS)) {
        end_at_limit(job, LIMIT_STEPS);
    }
    int error = run_until_over(job);
    while (takes_error_exit(job, error, &time_extended)) {
        error = run_until_over(job);
    }
    overlap_finish(job, NULL);
    job->attributes[JOB_TAB_CHARACTER] = 0;
    memory_unpin(job);
    return error;
}
