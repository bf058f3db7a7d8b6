/* The commands for SM libraries. A sharable module is a member whose records are its linked units.
 */
#include "nos-support/programs/libmnt/binary.h"
#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/programs/libmnt/survey.h"
#include "nos-support/programs/libmnt/verbs.h"

static bool lku_found;

/* Makes SM = name the command's first positional parameter. */
static bool take_sm(int place, bool may_be_all) {
    const char *name = text_value(KEY_SM);
    if (!name) {
        return fail("SM IS NOT GIVEN");
    }
    bool all = may_be_all && same_string(name, "*");
    command.names[0] = (Names){.place = place, .kind = all ? STAR_NAMES : ONE_NAME, .text = name};
    return all || (is_valid_name(name) && string_length(name) <= LONGEST_SM_NAME) ||
           fail("%s IS NOT A VALID SM NAME", name);
}

void obey_delete_sm(void) {
    if (take_sm(LIB, false)) {
        obey_delete();
    }
}

void obey_init_sm(void) {
    const char *stn = given(KEY_STN) ? text_value(KEY_STN) : "";
    const char *digits = given(KEY_ESSTE) ? text_value(KEY_ESSTE) : "";
    int length = string_length(digits);
    int esste = length == 1   ? hexadecimal_pair('0', digits[0])
                : length == 2 ? hexadecimal_pair(digits[0], digits[1])
                              : -1;
    if (!take_sm(LIB, false)) {
        return;
    }
    if (!same_string(stn, "E") && !same_string(stn, "F")) {
        fail("STN MUST BE E OR F");
    } else if (esste < 0) {
        fail("ESSTE MUST BE HEXADECIMAL, UP TO FF");
    } else if (check_target(LIB, text_value(KEY_SM), given(KEY_REPLACE))) {
        MemberInfo info;
        new_identity(&info);
        info.own[OWN_STN] = (word)stn[0];
        info.own[OWN_ESSTE] = (word)esste;
        stage_unit(LIB, text_value(KEY_SM), &info);
    }
}

void obey_load_sm(void) {
    fail("%s NEEDS THE BACKING STORE OF LEVEL 64, WHICH THIS MACHINE LACKS", command.verb->name);
}

void obey_move_sm(void) {
    if (given(KEY_REPLACE) && output_place() == OUTFILE) {
        fail("REPLACE CANNOT BE USED WITH OUTFILE");
    } else if (take_sm(given(KEY_INFILE) ? INFILE : INLIB1, true)) {
        for_each_unit(&command.names[0], false, move_binary_unit);
    }
}

/* Lists a module's linked units, or only the one that LKU names. */
static void list_lkus(const Unit *unit, bool with_entries) {
    Survey survey = {0};
    Paged entries = {0};
    Line piece;
    open_unit(unit);
    while (read_unit(&piece)) {
        for (int i = 0; i < words_for(piece.length); i++) {
            word entry = survey_word(&survey, piece.text[i]);
            if (entry != 0 && with_entries) {
                paged_push(&entries, entry);
            }
        }
        if (piece.form != FORM_RECORD_END) {
            continue;
        }
        if (!given(KEY_LKU) || name_of(text_value(KEY_LKU)) == survey.name) {
            lku_found = true;
            report("    LKU = %N SM = %s WORDS = %d", survey.name, unit->name, survey.words);
            for (int i = 0; i < entries.length; i++) {
                report("        ENTRY = %N", paged_word(&entries, i));
            }
        }
        entries.length = 0;
        survey = (Survey){0};
    }
    paged_clear(&entries);
}

static void list_directory(Unit *unit) {
    report("SM = %s", unit->name);
    list_lkus(unit, false);
}

static void list_module(Unit *unit) {
    identify_unit(unit);
    if (unit->info.own[OWN_STN] != 0) {
        char esste[3];
        format_hexadecimal(esste, (int)unit->info.own[OWN_ESSTE]);
        report("    STN = %c ESSTE = %s", (int)unit->info.own[OWN_STN], esste);
    }
    report("    LKUS = %d", unit->info.size);
    if (given(KEY_DETAILED)) {
        list_lkus(unit, command.names[0].kind == ONE_NAME);
    }
}

static void list_one_lku(Unit *unit) {
    list_lkus(unit, true);
}

void obey_list_sm(void) {
    int place = given(KEY_INFILE) ? INFILE : LIB;
    Names all = {.place = place, .kind = STAR_NAMES, .text = "*"};
    bool star = command.name_count == 1;
    if (star + given(KEY_DIR) + given(KEY_SM) + given(KEY_LKU) != 1 ||
        (star && (command.names[0].negated || !same_string(command.names[0].text, "*"))) ||
        (given(KEY_DETAILED) && !given(KEY_SM))) {
        fail("LIST NEEDS ONE OF *, DIR, SM AND LKU, AND DETAILED GOES ONLY WITH SM");
    } else if (place == INFILE &&
               (given(KEY_LKU) || (given(KEY_DETAILED) && !same_string(text_value(KEY_SM), "*")))) {
        fail("ENTRY POINTS CANNOT BE LISTED FROM INFILE");
    } else if (given(KEY_LKU)) {
        lku_found = false;
        for_each_unit(&all, true, list_one_lku);
        if (!lku_found) {
            fail("LKU %s IS NOT IN LIB", text_value(KEY_LKU));
        }
    } else if (!given(KEY_SM)) {
        for_each_unit(&all, true, list_directory);
    } else if (take_sm(place, true)) {
        for_each_unit(&command.names[0], true, list_module);
    }
}
