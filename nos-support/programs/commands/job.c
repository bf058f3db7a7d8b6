/* Statements that set the job's user, limits and modes. No message here quotes a password. */
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"

enum { LONGEST_TIME = 077770, SWITCHES = 6, ACCOUNTS_PER_REQUEST = 64 };

/* A user number or password, or 0 if it is omitted. */
static word secret_at(int index) {
    const Parameter *parameter = parameter_at(index);
    if (parameter && (parameter->value_text || !is_file_name(parameter->key))) {
        abort_step(" USER NUMBERS AND PASSWORDS ARE 1 TO 7 LETTERS AND DIGITS.");
    }
    return parameter ? parameter->key : 0;
}

static void check_account_error(int error, word user) {
    if (error != FILE_OK) {
        report_file_error(error == FILE_NOT_ALLOWED ? FILE_ILLEGAL_USER : error, user);
        bool is_login = called_as(NAME("USER")) || called_as(NAME("ACCOUNT"));
        if (is_login && error == FILE_ILLEGAL_USER && job_origin() != ORIGIN_SYSTEM) {
            message(" NO USER HAS THAT NAME AND PASSWORD. THE HOST'S --USER OPTION ADDS ONE.");
        }
        abort_step(NULL);
    }
}

static void account_request(int function, word user, word password, word new_password) {
    word table[FET_WORDS];
    if (user == 0) {
        missing_parameter("USER NUMBER");
    }
    fet_start(table, user);
    table[FET_USER] = user;
    table[FET_PASSWORD] = password;
    table[FET_NEW_NAME] = new_password;
    check_account_error(file_request(NAME("PFM"), function, table), user);
}

static void user(void) {
    allow_parameters(3); /* the last is the family, of which there is one */
    account_request(PFM_USER, secret_at(0), secret_at(1), 0);
}

static word new_password_at(int index) {
    if (!parameter_at(index)) {
        missing_parameter("NEW PASSWORD");
    }
    return secret_at(index);
}

static void password(void) {
    allow_parameters(2);
    account_request(PFM_PASSWORD, job_attribute(JOB_USER), secret_at(0), new_password_at(1));
}

static void list_accounts(void) {
    word table[FET_WORDS];
    word names[ACCOUNTS_PER_REQUEST + 1];
    File *output = file_open(NAME("OUTPUT"), SMALL_BUFFER);
    int listed = 0;
    do {
        fet_start(table, NAME("VALIDUS"));
        fet_buffer(table, names, ACCOUNTS_PER_REQUEST, 0);
        table[FET_RANDOM] = (word)listed;
        check_account_error(file_request(NAME("PFM"), PFM_LIST_ACCOUNTS, table), 0);
        int count = fet_offset(table, FET_IN);
        for (int i = 0; i < count; i++) {
            print(output, " %N", names[i] & NAME_BITS);
        }
        listed += count;
    } while (!(table[FET_STATUS] >> FET_EOI_BIT & 1));
}

static void modify_validation(void) {
    word action = parameter_at(0) ? parameter_at(0)->key : 0;
    allow_parameters(3);
    if (action == NAME("ADD") || action == NAME("SET")) {
        account_request(action == NAME("ADD") ? PFM_ADD_ACCOUNT : PFM_SET_ACCOUNT, secret_at(1),
                        new_password_at(2), 0);
    } else if (action == NAME("REMOVE")) {
        account_request(PFM_REMOVE_ACCOUNT, secret_at(1), 0, 0);
    } else if (action == NAME("LIST")) {
        list_accounts();
    } else {
        missing_parameter("ADD, SET, REMOVE OR LIST");
    }
}

/* RFL(n), or RFL(CM=n,EC=m), where there is no extended storage to give. */
static void running_field_length(void) {
    const Parameter *central = find_parameter(NAME("CM"));
    allow_parameters(2);
    if (!central && find_parameter(NAME("EC")) == parameter_at(0) && parameter_at(0)) {
        return;
    }
    int length = central && central->value_text ? number_of(central->value_text, 8)
                                                : number_at(0, 8, REQUIRED);
    if (length < 0) {
        bad_parameter(central);
    }
    if (length > (int)job_attribute(JOB_MAXIMUM_FL)) {
        abort_step(" CM REQUEST EXCEEDS MAXIMUM OF %O.", job_attribute(JOB_MAXIMUM_FL));
    }
    set_job_attribute(JOB_RUNNING_FL, (word)length);
}

static void time_limit(void) {
    allow_parameters(1);
    bool unlimited = parameter_at(0) && parameter_at(0)->key == NAME("*");
    int seconds = unlimited ? LONGEST_TIME : number_at(0, 8, REQUIRED);
    if (seconds == 0) {
        bad_parameter(parameter_at(0));
    }
    system_request(NAME("CPM"), (word)CPM_TIME_LIMIT << 24 |
                                    (word)(seconds < LONGEST_TIME ? seconds : LONGEST_TIME));
}

static void exit_mode(void) {
    int mode = number_at(0, 8, REQUIRED);
    allow_parameters(2);
    if (mode > 7) {
        bad_parameter(parameter_at(0));
    }
    system_request(NAME("CPM"), (word)CPM_EXIT_MODE << 24 | (word)mode);
}

static void sense_switches(void) {
    word chosen = 0;
    for (int i = 0; i == 0 || i < statement()->count; i++) {
        int number = number_at(i, 10, REQUIRED);
        if (number > SWITCHES) {
            bad_parameter(parameter_at(i));
        }
        chosen |= number == 0 ? 077 : (word)1 << (number - 1);
    }
    word switches = job_attribute(JOB_SWITCHES);
    set_job_attribute(JOB_SWITCHES,
                      called_as(NAME("OFFSW")) ? switches & ~chosen : switches | chosen);
}

static void subsystem(void) {
    bool batch = called_as(NAME("BATCH"));
    allow_parameters(batch);
    set_job_attribute(JOB_SUBSYSTEM, batch);
    if (batch) {
        int length = number_at(0, 8, 0);
        if (length > (int)job_attribute(JOB_MAXIMUM_FL)) {
            bad_parameter(parameter_at(0));
        }
        set_job_attribute(JOB_RUNNING_FL, (word)length);
        tell_terminal("$RFL,%o.", length);
    }
}

static void character_set(void) {
    allow_parameters(0);
    set_job_attribute(JOB_ASCII, called_as(NAME("ASCII")));
}

/* Nothing is charged for, and no job is ever rerun, so these have nothing to set. */
static void accept(void) {
}

int main(void) {
    static const Command commands[] = {{NAME("USER"), user},
                                       {NAME("ACCOUNT"), user},
                                       {NAME("PASSWOR"), password},
                                       {NAME("MODVAL"), modify_validation},
                                       {NAME("RFL"), running_field_length},
                                       {NAME("SETTL"), time_limit},
                                       {NAME("MODE"), exit_mode},
                                       {NAME("ONSW"), sense_switches},
                                       {NAME("SWITCH"), sense_switches},
                                       {NAME("OFFSW"), sense_switches},
                                       {NAME("BATCH"), subsystem},
                                       {NAME("NULL"), subsystem},
                                       {NAME("ASCII"), character_set},
                                       {NAME("NORMAL"), character_set},
                                       {NAME("CHARGE"), accept},
                                       {NAME("SETASL"), accept},
                                       {NAME("SETJSL"), accept},
                                       {NAME("SETPR"), accept},
                                       {NAME("NORERUN"), accept},
                                       {NAME("RERUN"), accept},
                                       {NAME("MFL"), accept},
                                       {NAME("REDUCE"), accept}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
