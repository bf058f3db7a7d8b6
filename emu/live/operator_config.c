#include "emu/live/operator_config.h"

#include "devices/mechanism.h"
#include "emu/config/media.h"

enum { USUAL_KEY_MILLISECONDS = 250, PATIENCE_SECONDS = 60 };

void config_operator_start(ConfigOperator *op, const ConfigFile *file) {
    *op = (ConfigOperator){.file = file,
                           .typed_at = CYCLE_NEVER,
                           .key_interval = USUAL_KEY_MILLISECONDS * CYCLES_PER_MILLISECOND};
    if (file->operator_section) {
        op->next = ini_find(file->lines, file->operator_section);
    }
}

static struct tm time_of_day(const Live *live) {
    struct tm now = live->options->clock;
    now.tm_sec += (int)(machine_now(live->machine) / CYCLES_PER_SECOND);
    timegm(&now);
    return now;
}

static void tell_note(void *live, const char *text) {
    live_complain(live, "%s", text);
}

static bool obey(ConfigOperator *op, Live *live, const char *line, const char *folder,
                 Problem *problem) {
    struct tm now = time_of_day(live);
    Action action;
    if (!action_parse(line, &op->file->configuration, folder, &now, &action, problem)) {
        return false;
    }
    switch (action.kind) {
    case ACTION_ENTER_KEYS:
        op->typing = action;
        op->keys = op->typing.text;
        return true;
    case ACTION_KEY_INTERVAL:
        op->key_interval = action.milliseconds * CYCLES_PER_MILLISECOND;
        return true;
    case ACTION_DEADSTART:
        equipment_deadstart(site_equipment(live->site));
        return true;
    case ACTION_SHUTDOWN:
        op->shuts_down = true;
        return true;
    case ACTION_NONE:
        return true;
    default:
        return media_change(site_media(live->site), &action,
                            &(TextContext){.note = tell_note, .owner = live}, problem);
    }
}

bool config_operator_obey(ConfigOperator *op, Live *live, const char *line, Problem *problem) {
    if (action_kind(line) == ACTION_NONE) {
        return problem_set(problem, "that command of DtCyber's does nothing here");
    }
    return obey(op, live, line, ".", problem);
}

/* A key is pressed only when the one before has been read, as on DtCyber. */
static bool is_typing(ConfigOperator *op, Live *live) {
    Cycle now = machine_now(live->machine);
    ByteQueue *unread = &live->console.keys;
    if (op->typed_at != CYCLE_NEVER && unread->length > 0) {
        if (now < op->typed_at + PATIENCE_SECONDS * CYCLES_PER_SECOND) {
            return true;
        }
        live_complain(live,
                      "nothing read the keyboard for %d emulated seconds, so '%s' was not typed",
                      PATIENCE_SECONDS, op->typing.text);
        byte_queue_clear(unread);
        op->keys = NULL;
    }
    op->typed_at = CYCLE_NEVER;
    if (now < op->resumes_at || !op->keys) {
        return now < op->resumes_at;
    }
    long pause;
    char key = action_next_key(&op->keys, &pause);
    op->resumes_at = now + (key ? op->key_interval : (Cycle)pause * CYCLES_PER_MILLISECOND);
    if (key) {
        console6612_press(&live->console, key);
        op->typed_at = now;
    }
    return true;
}

bool config_operator_serve(ConfigOperator *op, Live *live) {
    while (op->file && !op->shuts_down) {
        if (is_typing(op, live)) {
            live->active_at =
                machine_now(live->machine); /* so that the pauses pass at full speed */
            return true;
        }
        const IniLine *line = op->next;
        if (!line) {
            break;
        }
        op->next = ini_find(line->next, line->section);
        Problem problem;
        if (!obey(op, live, line->text, op->file->folder, &problem)) {
            live_complain(live, "%s: %s", line->place, problem.text);
            op->failed = true;
        }
    }
    return false;
}

void config_operator_interrupt(ConfigOperator *op) {
    op->next = NULL;
    op->keys = NULL;
    op->typed_at = CYCLE_NEVER;
    op->resumes_at = 0;
}

void config_operator_help(Live *live) {
    static const char *const rows[][2] = {
        {"enter_keys KEYS", "type; #500# pauses, _ is a blank and ! ends without return"},
        {"set_key_interval MILLISECONDS", "the gap between those keys"},
        {"load_cards CHANNEL,0,DECK", "put a deck in a card reader"},
        {"load_tape CHANNEL,0,UNIT,r|w,FILE", "mount a tape, with w to write it"},
        {"unload_tape CHANNEL,0,UNIT", "take it off, and save it if it was written"},
        {"deadstart", "press the button again"},
        {"shutdown", "the same as quit"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        live_say(live, "  %-36s %s", rows[i][0], rows[i][1]);
    }
}
