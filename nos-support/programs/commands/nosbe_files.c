#include "nos-support/programs/commands/nosbe_files.h"

#include "nos-support/lib/name.h"
#include "nos-support/programs/commands/cycles.h"

enum { SHORT_NAME_LENGTH = 7 };

/* Only the first three have an effect. A user's files are closed to others, so the passwords are
 * not needed; the rest are about retention, sharing and pack sets. */
static const word keywords[] = {NAME("ID"), NAME("CY"), NAME("LC"), NAME("PW"), NAME("TK"),
                                NAME("RD"), NAME("EX"), NAME("MD"), NAME("CN"), NAME("XR"),
                                NAME("RP"), NAME("AC"), NAME("FO"), NAME("MR"), NAME("RW"),
                                NAME("RB"), NAME("SN"), NAME("ST"), NAME("EC")};

typedef struct Request {
    word local_name;
    const char *text; /* the permanent name */
    CycleName name;
    bool lowest;
} Request;

/* Telling the forms apart */

static bool is_keyword(const Parameter *parameter) {
    return parameter->value_text && is_among(parameter->key, keywords, COUNT_OF(keywords));
}

static bool has_options(void) {
    return statement()->count > 0 && statement()->parameters[statement()->count - 1].option;
}

static bool has_keyword(void) {
    for (int i = 1; i < statement()->count; i++) {
        if (is_keyword(&statement()->parameters[i])) {
            return !has_options() && !statement()->parameters[0].value_text;
        }
    }
    return false;
}

static bool has_long_name(void) {
    const Parameter *name = parameter_at(1);
    return statement()->count == 2 && name && !name->value_text && !has_options() &&
           !statement()->parameters[0].value_text &&
           string_length(name->key_text) > SHORT_NAME_LENGTH;
}

bool is_nosbe_catalog(void) {
    return has_keyword() || has_long_name();
}

/* To NOS, ATTACH(A,ID=B) attaches two files, A and B. It still does if both exist. */
static bool names_only_existing_files(void) {
    for (int i = 0; i < statement()->count; i++) {
        const Parameter *pair = &statement()->parameters[i];
        word name = pair->value_text ? pair->value : pair->key;
        if (!is_file_name(name) || cycle_request(PFM_FETCH, SCRATCH_FILE, name) != FILE_OK) {
            return false;
        }
        file_control(SCRATCH_FILE, CIO_RETURN);
    }
    return true;
}

bool is_nosbe_attach(void) {
    return has_long_name() || (has_keyword() && !names_only_existing_files());
}

/* The permanent file that a NOS/BE statement attached or catalogued as this local file, or 0. */
static word source_of(word local_name) {
    word table[FET_WORDS];
    fet_start(table, local_name);
    file_request(NAME("PFM"), PFM_SOURCE, table);
    return table[FET_PERMANENT_NAME];
}

bool is_nosbe_purge(void) {
    const Parameter *first = parameter_at(0);
    bool is_alone = statement()->count == 1 && first && !first->value_text && !first->option;
    return has_keyword() || has_long_name() || (is_alone && source_of(first->key) != 0);
}

/* Parameters */

static void take_name(Request *request, const Parameter *parameter, const char *text) {
    word packed[LONG_NAME_WORDS + 1] = {0};
    int length = 0;
    while (is_letter_or_digit(text[length])) {
        length++;
    }
    if (text[length] || length > LONG_NAME_LENGTH) {
        bad_parameter(parameter);
    }
    pack_text(packed, text, length, CODE_DISPLAY);
    copy_words(request->name.name, packed, LONG_NAME_WORDS);
    request->text = text;
}

static word id_of(const Parameter *parameter) {
    const char *at = parameter->value_text;
    while (is_letter_or_digit(*at)) {
        at++;
    }
    if (*at || at == parameter->value_text || at - parameter->value_text > ID_LENGTH) {
        bad_parameter(parameter);
    }
    return parameter->value;
}

static void take_keywords_from(Request *request, int first) {
    bool in_passwords = false; /* PW= may have a list */
    for (int i = first; i < statement()->count; i++) {
        const Parameter *parameter = &statement()->parameters[i];
        if (!parameter->value_text && (in_passwords || parameter->key == 0)) {
            continue;
        }
        if (!is_keyword(parameter)) {
            bad_parameter(parameter);
        }
        in_passwords = parameter->key == NAME("PW");
        if (parameter->key == NAME("ID")) {
            request->name.id = id_of(parameter);
        }
    }
    request->name.number = keyword_number(NAME("CY"), 0, 0);
    request->lowest = keyword_number(NAME("LC"), 0, 0) != 0;
    if (request->name.number > LAST_CYCLE) {
        bad_parameter(find_parameter(NAME("CY")));
    }
}

/* Either name may be left out, and is then made from the other. */
static void take_request(Request *request) {
    const Parameter *local = parameter_at(0);
    const Parameter *permanent = parameter_at(1);
    bool has_both_places = statement()->count > 1 && !statement()->parameters[1].value_text;
    permanent = has_both_places && permanent ? permanent : local;
    if (!permanent) {
        missing_parameter("FILE NAME");
    }
    *request = (Request){0};
    take_name(request, permanent, permanent->key_text);
    request->local_name = local && local != permanent ? file_at(0, 0) : permanent->key & NAME_BITS;
    take_keywords_from(request, has_both_places ? 2 : 1);
}

