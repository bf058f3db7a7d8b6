/* Statements that store, fetch and share permanent files:  NAME(LOCAL=PERMANENT,.../OPTIONS). */
#include "nos-support/lib/statement/command.h"
#include "nos-support/programs/commands/nosbe_files.h"
#include "nos-support/programs/commands/public.h"
#include "nos-support/programs/commands/statements.h"

typedef struct Choice {
    word name;
    int value;
} Choice;

static const Choice modes[] = {
    {NAME("W"), MODE_WRITE},      {NAME("WRITE"), MODE_WRITE},     {NAME("M"), MODE_WRITE},
    {NAME("MODIFY"), MODE_WRITE}, {NAME("R"), MODE_READ},          {NAME("READ"), MODE_READ},
    {NAME("RM"), MODE_READ},      {NAME("READMD"), MODE_READ},     {NAME("RA"), MODE_READ},
    {NAME("READAP"), MODE_READ},  {NAME("A"), MODE_APPEND},        {NAME("APPEND"), MODE_APPEND},
    {NAME("E"), MODE_EXECUTE},    {NAME("EXECUTE"), MODE_EXECUTE}, {NAME("N"), MODE_NONE},
    {NAME("NULL"), MODE_NONE}};

static const Choice categories[] = {
    {NAME("P"), CATEGORY_PRIVATE},         {NAME("PR"), CATEGORY_PRIVATE},
    {NAME("PRIVATE"), CATEGORY_PRIVATE},   {NAME("S"), CATEGORY_SEMIPRIVATE},
    {NAME("SPRIV"), CATEGORY_SEMIPRIVATE}, {NAME("PU"), CATEGORY_PUBLIC},
    {NAME("PUBLIC"), CATEGORY_PUBLIC}};

/* These are about packs, backup and subsystems, of which there is no choice here. */
static const word ignored_options[] = {NAME("PN"), NAME("R"),  NAME("S"),  NAME("BR"), NAME("PR"),
                                       NAME("SS"), NAME("AC"), NAME("ND"), NAME("CE"), NAME("RT")};

typedef struct Options {
    int files; /* parameters before the slash */
    word user;
    word password;
    int category;
    int mode;
    bool no_abort;
    bool wait;
} Options;

static Options options;

static int chosen(const Choice *choices, int count, const Parameter *parameter) {
    for (int i = 0; i < count; i++) {
        if (choices[i].name == parameter->value) {
            return choices[i].value;
        }
    }
    bad_parameter(parameter);
}

static void take_option(const Parameter *option) {
    if (option->key == NAME("UN")) {
        options.user = checked_name(option, option->value);
    } else if (option->key == NAME("PW")) {
        options.password = checked_name(option, option->value);
    } else if (option->key == NAME("CT")) {
        options.category = chosen(categories, COUNT_OF(categories), option);
    } else if (option->key == NAME("M")) {
        options.mode = chosen(modes, COUNT_OF(modes), option);
    } else if (option->key == NAME("NA") || option->key == NAME("WB")) {
        options.no_abort = options.no_abort || option->key == NAME("NA");
        options.wait = true;
    } else if (!is_among(option->key, ignored_options, COUNT_OF(ignored_options))) {
        bad_parameter(option);
    }
}

static void take_options(int category, int mode) {
    options.category = category;
    options.mode = mode;
    for (int i = 0; i < statement()->count; i++) {
        if (!statement()->parameters[i].option) {
            options.files++;
        } else if (parameter_at(i)) {
            take_option(parameter_at(i));
        }
    }
}

/* A file that a user stored always comes first. Without UN=LIBRARY, only what is typed at a
 * terminal reaches the public library, so that no job or procedure takes its file for a missing
 * one. */
static bool wants_public(int function) {
    if (function != PFM_GET && (function != PFM_ATTACH || options.mode != MODE_READ)) {
        return false;
    }
    bool typed = job_origin() == ORIGIN_TERMINAL && procedure_depth() == 0 && !options.no_abort;
    return options.user == PUBLIC_USER || (options.user == 0 && typed);
}

static void explain_not_found(int function, word name) {
    if (function == PFM_GET && options.user == 0 && is_public(name)) {
        message(" THE PUBLIC LIBRARY HAS ONE. ADD /UN=LIBRARY.");
    } else if (function != PFM_GET && function != PFM_ATTACH && is_public(name)) {
        message(" THE PUBLIC LIBRARY CANNOT BE CHANGED.");
    } else if (function == PFM_GET && !options.no_abort) {
        tell_terminal(" CATLIST LISTS THE FILES. SEE ALSO HELP.");
    }
}

