/* CALL PF(request, local name, permanent name, option, value, ...), which does what the control
 * statement of that name does. */
#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/pages.h"
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/files/units.h"

typedef struct Choice {
    word name;
    int value;
} Choice;

static const Choice requests[] = {{NAME("SAVE"), PFM_SAVE},     {NAME("GET"), PFM_GET},
                                  {NAME("PURGE"), PFM_PURGE},   {NAME("REPLACE"), PFM_REPLACE},
                                  {NAME("APPEND"), PFM_APPEND}, {NAME("DEFINE"), PFM_DEFINE},
                                  {NAME("ATTACH"), PFM_ATTACH}, {0, 0}};
static const Choice modes[] = {{NAME("W"), MODE_WRITE},  {NAME("R"), MODE_READ},
                               {NAME("A"), MODE_APPEND}, {NAME("E"), MODE_EXECUTE},
                               {NAME("N"), MODE_NONE},   {0, 0}};
static const Choice categories[] = {{NAME("P"), CATEGORY_PRIVATE},
                                    {NAME("S"), CATEGORY_SEMIPRIVATE},
                                    {NAME("PU"), CATEGORY_PUBLIC},
                                    {0, 0}};

static int chosen(const Choice *choices, word name) {
    for (; choices->name != 0; choices++) {
        if (choices->name == name) {
            return choices->value;
        }
    }
    fatal(TEXT("PF DOES NOT KNOW *%*."), name);
}

/* CHARACTER or Hollerith. A number is the name of that unit. */
static word name_given(word argument) {
    return string_in(argument).length > 0 ? name_in_string(argument)
                                          : unit_name(*address_in(argument));
}

/* Returns the place for the FILE_ code, or NULL. */
static word *take_options(const word *list, int function, word *table) {
    int mode = function == PFM_GET || function == PFM_ATTACH ? MODE_READ : MODE_WRITE;
    int category = CATEGORY_PRIVATE;
    word *code = NULL;
    for (; list[0] != 0 && list[1] != 0; list += 2) {
        word option = name_given(list[0]);
        if (option == NAME("RC")) {
            code = address_in(list[1]);
        } else if (option == NAME("UN") || option == NAME("PW")) {
            table[option == NAME("UN") ? FET_USER : FET_PASSWORD] = name_given(list[1]);
        } else if (option == NAME("M")) {
            mode = chosen(modes, name_given(list[1]));
        } else if (option == NAME("CT")) {
            category = chosen(categories, name_given(list[1]));
        } else if (option != NAME("NA")) {
            fatal(TEXT("PF DOES NOT KNOW *%*."), option);
        }
    }
    table[FET_MODE] = (word)(category << 6 | mode);
    return code;
}

ENTRY(void, pf_routine, "PF", (const word *list)) {
    int function = chosen(requests, name_given(*list++));
    int names = function == PFM_PURGE ? 1 : 2;
    if (list[0] == 0 || list[names - 1] == 0) {
        fatal(TEXT("PF NEEDS A FILE NAME."));
    }
    word table[FET_WORDS] = {0}, local = name_given(list[0]),
         permanent = name_given(list[names - 1]);
    const Unit *unit = find_unit(local, false);
    if (unit) {
        local = unit->dataset ? unit->dataset->stream.name : unit->usual_file;
    }
    word *code = take_options(list + names, function, table);
    Dataset *dataset = function == PFM_PURGE ? NULL : find_dataset(local, false);
    if (dataset && dataset->started) {
        finish_dataset(dataset);
    }
    table[FET_STATUS] = local & NAME_BITS;
    table[FET_FIRST] = (word)1 << FET_USER_ERRORS_BIT | (word)(FET_WORDS - 5) << FET_LENGTH_SHIFT;
    table[FET_PERMANENT_NAME] = permanent;
    request(NAME("PFM"), function << 6, table);
    word error = table[FET_STATUS] >> FET_ERROR_SHIFT & 0377;
    if (code) {
        *code = error;
    } else if (error != FILE_OK) {
        fatal(TEXT("PF FAILED ON %, WITH CODE #."), permanent, error);
    }
    if (dataset && dataset->started && error == FILE_OK) {
        dataset->met_end = dataset->beyond_edge = false;
        dataset->last_piece = 0;
        stream_start(&dataset->stream);
        if (dataset->direct) {
            pages_start(&dataset->stream);
        }
    }
}
