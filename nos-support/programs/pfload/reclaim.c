/* NOS keeps a database of dumps. Ours is only a local file that remembers the last tape named. */
#include "nos-support/programs/pfload/reclaim.h"

#include "nos-support/lib/file_errors.h"
#include "nos-support/programs/pfload/loading.h"

#define TAPE_FILE NAME("ZZZZRCL")

static word database = NAME("RECLDB");
static word input_name = NAME("INPUT");
static word listing_name = NAME("OUTPUT");
static word on_statement;

static File *input;
static const char *rest; /* of the directives on the statement */
static char line[LINE_COLUMNS + 2];

/* On the statement, the first character after the terminator separates the directives. */
static bool next_line(void) {
    int length = 0;
    if (input) {
        length = read_text(input, line, LINE_COLUMNS + 1);
    } else if (*rest == '\0') {
        length = -1;
    } else {
        for (rest++; *rest != '\0' && *rest != *statement()->comment; rest++) {
            line[length++] = *rest;
        }
    }
    if (length >= 0) {
        line[length] = '.';
        line[length + 1] = '\0';
    }
    return length >= 0;
}

/* With PF=*, the next line has the names. */
static void read_names(NameList *names) {
    Statement list;
    if (!next_line()) {
        abort_step(" PF=* NEEDS A LINE OF FILE NAMES.");
    }
    parse_statement(&list, line);
    names_add(names, list.name);
    for (int i = 0; i < list.count; i++) {
        names_add(names, list.parameters[i].key);
    }
    release_statement(&list);
}

static void mount_tape(word volume) {
    word table[FET_WORDS];
    File *memory = file_open(database, SMALL_BUFFER);
    file_rewind(memory);
    if (volume != 0) {
        write_word(memory, volume);
    } else if (!read_word(memory, &volume)) {
        abort_step(" NAME THE DUMP TAPE WITH TN=, OR A LOCAL FILE WITH DF=.");
    }
    file_close(memory);
    file_control(TAPE_FILE, CIO_RETURN);
    fet_start(table, TAPE_FILE);
    table[FET_PERMANENT_NAME] = volume;
    table[FET_MODE] = MODE_READ;
    int code = file_request(NAME("LFM"), LFM_TAPE, table);
    if (code != FILE_OK) {
        abort_step(file_error_format(code), volume);
    }
}

static int action_of(word verb) {
    if (verb == NAME("LIST")) {
        return ONLY_LIST;
    }
    if (verb != NAME("COPY") && verb != NAME("LOAD")) {
        abort_step(" RECLAIM HAS ONLY LIST, COPY AND LOAD, NOT %N.", verb);
    }
    return verb == NAME("COPY") ? TO_LOCAL_FILES : TO_PERMANENT_FILES;
}

/* UN cannot choose files, as a dump has only their user index. */
static void obey(const Statement *directive, File *listing) {
    Loading loading = {TAPE_FILE, action_of(directive->name), .user_index = ANY_USER,
                       .listing = listing};
    word volume = 0;
    for (int i = 0; i < directive->count; i++) {
        word key = directive->parameters[i].key;
        word value = directive->parameters[i].value;
        if (key == NAME("TN")) {
            volume = value;
        } else if (key == NAME("DF")) {
            loading.dump = value;
        } else if (key == NAME("PF") && value == NAME("*")) {
            read_names(&loading.wanted);
        } else if (key == NAME("PF")) {
            names_add(&loading.wanted, value);
        } else if (key == NAME("RP")) {
            loading.replaces = value == NAME("Y");
        } else if (key != NAME("UN") && key != NAME("D") && key != NAME("F") && key != 0) {
            abort_step(" RECLAIM HAS NO OPTION %N.", key);
        }
    }
    if (loading.dump == TAPE_FILE) {
        mount_tape(volume);
    }
    load_files(&loading);
    file_control(TAPE_FILE, CIO_RETURN);
    names_release(&loading.wanted);
}

void reclaim(void) {
    static const Keyword keywords[] = {{NAME("DB"), KEYWORD_FILE, &database, 0},
                                       {NAME("I"), KEYWORD_FILE, &input_name, 0},
                                       {NAME("L"), KEYWORD_FILE, &listing_name, 0},
                                       {NAME("Z"), KEYWORD_FLAG, &on_statement, 1}};
    if (match_keywords(keywords, COUNT_OF(keywords), 0)) {
        abort_step(" ERROR IN ARGUMENTS - USE RECLAIM(DB=,I=,L=,Z).");
    }
    File *listing = listing_name != 0 ? file_open(listing_name, SMALL_BUFFER) : NULL;
    database = database != 0 ? database : NAME("ZZZZRDB");
    input = on_statement || input_name == 0 ? NULL : file_open(input_name, SMALL_BUFFER);
    rest = statement()->comment;
    while (next_line()) {
        Statement directive;
        parse_statement(&directive, line);
        if (directive.name != 0 && directive.name != NAME("END")) {
            obey(&directive, listing);
        }
        release_statement(&directive);
    }
}