/* A failure aborts the step unless /NA was given. */
static void request(int function, word local, word permanent, word new_name) {
    word table[FET_WORDS];
    fet_start(table, local);
    table[FET_MODE] = (word)options.category << 6 | (word)options.mode;
    table[FET_PERMANENT_NAME] = permanent;
    table[FET_USER] = options.user;
    table[FET_PASSWORD] = options.password;
    table[FET_NEW_NAME] = new_name;
    int error = options.wait ? patient_request(function, table)
                             : file_request(NAME("PFM"), function, table);
    if (error == FILE_OK && called_as(NAME("OLD"))) {
        make_primary(local);
    }
    if (error == FILE_OK) {
        return;
    }
    if (error == FILE_NOT_FOUND && wants_public(function) && is_public(permanent)) {
        get_public(local, permanent, called_as(NAME("OLD")));
        return;
    }
    if (error == FILE_WRONG_ACCESS) {
        message(" %N IS %sDIRECT ACCESS FILE.", permanent, function == PFM_ATTACH ? "IN" : "");
    } else if (error == FILE_NO_LOCAL || error == FILE_ALREADY_LOCAL) {
        report_file_error(error, local);
    } else {
        report_file_error(error,
                          error == FILE_ALREADY_PERMANENT && new_name ? new_name : permanent);
    }
    if (error == FILE_NOT_FOUND) {
        explain_not_found(function, permanent);
    }
    if (!options.no_abort) {
        abort_step(NULL);
    }
}

static void each_pair(int function) {
    if (options.files == 0) {
        missing_parameter("FILE NAME");
    }
    for (int i = 0; i < options.files; i++) {
        const Parameter *pair = &statement()->parameters[i];
        word left = checked_name(pair, pair->key);
        word right = pair->value_text ? checked_name(pair, pair->value) : left;
        request(function, left, right, function == PFM_CHANGE && left != right ? left : 0);
    }
}

static void store(void) {
    int function = called_as(NAME("SAVE")) ? PFM_SAVE : PFM_REPLACE;
    if (function == PFM_REPLACE && moves_long_name()) {
        store_long_name();
        return;
    }
    take_options(CATEGORY_PRIVATE, MODE_WRITE);
    if (options.files == 0) {
        word name = primary_file();
        request(function, name, name, 0);
    } else {
        each_pair(function);
    }
}

static void get(void) {
    if (moves_long_name()) {
        get_long_name();
        return;
    }
    take_options(CATEGORY_PRIVATE, MODE_READ);
    each_pair(PFM_GET);
}

static void old(void) {
    take_options(CATEGORY_PRIVATE, MODE_READ);
    if (options.files > 1) {
        abort_step(" TOO MANY ARGUMENTS.");
    }
    each_pair(PFM_GET);
}

static void purge(void) {
    if (is_nosbe_purge()) {
        nosbe_purge();
        return;
    }
    take_options(CATEGORY_PRIVATE, MODE_WRITE);
    each_pair(PFM_PURGE);
}

static void define(void) {
    take_options(CATEGORY_PRIVATE, MODE_WRITE);
    each_pair(PFM_DEFINE);
}

static void attach(void) {
    if (is_nosbe_attach()) {
        nosbe_attach();
        return;
    }
    take_options(CATEGORY_PRIVATE, MODE_READ);
    each_pair(PFM_ATTACH);
}

static void change(void) {
    take_options(CATEGORY_UNCHANGED, MODE_UNCHANGED);
    each_pair(PFM_CHANGE);
}

static void append(void) {
    take_options(CATEGORY_PRIVATE, MODE_APPEND);
    if (options.files < 2) {
        missing_parameter("FILE NAME");
    }
    for (int i = 1; i < options.files; i++) {
        request(PFM_APPEND, file_at(i, 0), file_at(0, 0), 0);
    }
}

static void permit(void) {
    take_options(CATEGORY_PRIVATE, MODE_READ);
    if (options.files < 2) {
        missing_parameter("USER NUMBER");
    }
    for (int i = 1; i < options.files; i++) {
        const Parameter *grant = &statement()->parameters[i];
        options.user = checked_name(grant, grant->key);
        options.mode = grant->value_text ? chosen(modes, COUNT_OF(modes), grant) : MODE_READ;
        request(PFM_PERMIT, file_at(0, 0), file_at(0, 0), 0);
    }
}

int main(void) {
    static const Command commands[] = {
        {NAME("GET"), get},       {NAME("SAVE"), store},          {NAME("REPLACE"), store},
        {NAME("OLD"), old},       {NAME("PURGE"), purge},         {NAME("DEFINE"), define},
        {NAME("ATTACH"), attach}, {NAME("CHANGE"), change},       {NAME("APPEND"), append},
        {NAME("PERMIT"), permit}, {NAME("EXTEND"), nosbe_extend}, {NAME("AUDIT"), nosbe_audit}};
    run_command(commands, COUNT_OF(commands));
    finish_public();
    return 0;
}
