/* UPDTX: IEBUPDTX's source updating (docs/reference/updtx.md). This file obeys the major commands.
 */
#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"
#include "nos-support/programs/updtx/target.h"
#include "nos-support/programs/updtx/update.h"

static Listing *snapshots;

static void write_snapshot(const char *cause, const Card *quoted) {
    list(snapshots, "SNAP: %s", cause);
    if (quoted) {
        list(snapshots, "AT %N CARD %d", quoted->dd, quoted->ordinal);
    }
    list(snapshots, "RETURN CODE %d, COND=%d, INCR=%d, INDD=%N, OUTDD=%N, LIBDD=%N", return_code,
         options.condition, options.increment, options.in_dd, options.out_dd, options.library_dd);
    list_levels(snapshots);
    list(snapshots, "");
}

static void start_snapshots(void) {
    const DataSet *dataset = find_dataset(NAME("SYSUBEND"));
    if (dataset) {
        bool shared = sysprint && sysprint->file->name == dataset->file;
        snapshots = shared ? sysprint : listing_open(dataset->file, "UPDTX SNAP DUMPS");
        take_snapshot = write_snapshot;
    }
}

/* Returns the main one. Without SYSIN that is the last intermediate file. */
static Deck *open_control_files(void) {
    DataSet *last = NULL;
    for (DataSet *dataset = datasets; dataset < datasets + dataset_count; dataset++) {
        if (is_intermediate(dataset) && input_dataset(dataset->dd, NULL)) {
            last = dataset;
            dataset->deck = dataset->library ? NULL : open_deck(open_sequential(dataset), false);
        }
    }
    DataSet *sysin = input_dataset(NAME("SYSIN"), NULL);
    if (command_failed) {
        return NULL;
    }
    if (sysin->file != 0 && !sysin->library) {
        sysin->deck = open_deck(open_sequential(sysin), true);
        return sysin->deck;
    }
    if (sysin->file == 0 && last && last->deck) {
        last->deck->main = true;
        return last->deck;
    }
    report(SEVERE, NULL, "SYSIN, OR WITH SYSIN=0 THE LAST INTERMEDIATE FILE, MUST BE SEQUENTIAL.");
    return NULL;
}

static void close_control_files(const Deck *main_deck) {
    for (DataSet *dataset = datasets; dataset < datasets + dataset_count; dataset++) {
        if (dataset->deck && dataset->deck != main_deck && main_deck && !run_stopped) {
            Control control;
            command_failed = false;
            skip_details(dataset->deck);
            parse_control(dataset->deck, 0, &control);
            if (control.command >= ADD) {
                report(WARNING, &control.card, "THIS DECK AND ANY AFTER IT WERE NOT USED.");
            }
        }
    }
    for (DataSet *dataset = datasets; dataset < datasets + dataset_count; dataset++) {
        if (dataset->deck) {
            close_deck(dataset->deck);
        }
    }
}

static void list_member(const Control *control) {
    word dd = control->dd != 0 ? control->dd : options.library_dd;
    Source *source = open_named(dd, control->name, control->version, &control->card);
    Card card;
    while (source && read_card(source, &card) && card_fits(&card)) {
        list_card(BLANKS, &card, 0, 0);
    }
    close_source(source);
}

static void give_name(Library *library, int index, const Control *control) {
    if (options.chain) {
        report(ERROR, &control->card, "THE COMMAND CANNOT BE USED WITH CHAIN.");
    } else if (library_find(library, control->new_name) >= 0) {
        report(ERROR, &control->card, "%s IS ALREADY IN %N.", control->new_name, options.out_dd);
    } else if (control->command == RENAME) {
        member_rename(library, index, control->new_name);
    } else {
        member_alias(library, index, control->new_name);
    }
}

/* CURRENT, GENALIAS, RENAME and SCRATCH. */
static void change_directory(const Control *control) {
    const DataSet *dataset = output_dataset(options.out_dd, &control->card);
    if (dataset && !dataset->library) {
        report(ERROR, &control->card, "%N IS NOT PARTITIONED.", dataset->dd);
    }
    if (command_failed) {
        return;
    }
    Library *library = dataset->library;
    int index =
        require_version(dataset->dd, library, control->name, control->version, &control->card);
    if (index < 0) {
        return;
    }
    if (control->command == CURRENT) {
        make_current(library, control->name, control->version);
    } else if (control->command == SCRATCH) {
        scratch_version(library, control->name, control->version, &control->card);
    } else {
        give_name(library, index, control);
    }
}

/* Stores the deck whose ADD or CHANGE is at the front, checking only its syntax. */
static void load_deck(Deck *deck, const Control *first) {
    Control statement = *first;
    Control *control = &statement;
    Target target;
    MemberInfo info = {MEMBER_TEXT};
    open_target(&target, control, true);
    if (control->cards > 1) {
        report(ERROR, &control->card, "A LOADED ADD OR CHANGE CANNOT BE CONTINUED.");
    }
    do {
        for (int i = 0; i < control->cards && !command_failed; i++) {
            const Card *card = peek_card(deck, i);
            sink_write(&target.sink, card->text);
            if (options.listing) {
                list_card(BLANKS, card, NAME("LOADED"), 0);
            }
        }
        drop_cards(deck, control->cards);
        parse_control(deck, 0, control);
    } while (!command_failed && !ends_deck(deck, control->command) && control_is_valid(control));
    skip_details(deck);
    close_target(&target, &info);
}

static void pass_stray(Deck *deck, const Control *control) {
    if (control->command == NOTE) {
        report(WARNING, &control->card, "NOTE IS ONLY FOR USE UNDER ADD OR CHANGE.");
    } else if (!is_blank_card(&control->card)) {
        if (control_is_valid(control)) {
            report(ERROR, &control->card, "NO ADD OR CHANGE COMES BEFORE THIS CARD.");
        }
        skip_details(deck);
    }
}

static void obey_command(Deck *deck, const Control *control) {
    int command = control->command;
    take_control(deck, control, 0);
    if (command == ADD || command == CHANGE) {
        update_member(deck, control);
    } else if (!ends_deck(deck, command)) {
        pass_stray(deck, control);
    } else if (!control_is_valid(control)) {
        return;
    } else if (command == PARM) {
        const char *problem = set_options(control->options);
        if (problem) {
            report(SEVERE, &control->card, "%s", problem);
        }
    } else if (command == LIST) {
        list_member(control);
    } else if (command != LOAD && command != ENDUP) {
        change_directory(control);
    }
}

static void obey_deck(Deck *deck) {
    static Control control;
    bool loading = false;
    do {
        command_failed = false;
        parse_control(deck, 0, &control);
        int command = control.command;
        if (command == END_OF_FILE) {
            return;
        }
        if (loading && (command == ADD || command == CHANGE)) {
            load_deck(deck, &control);
        } else {
            loading = ends_deck(deck, command) ? command == LOAD : loading;
            obey_command(deck, &control);
        }
    } while (control.command != ENDUP && !run_stopped);
}

int main(void) {
    define_datasets();
    start_snapshots();
    Deck *deck = open_control_files();
    if (deck && !peek_card(deck, 0)) {
        report(WARNING, NULL, "%N IS EMPTY.", deck->source->dd);
    } else if (deck) {
        obey_deck(deck);
    }
    close_control_files(deck);
    close_datasets();
    end_listing(snapshots != sysprint ? snapshots : NULL);
    end_run();
}
