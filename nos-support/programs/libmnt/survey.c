#include "nos-support/programs/libmnt/survey.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/record_type.h"

word survey_word(Survey *survey, word value) {
    survey->words++;
    if (survey->table_left == 0) {
        int table = TABLE_CODE(value);
        bool absolute = table == TABLE_ABSOLUTE && !survey->in_text;
        survey->in_text = survey->in_text || (table != TABLE_PREFIX && table != TABLE_PROGRAM &&
                                              table != LOADER_ENTRIES);
        survey->table = table;
        survey->table_words = survey->in_text ? 0 : TABLE_LENGTH(value);
        if (absolute) {
            survey->table_words = (int)(value & VALUE_BITS);
        }
        survey->table_left = survey->table_words;
        return 0;
    }
    int place = survey->table_words - survey->table_left--;
    word name = value & NAME_BITS;
    if (survey->table == TABLE_PREFIX && place == 0) {
        survey->name = name;
    }
    bool names_entry =
        survey->table == TABLE_ABSOLUTE || (survey->table == LOADER_ENTRIES && (place & 1) == 0);
    return names_entry ? name : 0;
}
