#include "nos-support/programs/updtx/update.h"
#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/master.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/punch.h"
#include "nos-support/programs/updtx/report.h"
#include "nos-support/programs/updtx/target.h"

enum { MOST_LEVELS = 50 };

#define DEFAULT_SSI (SSI_PRESENT | 0xFF200000U)

static Level *top; /* of those made so far */
static int levels;

static void drop_levels(void) {
    while (top) {
        Level *level = top;
        top = level->below;
        end_level(level);
    }
}

/* Puts a level on top. Its caller fills in level->control. */
static Level *push_level(Deck *deck, bool owns_deck, bool adding) {
    if (adding) {
        drop_levels(); /* their result would not be read */
    }
    Level *level = allocate(sizeof(Level));
    level->below = top;
    level->deck = deck;
    level->owns_deck = owns_deck;
    level->adding = adding;
    top = level;
    return level;
}

/* The deck's ADD or CHANGE is at its front. */
static void push_intermediate(Deck *deck, bool owns_deck, const Control *control) {
    Level *level = push_level(deck, owns_deck, control->command == ADD);
    level->label = ++levels;
    level->control = *control;
    if (level_is_listed(level->label)) {
        remark("<%02d> IS FROM %N.", level->label, deck->source->dd);
    }
    take_control(deck, control, level->label);
    if (levels > MOST_LEVELS) {
        report(ERROR, &control->card, "THERE ARE MORE THAN %d INTERMEDIATE UPDATES.", MOST_LEVELS);
    } else if (control_is_valid(control) && control->new_name[0]) {
        report(WARNING, &control->card, "NEWNAME IS IGNORED IN AN INTERMEDIATE UPDATE.");
    }
}

/* Finds the next ADD or CHANGE of an intermediate file. */
static bool find_deck(Deck *deck, Control *control) {
    for (;;) {
        parse_control(deck, 0, control);
        if (ends_deck(deck, control->command)) {
            return control->command >= ADD;
        }
        if (control->command <= SCRATCH || control->command == NOTE) {
            report(WARNING, &control->card, "THE COMMAND IS IGNORED IN AN INTERMEDIATE UPDATE.");
        } else if (!is_blank_card(&control->card)) {
            report(ERROR, &control->card, "NO ADD OR CHANGE COMES BEFORE THIS CARD.");
            skip_details(deck);
            continue;
        }
        drop_cards(deck, control->cards);
    }
}

static void push_member(DataSet *dataset, int index, const Card *quoted) {
    Control control;
    Source *source = open_member(dataset->dd, dataset->library, index, quoted);
    Deck *deck = source ? open_deck(source, false) : NULL;
    if (deck && find_deck(deck, &control)) {
        push_intermediate(deck, true, &control);
    } else if (deck) {
        close_deck(deck);
    }
}

static void push_from_library(DataSet *dataset, const Control *control) {
    int index = library_find(dataset->library, control->name);
    int last = index >= 0 && options.chain_updates ? current_version(dataset->library, index) : -1;
    for (int version = 0; version < last && !command_failed; version++) {
        int earlier = find_version(dataset->library, control->name, version);
        if (earlier >= 0) {
            push_member(dataset, earlier, &control->card);
        } else {
            report(WARNING, &control->card, "THE CHAIN OF UPDATES IN %N LACKS VERSION %d.",
                   dataset->dd, version);
        }
    }
    if (index >= 0 && !command_failed) {
        push_member(dataset, index, &control->card);
    }
}

/* A sequential file's next deck waits if it is for another member. Even after a failure one that is
 * for this member is taken, to keep the file in step with SYSIN. */
static void push_from_file(Deck *deck, const char *name) {
    Control control;
    if (find_deck(deck, &control) &&
        (!name[0] || !control.name[0] || same_string(name, control.name))) {
        push_intermediate(deck, false, &control);
    }
}

static void push_intermediates(const Deck *main_deck, const Control *control) {
    for (DataSet *dataset = datasets; dataset < datasets + dataset_count; dataset++) {
        if (!is_intermediate(dataset) || dataset->deck == main_deck) {
            continue;
        }
        if (dataset->deck) {
            push_from_file(dataset->deck, control->name);
        } else if (!control->name[0] && !command_failed) {
            report(ERROR, &control->card, "A NAME IS NEEDED, BECAUSE %N IS PARTITIONED.",
                   dataset->dd);
        } else {
            push_from_library(dataset, control);
        }
    }
}

