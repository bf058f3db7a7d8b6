/* Statements that report on the job and on the user's permanent files. */
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"
#include "nos-support/programs/commands/public.h"
#include "nos-support/programs/commands/route.h"
#include "nos-support/programs/commands/submit.h"

enum { NAMES_PER_LINE = 7, DIRECT_BIT = 12 };

static word list_name = NAME("OUTPUT");

static void show_job(Listing *listing) {
    word time = system_time(TIM_CPU);
    list(listing, "JOB NAME       %N", job_attribute(JOB_NAME));
    list(listing, "USER NUMBER    %N", job_attribute(JOB_USER));
    list(listing, "CP TIME        %d.%03d SECONDS", (int)(time >> 12), (int)(time & 07777));
    list(listing, "TIME LIMIT     %OB", job_attribute(JOB_TIME_LIMIT));
    list(listing, "RUNNING FL     %OB", job_attribute(JOB_RUNNING_FL));
    list(listing, "MAXIMUM FL     %OB", job_attribute(JOB_MAXIMUM_FL));
    if (job_origin() == ORIGIN_TERMINAL) {
        list(listing, "SUBSYSTEM      %s", job_attribute(JOB_SUBSYSTEM) ? "BATCH" : "NULL");
        list(listing, "CHARACTER SET  %s", job_attribute(JOB_ASCII) ? "ASCII" : "NORMAL");
    }
}

static const char *type_of_file(int flags) {
    if (flags & (FILE_TERMINAL | FILE_TAPE)) {
        return flags & FILE_TAPE ? "TAPE" : "TERMINAL";
    }
    if (flags & FILE_PRIMARY) {
        return "PRIMARY";
    }
    return flags & FILE_DIRECT ? "DIRECT" : "LOCAL";
}

static const char *position_of_file(int flags) {
    if (flags & (FILE_AT_BOI | FILE_AT_EOI)) {
        return flags & FILE_AT_BOI ? "BOI" : "EOI";
    }
    return flags & FILE_AT_EOF ? "EOF" : "";
}

static void show_files(Listing *listing, word only) {
    word *entries;
    int count = local_files(&entries);
    list(listing, "FILE      PRUS  TYPE      POSITION");
    for (int i = 0; i < count; i++) {
        word name = entries[2 * i] & NAME_BITS;
        int flags = (int)(entries[2 * i + 1] & 0777777);
        if (only == 0 || only == name) {
            list(listing, "%-7N%7d  %-10s%-10s%s", name, (int)(entries[2 * i + 1] >> 18),
                 type_of_file(flags), position_of_file(flags), flags & FILE_LOCKED ? "LOCKED" : "");
        }
    }
}

