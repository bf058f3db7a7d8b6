/* PFLOAD and RECLAIM take the files out of a dump, and PFDUMP makes one (docs/reference/tapes.md).
 */
#include "nos-support/programs/pfload/loading.h"
#include "nos-support/programs/pfload/pfdump.h"
#include "nos-support/programs/pfload/reclaim.h"

static word dump = NAME("TAPE");
static word listing = NAME("OUTPUT");
static word name;
static word user_index;
static word options;

static void pfload(void) {
    static const Keyword keywords[] = {{NAME("T"), KEYWORD_FILE, &dump, 0},
                                       {NAME("L"), KEYWORD_FILE, &listing, 0},
                                       {NAME("PF"), KEYWORD_FILE, &name, 0},
                                       {NAME("UI"), KEYWORD_TEXT, &user_index, 0},
                                       {NAME("OP"), KEYWORD_TEXT, &options, 0}};
    Loading loading = {.action = TO_PERMANENT_FILES, .user_index = ANY_USER};
    bool valid = match_keywords(keywords, COUNT_OF(keywords), 0) == NULL;
    if (valid && user_index != 0) {
        loading.user_index = number_of(find_parameter(NAME("UI"))->value_text, 8);
        valid = loading.user_index >= 0;
    }
    if (!valid || dump == 0 || (options != 0 && options != NAME("R"))) {
        abort_step(" ERROR IN ARGUMENTS - USE PFLOAD(T=,L=,PF=,UI=,OP=R).");
    }
    if (name != 0) {
        names_add(&loading.wanted, name);
    }
    loading.dump = dump;
    loading.replaces = options != 0;
    loading.listing = listing != 0 ? file_open(listing, SMALL_BUFFER) : NULL;
    load_files(&loading);
}

int main(void) {
    if (statement()->name == NAME("RECLAIM")) {
        reclaim();
    } else if (statement()->name == NAME("PFDUMP")) {
        pfdump();
    } else {
        pfload();
    }
    return 0;
}
