/* The merge of a deck with its old master, and the numbering of the result. */
#include "nos-support/programs/updtx/level.h"
#include "nos-support/programs/updtx/master.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

void start_level(Level *level) {
    const Control *control = &level->control;
    level->last_old = level->position = level->settled = NO_NUMBER;
    level->deleted_to = level->renumber_to = level->last_number = NO_NUMBER;
    level->ripple = options.increment;
    if (control->increment > 0 || control->new1 >= 0) {
        start_renumbering(level, END_NUMBER);
    }
    if (options.gang && level->ssi == 0) {
        report(WARNING, &control->card, "THE GANG OPTION NEEDS SSI ON THIS STATEMENT.");
    }
    reset_gang(level);
}

void end_level(Level *level) {
    expire_edits(&level->edits, END_NUMBER + 1);
    close_source(level->copy);
    close_source(level->old_master);
    if (level->owns_deck) {
        close_deck(level->deck);
    } else if (!run_stopped) {
        skip_details(level->deck);
    }
    release(level);
}

static Card *fetch_old(Level *level) {
    if (level->below) {
        return next_card(level->below);
    }
    if (!level->old_master || !read_card(level->old_master, &level->master_card) ||
        !card_fits(&level->master_card)) {
        return NULL;
    }
    adopt_card(&level->master_card, true);
    return &level->master_card;
}

static void refuse_old(const Level *level, const Card *card) {
    if (card->number < 0) {
        report(ERROR, card, "THE OLD MASTER IS NOT SEQUENCED. RESEQUENCE IT, OR USE IMPLSEQ.");
    } else {
        report(ERROR, card, "THE OLD MASTER IS OUT OF SEQUENCE: %08d FOLLOWS %08d.", card->number,
               level->last_old);
    }
}

Card *current_old(Level *level) {
    if (!level->old_ready) {
        Card *card = fetch_old(level);
        /* Numbers that are all replaced, and that no statement uses, may be anything. */
        if (card && rarely(card->number <= level->last_old) &&
            (!level->resequencing || level->position >= 0)) {
            refuse_old(level, card);
            card = NULL;
        }
        level->last_old = card ? card->number : level->last_old;
        level->old = card;
        level->old_ready = true;
        level->old_edited = false;
    }
    return level->old;
}

void delete_old(Level *level) {
    note_deleted(level->old, level->label);
    level->old_ready = false;
}

static int take_number(const Level *level, Numbering *numbering) {
    int number = numbering->next;
    numbering->next = NO_NUMBER;
    if (number > level->last_number) {
        return number;
    }
    return (level->last_number < 0 ? 0 : level->last_number) + numbering->increment;
}

static void set_number(const Level *level, Card *card, int number) {
    if (number > LARGEST_NUMBER) {
        report(ERROR, card, "THE CARD'S SEQUENCE NUMBER WOULD BE OVER 99999999.");
    }
    card->restamp = card->restamp || level->resequencing || !options.implicit_sequence;
    card->resequenced = card->resequenced || level->resequencing;
    if (card->restamp && card->was < 0 && card->number != number && level_is_listed(level->label)) {
        card->was = card->number;
    }
    card->number = number;
}

/* Passes on a card that has a number, which it keeps if it can. */
static Card *place(Level *level, Card *card) {
    level->settled = card->number;
    if (card->number <= level->renumber_to && (card->number >= 0 || level->resequencing)) {
        set_number(level, card, take_number(level, &level->renumbering));
    } else if (card->number <= level->last_number && !level->adding) {
        set_number(level, card, level->last_number + level->ripple);
    }
    level->last_number = card->number >= 0 ? card->number : level->last_number;
    return card;
}

static void mark(const Level *level, Card *card, int action) {
    card->action = action;
    card->level = level->label;
}

static void punch_gang(const Level *level, Card *card) {
    const word *code = &level->gang.code;
    for (int i = *code != 0 ? name_length(*code) - 1 : -1; i >= 0; i--) {
        set_code_at(card->text, level->gang.column + i, code_at(code, i));
    }
}

