#include "nos-support/kernel/console/display.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/screen.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/jobs/pp_program.h"
#include "nos-support/kernel/monitor/driver.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* Each screen has a title, a blank row, and a body. The left one also has the reply. */
enum { BODY_ROW = 2, BODY_ROWS = 29, REPLY_ROW = 31, MEMORY_ROWS = 28 };

typedef struct Display {
    word title[2]; /* led by its letter */
    void (*draw)(void);
} Display;

static int row;     /* the next to draw */
static int end_row; /* of the body being drawn */
static int memory_address;

static void put(const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    if (row < end_row) {
        screen_show_message(row++, &message);
    }
}

static void skip_row(void) {
    if (row < end_row) {
        screen_clear(row++);
    }
}

static void draw_dayfile(void) {
    int first = row;
    while (row < end_row) {
        skip_row();
    }
    screen_place_dayfile(first);
}

static word state_of(const Job *job) {
    if (job->field.rolled) {
        return NAME("ROLLED");
    }
    return job->field.dormant ? NAME("TTY") : NAME("RUN");
}

static void draw_job(const Job *job, int control_point) {
    Message statement;
    int used = job->task.cpu_ms - job->job_start_ms;
    put(PACKED("%2D  %-7N  %-7N  %-7N  %06O  %06O  %5D.%D  %N"), control_point, job->id,
        job->attributes[JOB_NAME], job->attributes[JOB_USER], (int)(word)job->field.base,
        job->field.length, used / 1000, used % 1000 / 100, state_of(job));
    statement_censor(&job->statement, &statement);
    put(PACKED("      %L"), statement.text, statement.length);
}

static void draw_status(void) {
    put(PACKED("CP  ID       JOB      USER     RA      FL          CPU  STATE"));
    for (int i = 0; jobs + i < jobs_end; i++) {
        if (jobs[i].active) {
            draw_job(&jobs[i], i + 1);
        } else {
            put("%2d", i + 1);
            skip_row();
        }
    }
    skip_row();
    put(PACKED("QUEUES       INPUT %D  OUTPUT %D"), input_queue.count, output_queue.count);
    put(PACKED("FREE TRACKS  USER %D  SCRATCH %D"), free_tracks(USER_PACK),
        free_tracks(SCRATCH_PACK));
    put(PACKED("FREE MEMORY  %06O  FREE PPS %D"), free_memory(), idle_pool_pps());
}

static void draw_memory(void) {
    for (int address = memory_address; address < memory_address + MEMORY_ROWS; address++) {
        word value = low_core[address];
        put("%06o  %04O %04O %04O %04O %04O  %L", address, value >> 48, value >> 36 & 07777,
            value >> 24 & 07777, value >> 12 & 07777, value & 07777, &value, 10);
    }
}

static const word equipment_names[EQUIPMENT_COUNT] = {
    [DISK] = NAME("844 DISKS"),           [PRINTER] = NAME("1612 PRINT"),
    [LOG_PRINTER] = NAME("1612 LOG"),     [BATCH_READER] = NAME("405 BATCH"),
    [OPERATOR_READER] = NAME("405 OPER"), [TAPE] = NAME("669 TAPE"),
    [MULTIPLEXER] = NAME("6676 MUX"),
};

static word program_in(int pp) {
    static const word fixed[FIRST_POOL_PP] = {NAME("MTR"), NAME("DSD"), NAME("DSK"), NAME("DSK")};
    if (pp == PROGRAM_PP) {
        return pp_program_name() != 0 ? pp_program_name() : NAME("PPR");
    }
    return pp < FIRST_POOL_PP ? fixed[pp] : NAME("POL");
}

static word work_of(int pp) {
    int leader = pp == FIRST_DISK_PP + 1 ? FIRST_DISK_PP : pp;
    if (pp <= DSD_PP) {
        return pp == MTR_PP ? NAME("CLOCK, CPU") : NAME("CONSOLE");
    }
    for (int i = 0; i < EQUIPMENT_COUNT; i++) {
        if (equipment_state((Equipment)i).pp == leader) {
            return equipment_names[i];
        }
    }
    return pp == PROGRAM_PP && pp_program_name() != 0 ? NAME("RUNNING") : NAME("IDLE");
}

static void draw_processors(void) {
    put(PACKED("PP  PROGRAM  WORK"));
    for (int pp = 0; pp <= PROGRAM_PP; pp++) {
        put(PACKED("%2D  %-7N  %N"), pp, program_in(pp), work_of(pp));
    }
    skip_row();
    put(PACKED("CHANNEL  EQUIPMENT   REQUESTS  PP"));
    for (int i = 0; i < EQUIPMENT_COUNT; i++) {
        EquipmentState state = equipment_state((Equipment)i);
        word idle = state.absent ? NAME("ABSENT") : NAME("-");
        put(PACKED("%7O  %-10N  %8D  %N"), state.channel, equipment_names[i], state.requests,
            state.pp != 0 ? (word)(DISPLAY_ZERO + state.pp) << 54 : idle);
    }
}

