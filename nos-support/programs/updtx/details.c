/* The detail commands (sections III and IV of the guide). */
#include "nos-support/programs/updtx/level.h"
#include "nos-support/programs/updtx/master.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

enum { LAST_GANG_COLUMN = 71 };

/* `first` is the default for NEW1, which unlike one that was given may give way to earlier cards.
 */
static void set_numbering(Level *level, Numbering *numbering, int first) {
    const Control *control = &level->control;
    if (control->new1 >= 0 && control->new1 <= level->last_number) {
        report(ERROR, &control->card, "NEW1 IS NOT ABOVE %08d, THE NUMBER OF THE CARD BEFORE.",
               level->last_number);
    }
    numbering->increment = control->increment > 0 ? control->increment : options.increment;
    numbering->next = control->new1 >= 0 ? control->new1 : first;
    level->ripple = numbering->increment;
}

void start_renumbering(Level *level, int last_number) {
    set_numbering(level, &level->renumbering, NO_NUMBER);
    if (!level->resequencing) {
        level->renumber_to = last_number;
        level->resequencing = last_number == END_NUMBER;
    }
}

static void sequence(Level *level) {
    if (!level->inserting) {
        start_renumbering(level, END_NUMBER);
    } else if (level->position <= level->renumber_to) {
        set_numbering(level, &level->renumbering, NO_NUMBER);
    } else {
        set_numbering(level, &level->insertion, NO_NUMBER);
    }
}

static void missing_card(const Level *level, int number) {
    report(WARNING, &level->control.card, "THE OLD MASTER HAS NO CARD %08d.", number);
}

static void delete_range(Level *level) {
    const Control *control = &level->control;
    int last = NO_NUMBER;
    if (control->seq1 > 0 && (!current_old(level) || level->old->number != control->seq1)) {
        missing_card(level, control->seq1);
    }
    while (current_old(level) && level->old->number <= control->seq2) {
        last = level->old->number;
        delete_old(level);
    }
    if (last != control->seq2 && control->seq2 != control->seq1 && control->seq2 != END_NUMBER) {
        missing_card(level, control->seq2);
    }
    level->deleted_to = control->seq2 > level->deleted_to ? control->seq2 : level->deleted_to;
}

static void start_insertion(Level *level, int first) {
    /* Within a renumbering, the new cards are numbered with the rest. */
    if (level->position > level->renumber_to) {
        set_numbering(level, &level->insertion, first);
    }
    level->inserting = true;
    level->insertion_empty = true;
    level->insert_statement = level->control.card;
}

static void insert(Level *level) {
    const Control *control = &level->control;
    if (control->seq1 > 0 && control->seq1 != level->settled && control->seq1 > level->deleted_to) {
        missing_card(level, control->seq1);
    }
    int increment = control->increment > 0 ? control->increment : options.increment;
    start_insertion(level, control->seq1 + increment);
}

static word last_ssi_digits(word ssi) {
    char digits[SSI_DIGITS + 1];
    format_ssi(digits, ssi);
    return name_of(digits + SSI_DIGITS / 2);
}

static void set_gang(Level *level, word code, int column) {
    level->gang.code = code;
    level->gang.column = column > 0 ? column - 1 : LAST_GANG_COLUMN - name_length(code);
}

void reset_gang(Level *level) {
    set_gang(level, options.gang && level->ssi != 0 ? last_ssi_digits(level->ssi) : 0, NO_NUMBER);
}

static void gang(Level *level) {
    const Control *control = &level->control;
    word code = control->code;
    if (code == NAME("SSI")) {
        code = level->ssi != 0 ? last_ssi_digits(level->ssi) : 0;
        if (code == 0) {
            report(WARNING, &control->card, "THE ADD OR CHANGE STATEMENT GAVE NO SSI.");
        }
    }
    if (code == 0) {
        reset_gang(level);
    } else if (control->column1 + name_length(code) > DATA_COLUMNS + 1) {
        report(ERROR, &control->card, "THE CODE WOULD GO PAST COLUMN 72.");
    } else {
        set_gang(level, code, control->column1);
    }
}

static void start_copy(Level *level) {
    const Control *control = &level->control;
    word dd = control->dd != 0 ? control->dd : options.library_dd;
    if (control->command == COPY && !level->adding && !level->inserting) {
        report(ERROR, &control->card, "UNDER CHANGE, COPY MUST BE PART OF AN INSERTION.");
        return;
    }
    level->copy = open_named(dd, control->name, control->version, &control->card);
    level->copied = 0;
}

static void add_alias(Level *level) {
    const Control *control = &level->control;
    Aliases *aliases = level->aliases;
    if (options.chain) {
        report(ERROR, &control->card, "THE COMMAND CANNOT BE USED WITH CHAIN.");
    } else if (aliases->count == MOST_ALIASES) {
        report(ERROR, &control->card, "A MEMBER CAN BE GIVEN ONLY 16 ALIASES AT A TIME.");
    } else {
        format_text(aliases->names[aliases->count], MEMBER_NAME_SIZE, "%s", control->name);
        aliases->statements[aliases->count++] = control->card;
    }
}

static void user(Level *level) {
    const Control *control = &level->control;
    if (level->exit.address != 0 && level->exit.call.seq2 >= control->seq1) {
        report(ERROR, &control->card, "THE RANGE OVERLAPS THAT OF THE LAST USER COMMAND.");
    } else if (!is_symbol(control->name, 7)) {
        report(ERROR, &control->card, "AN ENTRY POINT HAS A NAME OF UP TO 7 CHARACTERS.");
    } else {
        int last = control->seq2 < LARGEST_NUMBER ? control->seq2 : LARGEST_NUMBER;
        start_exit(&level->exit, name_of(control->name), control->code, control->seq1, last,
                   &control->card);
    }
}

void obey_detail(Level *level) {
    const Control *control = &level->control;
    int command = control->command;
    if (command != COPY && !id_is_known(control->operand_id, &control->card)) {
        return;
    }
    if (command <= SCRATCH || (command == ALIAS && !level->aliases)) {
        report(WARNING, &control->card, "THE COMMAND IS IGNORED IN AN INTERMEDIATE UPDATE.");
        return;
    }
    switch (command) {
    case ALIAS:
        add_alias(level);
        break;
    case COPY:
    case MACRO:
        if (command == COPY || level->deck->main) {
            start_copy(level);
        }
        break;
    case DELETE:
        delete_range(level);
        break;
    case FIX:
    case SCAN:
        add_edit(&level->edits, control);
        break;
    case GANG:
        gang(level);
        break;
    case INSERT:
        insert(level);
        break;
    case NUMBER:
        start_renumbering(level, control->all                     ? END_NUMBER
                                 : control->seq2 < LARGEST_NUMBER ? control->seq2
                                                                  : LARGEST_NUMBER);
        break;
    case REPLACE:
        delete_range(level);
        start_insertion(level, control->seq1);
        break;
    case SEQUENCE:
        sequence(level);
        break;
    case USER:
        user(level);
        break;
    default: /* NOTE, and LOCATE, whose work is done */
        break;
    }
}
