/* LIBEDIT's V. It goes by what the two files hold, not by what the directives asked for. */
#include "nos-support/programs/commands/libedit.h"

enum { SAME, CHANGED, NEW_ONLY, OLD_ONLY, OUTCOMES };

static int counts[OUTCOMES];

static void note(Listing *listing, word name, int type, int outcome) {
    static const char *const texts[] = {"", "DIFFERS", "NEW FILE ONLY", "OLD FILE ONLY"};
    counts[outcome]++;
    if (outcome != SAME) {
        list(listing, "  %-10N%-6N%s", name, record_type_name(type), texts[outcome]);
    }
}

static bool same_record(File *first, File *second) {
    for (;;) {
        int ready = file_need(first, 1);
        int other = file_need(second, 1);
        int count = ready < other ? ready : other;
        if (count == 0) {
            return ready == other;
        }
        for (small i = 0; i < count; i++) {
            if (first->out[i] != second->out[i]) {
                return false;
            }
        }
        first->out += count;
        second->out += count;
    }
}

/* Compares the record at hand with the first old one of its name and type that is not yet taken. */
static int compare_with_old(Record *old, File *new_file, const RecordInfo *info) {
    word name = record_key(new_file, info);
    while (old && (old->verified || old->name != name || old->type != info->type)) {
        old = old->next;
    }
    if (!old) {
        return NEW_ONLY;
    }
    old->verified = true;
    file_seek(old->file, old->address);
    return same_record(old->file, new_file) ? SAME : CHANGED;
}

void verify_library(Library *old, File *new_file, Listing *listing) {
    Record *untaken = old->first;
    RecordInfo info;
    list(listing, "");
    list(listing, "VERIFICATION OF %N.", new_file->name);
    file_rewind(new_file);
    for (; peek_record(new_file, &info); file_next(new_file)) {
        if (info.type != RECORD_OPLD) {
            note(listing, info.name, info.type, compare_with_old(untaken, new_file, &info));
        }
        while (untaken && untaken->verified) {
            untaken = untaken->next;
        }
    }
    file_next(new_file);
    for (; untaken; untaken = untaken->next) {
        if (!untaken->verified) {
            note(listing, untaken->name, untaken->type, OLD_ONLY);
        }
    }
    message(" VERIFIED - %d SAME, %d DIFFER, %d NEW, %d GONE.", counts[SAME], counts[CHANGED],
            counts[NEW_ONLY], counts[OLD_ONLY]);
}