/* The statements */

static void report(const char *action, const Request *request, int number) {
    message(" %s %s, CYCLE %d.", action, request->text, number);
}

/* The index must be open. */
static const Cycle *find_cycle(const Request *request) {
    const Cycle *cycle = cycles_find(&request->name, request->lowest);
    if (cycle) {
        return cycle;
    }
    CycleName any = request->name;
    any.id = 0;
    any.number = 0;
    cycle = cycles_find(&any, false);
    cycles_close();
    message(" %s NOT FOUND.", request->text);
    if (cycle) {
        message(" THAT NAME HAS ANOTHER ID OR CYCLE. AUDIT LISTS THEM.");
    }
    abort_step(NULL);
}

void nosbe_catalog(void) {
    Request request;
    take_request(&request);
    require_file(request.local_name);
    request.name.id = request.name.id != 0 ? request.name.id : NAME("PUBLIC");
    cycles_open(true);
    report("CATALOGUED", &request, cycles_add(request.local_name, request.name));
}

static int fetch(const Request *request) {
    cycles_open(false);
    const Cycle *cycle = find_cycle(request);
    int error = cycle_request(PFM_FETCH, request->local_name, cycle->stored_as);
    if (error != FILE_OK) {
        cycles_fail(error, cycle->stored_as);
    }
    cycles_close();
    return cycle->known_as.number;
}

void nosbe_attach(void) {
    Request request;
    take_request(&request);
    report("ATTACHED", &request, fetch(&request));
}

void nosbe_purge(void) {
    Request request;
    take_request(&request);
    cycles_open(false);
    bool names_a_cycle =
        parameter_at(1) && (!parameter_at(1)->value_text || request.name.number != 0);
    word attached = names_a_cycle ? 0 : source_of(request.local_name);
    if (attached != 0) {
        cycles_purge(attached);
        message(" PURGED THE FILE ATTACHED AS %N.", request.local_name);
        return;
    }
    const Cycle *cycle = find_cycle(&request);
    int number = cycle->known_as.number;
    cycles_purge(cycle->stored_as);
    report("PURGED", &request, number);
}

void nosbe_extend(void) {
    word name = file_at(0, 0);
    allow_parameters(1);
    require_file(name);
    if (file_flags(name) & FILE_DIRECT) {
        return; /* it is stored when it is returned */
    }
    cycles_open(false);
    word source = source_of(name);
    int error = source != 0 ? cycle_request(PFM_EXTEND, name, source) : FILE_OK;
    if (error != FILE_OK) {
        cycles_fail(error, name);
    }
    cycles_close();
    if (source == 0) {
        abort_step(" %N IS NOT ATTACHED. CATALOG MAKES A FILE PERMANENT.", name);
    }
    message(" EXTENDED %N.", name);
}

void nosbe_audit(void) {
    word list_name = NAME("OUTPUT");
    word id = 0;
    word unused;
    const Keyword own[] = {{NAME("LF"), KEYWORD_FILE, &list_name, 0},
                           {NAME("ID"), KEYWORD_TEXT, &id, 0},
                           {NAME("AI"), KEYWORD_TEXT, &unused, 0}};
    take_keywords(own, COUNT_OF(own), 0);
    const Cycle *cycle = cycles_open(false);
    cycles_close();
    Listing *listing = listing_open(list_name, "AUDIT");
    int count = 0;
    list(listing, "%-42s%-11sCYCLE  STORED AS", "NAME", "ID");
    for (; cycle; cycle = cycle->next) {
        const CycleName *name = &cycle->known_as;
        char text[LONG_NAME_LENGTH + 1];
        format_text(text, COUNT_OF(text), "%N%N%N%N", name->name[0], name->name[1], name->name[2],
                    name->name[3]);
        if (id == 0 || name->id == id) {
            list(listing, "%-42s%-11N%5d  %N", text, name->id, name->number, cycle->stored_as);
            count++;
        }
    }
    message(" %d CYCLE%s LISTED.", count, count == 1 ? "" : "S");
}

/* The operator's statements */

bool moves_long_name(void) {
    const Parameter *pair = parameter_at(0);
    return job_origin() == ORIGIN_SYSTEM && statement()->count == 1 && pair && pair->value_text &&
           string_length(pair->value_text) > SHORT_NAME_LENGTH;
}

static void take_pair(Request *request) {
    const Parameter *pair = parameter_at(0);
    *request = (Request){.local_name = checked_name(pair, pair->key)};
    take_name(request, pair, pair->value_text);
}

void store_long_name(void) {
    Request request;
    take_pair(&request);
    cycles_open(true);
    const Cycle *cycle = cycles_find(&request.name, false);
    if (!cycle) {
        cycles_add(request.local_name, request.name);
        return;
    }
    int error = cycle_request(PFM_REPLACE, request.local_name, cycle->stored_as);
    if (error != FILE_OK) {
        cycles_fail(error, cycle->stored_as);
    }
    cycles_close();
}

void get_long_name(void) {
    Request request;
    take_pair(&request);
    fetch(&request);
}