static Source *open_old_master(const Control *control) {
    const DataSet *dataset = input_dataset(options.in_dd, &control->card);
    if (!dataset || !dataset->library) {
        return dataset ? open_sequential(dataset) : NULL;
    }
    if (!control->name[0]) {
        report(ERROR, &control->card, "A NAME IS NEEDED, BECAUSE %N IS PARTITIONED.", dataset->dd);
        return NULL;
    }
    return open_named(dataset->dd, control->name, NO_NUMBER, &control->card);
}

static void attach_old_master(Level *lowest, const Control *control, MemberInfo *info) {
    Source *source = open_old_master(control);
    lowest->old_master = source;
    if (source && source->member) {
        const MemberInfo *old = &source->member->info;
        *info = (MemberInfo){.type = old->type,
                             .created = old->created,
                             .version = old->version,
                             .modifications = old->modifications + 1,
                             .ssi = old->ssi};
    } else if (source && source->file) {
        if (options.old_master_used && !options.rewind) {
            report(ERROR, &control->card, "%N HAS BEEN READ ALREADY. USE THE REWIND OPTION.",
                   options.in_dd);
        }
        options.old_master_used = true;
    }
}

/* From the lowest up, so that each level's SSI and SEQID lie over those before. Returns whether any
 * gave an SSI. */
static bool start_levels(Level *level, MemberInfo *info) {
    bool has_ssi = level->below && start_levels(level->below, info);
    const Control *control = &level->control;
    if (control->ssi_mask != 0) {
        info->ssi =
            ((info->ssi != 0 ? info->ssi : DEFAULT_SSI) & ~control->ssi_mask) | control->ssi;
        level->ssi = info->ssi;
    }
    if (control->has_id) {
        master.new_id = control->id;
        master.id_given = true;
        master.id_statement = control->card;
    }
    start_level(level);
    return has_ssi || level->ssi != 0;
}

static void open_punch(const Target *target, const Control *control, word ssi) {
    DataSet *dataset = output_dataset(NAME("SYSPUNCH"), &control->card);
    word file = dataset && dataset->file != NAME("OUTPUT") ? dataset->file : 0;
    if (file != 0 && (file == target->dataset->file || file == find_dataset(options.in_dd)->file)) {
        report(SEVERE, &control->card, "SYSPUNCH CANNOT BE THE OLD OR THE NEW MASTER.");
    } else if (dataset && dataset->library && !control->name[0]) {
        report(ERROR, &control->card, "A NAME IS NEEDED, BECAUSE SYSPUNCH IS PARTITIONED.");
    } else if (dataset) {
        start_punch(dataset, open_old_master(control), top, control->name, ssi);
    }
}

static void list_new_card(const Card *card, bool list_all) {
    static const word actions[] = {0, NAME("INSERTED"), NAME("REPLACED"), NAME("CHANGED"), 0};
    word action = actions[card->action];
    word detail = implicit_number(card);
    bool wanted = list_all || (action != 0 && level_is_listed(card->level));
    if (card->was >= 0 && options.list_renumbered) {
        action = action != 0 ? action : NAME("WAS");
        detail = field_name(number_field(card->was));
        wanted = true;
    }
    if (wanted) {
        list_card(card_label(card), card, action, detail);
    }
}

/* False if the card is not to be written. */
static bool ask_global_exit(Exit *exit, Card *card) {
    word text[CARD_WORDS];
    int answer = call_exit(exit, card, text, true);
    if (answer == USER_DELETE) {
        note_deleted(card, 0);
    } else if (answer != USER_STOP) {
        set_card_data(card, text);
    }
    return answer != USER_DELETE && answer != USER_STOP;
}