/* Passes on a new card that has no number, after the old card numbered `after`. */
static Card *place_new(Level *level, Card *card, Numbering *numbering, int after) {
    set_card_field(card, BLANK_FIELD);
    mark(level, card, INSERTED);
    bool renumbered = level->renumber_to >= 0 && after <= level->renumber_to;
    set_number(level, card, take_number(level, renumbered ? &level->renumbering : numbering));
    level->last_number = card->number;
    return card;
}

static void alter(const Level *level, Card *card, const word *text) {
    note_deleted(card, level->label);
    set_card_data(card, text);
    mark(level, card, EDITED);
    punch_gang(level, card);
}

/* Returns the card that the exit has put first, or NULL. */
static Card *ask_exit(Level *level, Card *card) {
    word text[CARD_WORDS];
    int answer = call_exit(&level->exit, card, text, false);
    level->exit_inserted = answer == USER_INSERT;
    if (answer == USER_INSERT) {
        Numbering numbering = {options.increment, NO_NUMBER};
        Card *added = &level->made;
        *added = (Card){.dd = level->exit.name,
                        .ordinal = ++level->exit_cards,
                        .number = NO_NUMBER,
                        .old_number = NO_NUMBER,
                        .was = NO_NUMBER};
        set_card_data(added, text);
        punch_gang(level, added);
        return place_new(level, added, &numbering, card->number);
    }
    if (answer == USER_DELETE) {
        delete_old(level);
    } else if (answer == USER_REPLACE) {
        alter(level, card, text);
    }
    return NULL;
}

static void apply_level_edits(Level *level, Card *card) {
    word text[CARD_WORDS];
    level->old_edited = true;
    expire_edits(&level->edits, card->number);
    if (level->edits && apply_edits(level->edits, card, text)) {
        alter(level, card, text);
    }
}

/* Gives NULL if an exit deletes the card. */
static Card *pass_old(Level *level) {
    Card *card = level->old;
    if (level->edits && !level->old_edited) {
        apply_level_edits(level, card);
    }
    if (level->exit.address != 0 &&
        (card->number <= level->exit.call.seq2 || level->exit_inserted)) {
        Card *added = ask_exit(level, card);
        if (added || !level->old_ready) {
            return added;
        }
    }
    level->old_ready = false;
    return place(level, card);
}

static Card *add_card(Level *level, Card *card) {
    if (!level->resequencing) {
        /* A member that is only being stored keeps its fields as they are. */
        adopt_card(card, level->label != 0 || master.id_given);
    }
    return place(level, card);
}

static Card *take_data(Level *level, Card *card) {
    if (level->adding) {
        return add_card(level, card);
    }
    level->insertion_empty = false;
    return place_new(level, card, &level->insertion, level->position);
}

/* A card that carries its own number goes in at that place, instead of any card that is there. */
static Card *take_numbered(Level *level, Card *card) {
    const Card *old = current_old(level);
    if (!id_is_known(level->control.operand_id, card)) {
        return NULL;
    }
    card->number = level->control.seq1;
    card->restamp = !options.implicit_sequence;
    set_card_field(card, BLANK_FIELD);
    mark(level, card, INSERTED);
    if (old && old->number == card->number) {
        set_card_field(card, card_field(old));
        card->old_number = old->old_number;
        card->restamp = card->restamp || old->restamp;
        card->action = REPLACED;
        delete_old(level);
    }
    return place(level, card);
}

static Card *obey_data(Level *level) {
    Card *card = &level->control.card;
    if (!level->adding && !level->inserting && level->limit < 0) {
        return NULL; /* a blank line between statements */
    }
    punch_gang(level, card);
    return level->limit < 0 ? take_data(level, card) : take_numbered(level, card);
}

static bool in_copy_range(const Control *control, const Card *card) {
    if (control->seq1 <= 0 && control->seq2 == END_NUMBER) {
        return true;
    }
    word field = card_field(card);
    int number = field_number(field, field_id(field).mask);
    if (number < 0) {
        report(ERROR, &control->card, "MEMBER %s IS NOT SEQUENCED, SO IT HAS NO RANGES.",
               control->name);
    }
    return number >= 0 && number >= control->seq1 && number <= control->seq2;
}

