#include "nos-support/programs/updtx/target.h"
#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

static void choose_chained(Target *target, const Control *control, bool loading) {
    const Library *library = target->dataset->library;
    int version = control->version;
    if (!loading && version == NO_NUMBER) {
        report(ERROR, &control->card, "WITH CHAIN, ADD AND CHANGE NEED A VERSION.");
    } else if (library) {
        if (loading) {
            version = library_find(library, target->name) < 0 ? 0 : NEXT_VERSION;
        }
        target->version = choose_version(library, target->name, version, &control->card);
        if (target->version >= 0) {
            remark("THIS IS VERSION %d OF %s.", target->version, target->name);
        }
    } else if (target->dataset->file != 0) {
        report(SEVERE, &control->card, "%N IS NOT PARTITIONED.", options.out_dd);
    }
}

void open_target(Target *target, const Control *control, bool loading) {
    *target = (Target){.version = NO_NUMBER};
    format_text(target->name, MEMBER_NAME_SIZE, "%s",
                control->new_name[0] && !loading ? control->new_name : control->name);
    if (!control_is_valid(control) || command_failed) {
        return;
    }
    target->dataset = output_dataset(options.out_dd, &control->card);
    if (!target->dataset) {
        return;
    }
    if (target->dataset->library && !target->name[0]) {
        report(ERROR, &control->card, "A NAME IS NEEDED, BECAUSE %N IS PARTITIONED.",
               options.out_dd);
    } else if (options.chain) {
        choose_chained(target, control, loading);
    } else if (control->version != NO_NUMBER && !loading) {
        report(ERROR, &control->card, "A VERSION ON ADD OR CHANGE NEEDS THE CHAIN OPTION.");
    }
    if (!command_failed) {
        sink_open(&target->sink, target->dataset, NAME("ZZZZUT2"));
    }
}

void close_target(Target *target, MemberInfo *info) {
    const char *name = target->name[0] ? target->name : "THE NEW MASTER";
    if (command_failed) {
        sink_discard(&target->sink);
        remark("%s WAS NOT STORED.", name);
        return;
    }
    info->modified = options.times ? system_time(TIM_PACKED) : 0;
    info->created = info->created != 0 ? info->created : info->modified;
    sink_store(&target->sink, target->name, target->version, info);
    remark("%s: %d CARDS WRITTEN TO %N.", name, target->sink.cards, options.out_dd);
}
