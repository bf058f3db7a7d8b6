#include "nos-support/programs/commands/route.h"

#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"

/* These choose among printers, forms, terminals and users, and there is one printer. */
static const word ignored[] = {NAME("EC"),  NAME("IC"),  NAME("FC"),  NAME("FID"), NAME("FM"),
                               NAME("ID"),  NAME("PRI"), NAME("REP"), NAME("SC"),  NAME("ST"),
                               NAME("TID"), NAME("UN"),  NAME("UJN"), NAME("OT"),  NAME("SCL"),
                               NAME("PI"),  NAME("DO"),  NAME("JSN")};

static int destination_of(const Parameter *parameter, word code) {
    static const word printers[] = {NAME("PR"), NAME("LP"), NAME("LR"), NAME("LS"), NAME("LT"),
                                    NAME("LQ"), NAME("LX"), NAME("P1"), NAME("P2"), NAME("PE")};
    static const word punches[] = {NAME("PU"), NAME("PH"), NAME("PB"), NAME("P8"), NAME("P9"),
                                   NAME("SB"), NAME("PL"), NAME("PT"), NAME("WT"), NAME("TT")};
    if (is_among(code, printers, COUNT_OF(printers))) {
        return ROUTE_PRINT;
    }
    if (is_among(code, punches, COUNT_OF(punches))) {
        message(" THIS SYSTEM HAS NO PUNCH, PLOTTER OR WAIT QUEUE FOR DC=%N.", code);
        abort_step(" SAVE THE FILE, AND FETCH IT WITH THE HOST'S --GET OPTION.");
    }
    if (code == NAME("SC")) {
        return ROUTE_NOWHERE;
    }
    if (code != NAME("IN") && code != NAME("NO") && code != NAME("TO")) {
        bad_parameter(parameter);
    }
    return ROUTE_INPUT;
}

static void send(word name, int destination, bool deferred) {
    word table[FET_WORDS];
    if (deferred && job_origin() == ORIGIN_TERMINAL) {
        abort_step(" ONLY A BATCH JOB CAN DEFER A ROUTE.");
    }
    if (deferred || name == NAME("OUTPUT")) {
        file_control(name, CIO_OPEN_ALTER);
    }
    require_file(name);
    if (!deferred && destination == ROUTE_INPUT && file_prus(name) == 0) {
        abort_step(" FILE EMPTY - %N.", name);
    }
    fet_start(table, name);
    table[FET_MODE] = (word)destination | (deferred ? ROUTE_DEFERRED : 0);
    local_request(LFM_ROUTE, table);
    if (table[FET_RANDOM] != 0) {
        message(" ROUTE COMPLETE. JOB NAME IS %N.", table[FET_RANDOM] & NAME_BITS);
    } else {
        message(" ROUTE COMPLETE.");
    }
}

void route(void) {
    int destination = ROUTE_AS_BEFORE;
    bool deferred = false;
    for (int i = 1; i < statement()->count; i++) {
        const Parameter *parameter = parameter_at(i);
        if (!parameter || is_among(parameter->key, ignored, COUNT_OF(ignored))) {
            continue;
        }
        if (parameter->key == NAME("DC")) {
            destination = destination_of(parameter, parameter->value);
        } else if (parameter->key == NAME("DEF")) {
            deferred = true;
        } else {
            bad_parameter(parameter);
        }
    }
    send(file_at(0, 0), destination, deferred);
}

void dispose(void) {
    const Parameter *first = parameter_at(0);
    const Parameter *second = parameter_at(1);
    if (!first) {
        missing_parameter("FILE NAME");
    }
    if (!first->value_text && !second) {
        send(file_at(0, 0), ROUTE_NOWHERE, false);
    } else if (!first->value_text) {
        bool deferred = *second->key_text == '*';
        send(file_at(0, 0), destination_of(second, name_of(second->key_text + deferred)), deferred);
    }
    for (int i = 0; first->value_text && i < statement()->count; i++) {
        const Parameter *pair = &statement()->parameters[i];
        if (!pair->option) {
            send(checked_name(pair, pair->key), destination_of(pair, pair->value), false);
        }
    }
}