static void write_new_master(Sink *sink, const Control *control) {
    Exit exit = {0};
    bool list_all = options.list_all || control->list_all;
    if (options.user != 0) {
        start_exit(&exit, options.user, 0, 0, LARGEST_NUMBER, &control->card);
    }
    for (Card *card; (card = next_card(top)) != NULL;) {
        if (card->action != FROM_MACRO && !stamp_card(card)) {
            report(ERROR, card, "SEQID WOULD HIDE PART OF THE CARD'S SEQUENCE NUMBER.");
        } else if (exit.address == 0 || ask_global_exit(&exit, card)) {
            sink_write(sink, card->text);
            if (options.listing && (list_all || card->action != UNTOUCHED || card->was >= 0)) {
                list_new_card(card, list_all);
            }
            if (options.deck && card->action != FROM_MACRO) {
                punch_card(card);
            }
        }
    }
}

/* An alias may take the place of another alias, but not of a member. */
static void check_aliases(const Target *target, const Aliases *aliases) {
    const Library *library = target->dataset->library;
    for (int i = 0; i < aliases->count; i++) {
        int index = library ? library_find(library, aliases->names[i]) : -1;
        if (!library) {
            report(WARNING, &aliases->statements[i], "ALIAS IS IGNORED: %N IS NOT PARTITIONED.",
                   options.out_dd);
        } else if (same_string(aliases->names[i], target->name) ||
                   (index >= 0 &&
                    (!member_is_alias(library, index) || member_note(library, index) != 0))) {
            report(ERROR, &aliases->statements[i], "%s IS THE NAME OF A MEMBER.",
                   aliases->names[i]);
        }
    }
}

/* A member of an intermediate library holds one deck, and what follows would be lost unseen. */
static void check_deck_ends(void) {
    for (const Level *level = top; level; level = level->below) {
        if (level->owns_deck && level->control.command >= ADD) {
            report(WARNING, &level->control.card, "ONLY A MEMBER'S FIRST DECK IS USED.");
        }
    }
}

static void run_levels(Target *target, const Control *control, MemberInfo *info) {
    Level *lowest = top;
    while (lowest->below) {
        lowest = lowest->below;
    }
    if (!lowest->adding) {
        attach_old_master(lowest, control, info);
    }
    bool has_ssi = start_levels(top, info);
    if (options.deck && lowest->adding) {
        remark("NO DECK IS PUNCHED FOR A MEMBER THAT COMES FROM AN ADD.");
    } else if (options.deck && !command_failed) {
        open_punch(target, control, has_ssi ? info->ssi : 0);
    }
    if (!command_failed) {
        write_new_master(&target->sink, control);
    }
    if (!command_failed) {
        finish_punch();
        check_deck_ends();
        check_aliases(target, top->aliases);
    }
}

void update_member(Deck *deck, const Control *control) {
    Target target;
    MemberInfo info = {MEMBER_TEXT};
    master = (Master){0};
    levels = 0;
    open_target(&target, control, false);
    if (control->command == CHANGE && (control->name[0] || !command_failed)) {
        push_intermediates(deck, control);
    }
    Aliases *aliases = allocate(sizeof(Aliases));
    push_level(deck, false, control->command == ADD)->control = *control;
    top->aliases = aliases;
    if (!command_failed) {
        run_levels(&target, control, &info);
    }
    /* The old master is closed first, because it may be the file that is now written. */
    drop_levels();
    end_punch();
    close_target(&target, &info);
    Library *library = command_failed ? NULL : target.dataset->library;
    for (int i = 0; library && i < aliases->count; i++) {
        member_alias(library, library_find(library, target.name), aliases->names[i]);
    }
    release(aliases);
}

void list_levels(Listing *listing) {
    for (const Level *level = top; level; level = level->below) {
        const Card *card = &level->control.card;
        list(listing, "LEVEL %d FROM %N: LAST OLD NUMBER %d, LAST NEW NUMBER %d%s%s%s",
             level->label, level->deck->source->dd, level->last_old, level->last_number,
             level->inserting ? ", INSERTING" : "", level->edits ? ", EDITING" : "",
             level->resequencing ? ", RESEQUENCING" : "");
        list(listing, "  CONTROL CARD %L", card->text, CARD_COLUMNS);
        if (level->old_ready && level->old) {
            list(listing, "  OLD CARD     %L", level->old->text, CARD_COLUMNS);
        }
    }
}
