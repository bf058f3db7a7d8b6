#include "nos-support/kernel/requests/requests.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/files/control.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/requests/caller.h"
#include "nos-support/kernel/requests/cio.h"
#include "nos-support/kernel/requests/cpm.h"
#include "nos-support/kernel/requests/lfm.h"
#include "nos-support/kernel/requests/overlap.h"
#include "nos-support/kernel/requests/pfm.h"
#include "nos-support/lib/text.h"

static void serve_msg(Job *job, int address, int option) {
    const word *text = caller_words(job, address, 1);
    bool to_log = option == 1 && job->origin == ORIGIN_SYSTEM;
    if (!text || ((option == 1 || option == 2) && !to_log)) {
        return;
    }
    Message message;
    int within = job->field.length - address;
    message_from_words(&message, text, within < STATEMENT_WORDS ? within : STATEMENT_WORDS);
    if (to_log) {
        log_line(PACKED("NOTE %N %L"), job->id, message.text, message.length);
    } else {
        dayfile_message(job, &message);
    }
}

static void serve_mem(Job *job, int address) {
    const word *status = caller_words(job, address, 1);
    if (!status) {
        return;
    }
    int wanted = ((int)(*status >> 30) + PRU_WORDS - 1) / PRU_WORDS * PRU_WORDS;
    if (wanted > address && wanted > RA_LOAD_POINT && wanted <= maximum_field_length()) {
        memory_resize(job, wanted);
    }
    job->field.base[address] = (word)job->field.length << 30 | 1;
}

static void serve_tim(Job *job, int address, int function) {
    word *result = caller_words(job, address, 1);
    int used = job->task.cpu_ms - job->job_start_ms;
    if (!result) {
        return;
    }
    switch (function) {
    case TIM_CPU:
        *result = (word)(used / 1000) << 12 | (word)(used % 1000);
        break;
    case TIM_DATE:
        *result = clock_date();
        break;
    case TIM_CLOCK:
        *result = clock_time();
        break;
    case TIM_JULIAN:
        *result = clock_julian();
        break;
    case TIM_REAL:
        *result = (word)(now_ms() / 1000) << 36 | (word)now_ms();
        break;
    case TIM_PACKED:
        *result = clock_packed();
        break;
    default:
        refuse_request(job, "TIM");
    }
}

static void serve_tcs(Job *job, int address, int function) {
    enum { POSITION_BITS = 077777777 };
    const word *words = caller_words(job, address, STATEMENT_WORDS);
    Message statement;
    if (!words) {
        return;
    }
    switch (function) {
    case TCS_READ:
    case TCS_PEEK:
        control_read(job, &statement, function == TCS_READ);
        terminate_line(statement.text, statement.length);
        copy_words(job->field.base + address, statement.text, STATEMENT_WORDS);
        break;
    case TCS_EXECUTE:
        message_from_words(&job->control.next, words, STATEMENT_WORDS);
        job->control.has_next = true;
        break;
    case TCS_BEGIN:
        control_push(job, words[0] & NAME_BITS);
        break;
    case TCS_REVERT:
    case TCS_REVERT_ABORT:
        if (!control_pop(job)) {
            fail_step(job, PACKED(" REVERT NOT IN A PROCEDURE."));
        } else if (function == TCS_REVERT_ABORT) {
            job->step = STEP_ABORTED;
        }
        break;
    case TCS_TELL:
        job->field.base[address] = (word)control_position(job);
        job->field.base[address + 1] = (word)job->control.depth;
        break;
    case TCS_SEEK:
        control_set_position(job, (int)(words[0] & POSITION_BITS));
        break;
    default:
        refuse_request(job, "TCS");
    }
}

/* Whether the system has taken the FET's buffer on from `pointer`: OUT for a write, or else IN. */
static bool has_moved_from(const word *fet, int pointer) {
    enum { WRITE_CODES = 04 }; /* the bit that they all have */
    return (int)(fet[fet[FET_STATUS] & WRITE_CODES ? FET_OUT : FET_IN] & VALUE_BITS) != pointer;
}

static void await_fet(Job *job, int address, int pointer) {
    const word *fet = caller_words(job, address, pointer != 0 ? FET_LIMIT : 1);
    while (fet && !(*fet & 1) && !(pointer != 0 && has_moved_from(fet, pointer))) {
        if (job->transfers == 0) {
            fail_step(job, PACKED(" PP CALL ERROR - RECALL ON %06O WOULD NEVER END."), address);
            return;
        }
        overlap_await_progress(job);
    }
}

static void serve_rcl(Job *job, int address, int pointer, bool recall) {
    if (job->transfers == 0) {
        job->task.slice_end = 0; /* it has nothing to wait for, so it is being polite */
    }
    if (recall) {
        await_fet(job, address, job->transfers > 0 ? pointer : 0);
    } else {
        overlap_await_progress(job);
    }
}

/* The others may move the job's memory or its files. */
static bool goes_past_transfers(word name) {
    return name == NAME("CIO") || name == NAME("RCL") || name == NAME("MSG") ||
           name == NAME("TIM") || name == NAME("CPM");
}

void serve_request(Job *job, word request) {
    word name = request & mask_left(18);
    int address = (int)(request & 0777777);
    int upper = (int)(request >> 18 & 0777777);
    int function = upper >> 6;
    bool recall = (request >> REQUEST_RECALL_BIT & 1) != 0;
    if (job->transfers > 0 && !goes_past_transfers(name)) {
        overlap_finish(job, NULL);
        if (job->step != STEP_RUNNING) {
            return;
        }
    }
    if (name == NAME("CIO")) {
        serve_cio(job, address, upper, recall);
    } else if (name == NAME("RCL")) {
        serve_rcl(job, address, upper, recall);
    } else if (name == NAME("END")) {
        job->step = STEP_ENDED;
    } else if (name == NAME("ABT")) {
        if (job->cause_count == 0) {
            fail_step(job, PACKED(" CPU ABORT.")); /* or nothing would show that it had */
        }
        job->step = STEP_ABORTED;
    } else if (name == NAME("MSG")) {
        serve_msg(job, address, function);
    } else if (name == NAME("MEM")) {
        serve_mem(job, address);
    } else if (name == NAME("TIM")) {
        serve_tim(job, address, function);
    } else if (name == NAME("CPM")) {
        serve_cpm(job, (int)(request & 077777777), function);
    } else if (name == NAME("TCS")) {
        serve_tcs(job, address, function);
    } else if (name == NAME("LFM")) {
        serve_lfm(job, address, function);
    } else if (name == NAME("PFM")) {
        serve_pfm(job, address, function);
    } else {
        fail_step(job, PACKED(" PP CALL ERROR - %N NOT IN PP LIB."), name);
    }
}