static void draw_queue(word name, const SpoolQueue *queue) {
    int last_row = row + BODY_ROWS / 2 - 1;
    put(PACKED("%-6N %3D  ID       JOB      USER        PRUS"), name, queue->count);
    for (const Spooled *job = queue->first; job && row < last_row; job = job->next) {
        put(PACKED("%12S%-7N  %-7N  %-7N  %7D"), "", job->id, job->name, job->user,
            job->file.length);
    }
    while (row <= last_row) {
        skip_row();
    }
}

static void draw_queues(void) {
    draw_queue(NAME("INPUT"), &input_queue);
    draw_queue(NAME("OUTPUT"), &output_queue);
}

static void draw_limits(void) {
    for (const LimitRow *limit = limits + 1; limit < limits + LIMIT_END; limit++) {
        Message meaning;
        compose(&meaning, limit->meaning);
        put(PACKED("%-7N  %7D  %L"), limit->name, limit->value, meaning.text, meaning.length);
    }
}

static void draw_directory(void);

static const Display displays[] = {
    {{NAME("A. DAYFILE"), NAME(".")}, draw_dayfile},
    {{NAME("B. JOB STA"), NAME("TUS.")}, draw_status},
    {{NAME("C. CENTRAL"), NAME(" MEMORY.")}, draw_memory},
    {{NAME("L. LIMITS."), 0}, draw_limits},
    {{NAME("P. PPS, CH"), NAME("ANNELS.")}, draw_processors},
    {{NAME("Q. QUEUES."), 0}, draw_queues},
    {{NAME("Z. DIRECTO"), NAME("RY.")}, draw_directory},
};

static const Display *shown[] = {&displays[0], &displays[1]};

static void draw_directory(void) {
    for (const Display *display = displays; display < displays + COUNT_OF(displays); display++) {
        put("%N%N", display->title[0], display->title[1]);
    }
    skip_row();
    put(PACKED("TYPE ONE LETTER, OR TWO AS IN PQ, AND RETURN."));
}

static const Display *display_of(int letter) {
    for (const Display *display = displays; display < displays + COUNT_OF(displays); display++) {
        if ((int)(display->title[0] >> 54) == letter) {
            return display;
        }
    }
    return NULL;
}

bool display_exists(int letter) {
    return display_of(letter) != NULL;
}

void display_choose(int screen, int letter) {
    if (shown[!screen] == display_of(letter)) {
        shown[!screen] = shown[screen];
    }
    shown[screen] = display_of(letter);
    screen_place_dayfile(NOT_SHOWN);
}

void display_memory_from(int address) {
    memory_address = address < MEMORY_END - MEMORY_ROWS ? address : MEMORY_END - MEMORY_ROWS;
}

static void draw_body(int screen) {
    row = screen * SCREEN_ROWS + BODY_ROW;
    end_row = row + BODY_ROWS;
    shown[screen]->draw();
    while (row < end_row) {
        skip_row();
    }
}

/* What the displays depend on, apart from running jobs. */
static int signature(void) {
    int sum = idle_pool_pps() + 010 * spooled_jobs() + 02000 * (pp_program_name() != 0);
    for (const Job *job = jobs; job < jobs_end; job++) {
        sum = sum * 4 + job->active + 2 * job->field.dormant;
    }
    return sum;
}

/* An idle machine draws little, so that it looks idle to its operator. */
void display_refresh(bool changed) {
    static int drawn = -1;
    if (!low_core[LOW_SCREEN]) {
        return;
    }
    const word *title = shown[LEFT_SCREEN]->title;
    screen_show(0, PACKED("%N%N %N%N CDC 6600, NOS 1 SUBSET."), title[0], title[1], clock_date(),
                clock_time());
    bool stale = changed || drawn != signature();
    drawn = changed ? -1 : signature(); /* once more after the last change */
    if (stale) {
        title = shown[RIGHT_SCREEN]->title;
        screen_show(SCREEN_ROWS, "%N%N", title[0], title[1]);
    }
    for (int screen = LEFT_SCREEN; screen <= RIGHT_SCREEN; screen++) {
        if (stale || shown[screen]->draw == draw_memory) {
            draw_body(screen);
        }
    }
}

void display_reply(const char *format) {
    screen_show(REPLY_ROW, format);
}