/* Gives NULL for a card outside the range, and at the end. */
static Card *copy_card(Level *level) {
    const Control *control = &level->control;
    Card *card = &level->made;
    if (!read_card(level->copy, card)) {
        if (level->copied == 0) {
            report(WARNING, &control->card, "NO CARD WAS COPIED.");
        }
        close_source(level->copy);
        level->copy = NULL;
        return NULL;
    }
    if (!card_fits(card) || (control->command == COPY && !in_copy_range(control, card))) {
        return NULL;
    }
    level->copied++;
    if (control->command == COPY) {
        return take_data(level, card);
    }
    level->insertion_empty = false;
    card->action = FROM_MACRO;
    return card;
}

/* Returns the number below which old cards go first, or NO_NUMBER for a statement with no place. */
static int limit_of_data(const Level *level, Control *control) {
    if (level->adding || level->inserting || is_blank_card(&control->card)) {
        return NO_NUMBER;
    }
    word field = card_field(&control->card);
    control->operand_id = field_id(field);
    control->seq1 = field_number(field, control->operand_id.mask);
    if (field == BLANK_FIELD) {
        report(ERROR, &control->card, "THE CARD HAS NO SEQUENCE NUMBER, AND IS IN NO INSERTION.");
    } else if (control->seq1 < 0) {
        report(ERROR, &control->card, "COLUMNS 73-80 ARE NEITHER BLANK NOR A SEQUENCE NUMBER.");
    }
    return control->seq1;
}

static int limit_of_command(const Level *level, const Control *control) {
    if (control->command >= COPY && control->seq2 < control->seq1) {
        report(ERROR, &control->card, "THE RANGE ENDS BEFORE IT STARTS.");
    }
    if (control->command < DELETE || (control->command == NUMBER && control->all)) {
        return NO_NUMBER;
    }
    if (level->adding) {
        report(ERROR, &control->card,
               "THE STATEMENT NEEDS AN OLD MASTER, WHICH ADD DOES NOT HAVE.");
    }
    return control->seq1 + (control->command == INSERT);
}

static void fetch_control(Level *level) {
    Control *control = &level->control;
    parse_control(level->deck, 0, control);
    if (!level->adding && !control->problem[0]) {
        order_pair(level->deck, control);
    }
    if (level->inserting && !continues_insertion(control)) {
        level->inserting = false;
        if (level->insertion_empty) {
            report(WARNING, &level->insert_statement, "NO CARDS FOLLOW TO BE INSERTED.");
        }
    }
    level->waiting = true;
    level->limit = END_NUMBER;
    if (ends_deck(level->deck, control->command) || !control_is_valid(control)) {
        return;
    }
    level->limit = control->command == DATA_CARD ? limit_of_data(level, control)
                                                 : limit_of_command(level, control);
    if (level->limit < 0 || command_failed) {
        return;
    }
    if (control->seq1 < level->position || level->limit <= level->settled) {
        report(ERROR, &control->card, "OUT OF ORDER: THE UPDATE HAS ALREADY REACHED CARD %08d.",
               level->position > level->settled ? level->position : level->settled);
    }
    level->position = control->seq1;
}

Card *next_card(Level *level) {
    while (!command_failed) {
        Card *card = NULL;
        if (level->copy) {
            card = copy_card(level);
        } else if (!level->waiting) {
            fetch_control(level);
        } else if (level->limit >= 0 && current_old(level) && level->old->number < level->limit) {
            card = pass_old(level);
        } else if (command_failed || ends_deck(level->deck, level->control.command)) {
            expire_edits(&level->edits, END_NUMBER + 1);
            return NULL;
        } else {
            level->waiting = false;
            take_control(level->deck, &level->control, level->label);
            if (level->control.command == DATA_CARD) {
                card = obey_data(level);
            } else {
                obey_detail(level);
            }
        }
        if (card && !command_failed) {
            return card;
        }
    }
    return NULL;
}