static void enquire(void) {
    word only = 0;
    word part = NAME("A");
    const Keyword keywords[] = {
        {NAME("O"), KEYWORD_FILE, &list_name, 0},    {NAME("FN"), KEYWORD_FILE, &only, 0},
        {NAME("OP"), KEYWORD_TEXT, &part, 0},        {NAME("A"), KEYWORD_FLAG, &part, NAME("A")},
        {NAME("B"), KEYWORD_FLAG, &part, NAME("B")}, {NAME("F"), KEYWORD_FLAG, &part, NAME("F")},
        {NAME("T"), KEYWORD_FLAG, &part, NAME("B")}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    Listing *listing = listing_open(list_name, "ENQUIRE");
    if (only != 0) {
        require_file(only);
        part = NAME("F");
    }
    if (part != NAME("F")) {
        show_job(listing);
    }
    if (part == NAME("A")) {
        list(listing, "");
    }
    if (part == NAME("A") || part == NAME("F")) {
        show_files(listing, only);
    }
}

static void dayfile(void) {
    word table[FET_WORDS];
    const Parameter *first = parameter_at(0);
    bool positional = first && !first->value_text;
    Keyword keyword = {NAME("L"), KEYWORD_FILE, &list_name, 0};
    take_keywords(&keyword, 1, positional);
    File *to = file_open(positional ? file_at(0, 0) : list_name, NORMAL_BUFFER);
    File *work = file_open(SCRATCH_FILE, NORMAL_BUFFER);
    file_rewind(work);
    fet_start(table, work->name);
    local_request(LFM_DAYFILE, table);
    file_rewind(work);
    copy_to_end(work, to);
    file_return(work);
    message(" USER DAYFILE DUMPED.");
}

/* Those of one kind, or with that name, in alphabetical order. Returns how many. */
static int choose_entries(const word **chosen, const word *entries, int count, bool direct,
                          word only) {
    int kept = 0;
    for (const word *entry = entries; entry < entries + count * ENTRY_WORDS; entry += ENTRY_WORDS) {
        if ((bool)(entry[ENTRY_NAME] >> DIRECT_BIT & 1) == direct &&
            (only == 0 || (entry[ENTRY_NAME] & NAME_BITS) == only)) {
            int place = kept++;
            for (; place > 0 && chosen[place - 1][ENTRY_NAME] > entry[ENTRY_NAME]; place--) {
                chosen[place] = chosen[place - 1];
            }
            chosen[place] = entry;
        }
    }
    return kept;
}

static void format_date(char *to, word packed) {
    int fields[5];
    for (int i = 4; i >= 0; i--) {
        packed >>= 6;
        fields[i] = (int)(packed & (i == 0 ? 07777 : 077));
    }
    format_text(to, 20, "%02d/%02d/%02d. %02d.%02d.", (fields[0] + 70) % 100, fields[1], fields[2],
                fields[3], fields[4]);
}

static void show_entry(Listing *listing, const word *entry) {
    static const char *const categories[] = {"PRIVATE", "SPRIV", "PUBLIC", "?"};
    static const char *const modes[] = {"WRITE", "READ", "APPEND", "EXECUTE", "NULL"};
    char created[20];
    char modified[20];
    int mode = (int)(entry[ENTRY_NAME] & 077);
    format_date(created, entry[ENTRY_CREATED]);
    format_date(modified, entry[ENTRY_MODIFIED]);
    list(listing, " %-7N%7d  %-8s %-8s %s  %s", entry[ENTRY_NAME] & NAME_BITS,
         (int)entry[ENTRY_LENGTH], categories[entry[ENTRY_NAME] >> 6 & 3],
         modes[mode < MODE_NONE ? mode : MODE_NONE], created, modified);
}

static void show_entries(Listing *listing, const word **chosen, int count, bool full) {
    char line[NAMES_PER_LINE * 10 + 1];
    int length = 0;
    if (full) {
        list(listing, " NAME      PRUS  CATEGORY MODE     CREATED           MODIFIED");
    }
    for (int i = 0; i < count; i++) {
        if (full) {
            show_entry(listing, chosen[i]);
            continue;
        }
        length += format_text(line + length, 11, " %-9N", chosen[i][ENTRY_NAME] & NAME_BITS);
        if (length == NAMES_PER_LINE * 10 || i == count - 1) {
            list(listing, "%s", line);
            length = 0;
        }
    }
}

static void catalogue_list(void) {
    word user = 0;
    word only = 0;
    word detail = NAME("0");
    word no_abort = 0;
    word *entries;
    const Keyword keywords[] = {{NAME("L"), KEYWORD_FILE, &list_name, 0},
                                {NAME("UN"), KEYWORD_FILE, &user, 0},
                                {NAME("FN"), KEYWORD_FILE, &only, 0},
                                {NAME("LO"), KEYWORD_TEXT, &detail, 0},
                                {NAME("NA"), KEYWORD_FLAG, &no_abort, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    if (detail != NAME("0") && detail != NAME("F")) {
        bad_parameter(find_parameter(NAME("LO")));
    }
    int count = read_catalogue(user, &entries);
    const word **chosen = allocate(count * (int)sizeof(word *));
    Listing *listing = listing_open(list_name, "CATLIST");
    int shown = 0;
    for (int direct = 0; direct < 2; direct++) {
        int kept = choose_entries(chosen, entries, count, direct, only);
        if (kept > 0 && shown == 0) {
            list(listing, "CATALOG OF %N", user != 0 ? user : job_attribute(JOB_USER));
        }
        if (kept > 0) {
            list(listing, "");
            list(listing, "%d %sDIRECT ACCESS FILE%s", kept, direct ? "" : "IN",
                 kept > 1 ? "S" : "");
            show_entries(listing, chosen, kept, detail == NAME("F"));
        }
        shown += kept;
    }
    if (user == PUBLIC_USER) {
        shown += list_public(listing, only);
    }
    if (shown == 0 && only != 0) {
        report_file_error(FILE_NOT_FOUND, only);
        if (!no_abort) {
            abort_step(NULL);
        }
    } else {
        message(shown == 0 ? " EMPTY CATALOG." : " CATLIST COMPLETE.");
    }
    if (user != 0 || only != 0) {
        return;
    }
    /* Someone with no files yet is likely to be new, and gets more than a pointer. */
    if (shown == 0 && job_origin() == ORIGIN_TERMINAL && list_name == NAME("OUTPUT")) {
        list_public(listing, 0);
    } else {
        message(" CATLIST,UN=LIBRARY LISTS THE PUBLIC LIBRARY.");
    }
}

int main(void) {
    static const Command commands[] = {
        {NAME("ENQUIRE"), enquire},        {NAME("STATUS"), enquire}, {NAME("DAYFILE"), dayfile},
        {NAME("CATLIST"), catalogue_list}, {NAME("SUBMIT"), submit},  {NAME("ROUTE"), route},
        {NAME("DISPOSE"), dispose}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
