#include "nos-support/programs/commands/equipment.h"

#include "nos-support/lib/statement/command.h"

/* What VSN statements have said: pairs of a file name and a VSN, of which the last counts. */
#define VOLUME_FILE NAME("ZZZZZVS")

enum { VSN_LENGTH = 6 };

/* The reels after a slash continue the first, and the host joins those into one tape. */
void declare_volumes(void) {
    if (!parameter_at(0)) {
        missing_parameter("FILE NAME");
    }
    File *file = file_open(VOLUME_FILE, SMALL_BUFFER);
    file_skip(file, SKIP_ALL, false);
    for (int i = 0; i < statement()->count; i++) {
        const Parameter *pair = &statement()->parameters[i];
        if (pair->after_slash) {
            message(" REEL %N WILL NOT BE ASKED FOR. GIVE IT AS PART OF THE FIRST.", pair->key);
            continue;
        }
        bool is_scratch =
            pair->value == 0 || pair->value == NAME("0") || pair->value == NAME("SCRATCH");
        word name = checked_name(pair, pair->key);
        if (!is_scratch && (name_length(pair->value) > VSN_LENGTH || !is_file_name(pair->value))) {
            bad_parameter(pair);
        }
        write_word(file, name);
        write_word(file, is_scratch ? 0 : pair->value);
    }
}

/* A tape that no VSN statement has named is named after its file. */
static word declared_volume(word name) {
    word volume = 0;
    word pair[2];
    if (file_flags(VOLUME_FILE) != 0) {
        File *file = file_open(VOLUME_FILE, SMALL_BUFFER);
        file_rewind(file);
        do {
            while (read_words(file, pair, 2) == 2) {
                volume = pair[0] == name ? pair[1] : volume;
            }
        } while (file_next(file) != MARK_END);
    }
    return volume != 0 ? volume : name & mask_left(VSN_LENGTH * 6);
}

static bool has_letter(const char *text, char letter) {
    while (*text && *text != letter) {
        text++;
    }
    return *text != 0;
}

enum { MOST_TAPE_FILES = 0777777 };

/* Density, format and label parameters are the drive's business here, so any are accepted. */
static void request_tape(int index) {
    word name = file_at(index, 0);
    word volume = declared_volume(name);
    bool writing = false;
    for (int i = index + 1; i < statement()->count; i++) {
        const Parameter *parameter = &statement()->parameters[i];
        if (parameter->key == NAME("VSN")) {
            volume = parameter->value;
            if (volume == 0 || name_length(volume) > VSN_LENGTH) {
                bad_parameter(parameter);
            }
        } else if (parameter->key == NAME("PO") && parameter->value_text) {
            writing = writing || has_letter(parameter->value_text, 'W');
        } else if (parameter->key == NAME("W") || parameter->key == NAME("RING")) {
            writing = true;
        }
    }
    int sequence = keyword_number(NAME("QN"), 0, 0);
    if (writing && sequence > 1) {
        abort_step(" A TAPE IS WRITTEN FROM ITS START, SO QN MUST BE 1.");
    }
    word table[FET_WORDS];
    fet_start(table, name);
    table[FET_RANDOM] = (word)(sequence < MOST_TAPE_FILES ? sequence : MOST_TAPE_FILES);
    table[FET_PERMANENT_NAME] = volume;
    table[FET_MODE] = writing ? MODE_WRITE : MODE_READ;
    int error = file_request(NAME("LFM"), LFM_TAPE, table);
    if (error != FILE_OK) {
        report_file_error(error, error == FILE_ALREADY_LOCAL ? name : volume);
        abort_step(NULL);
    }
}

void label(void) {
    request_tape(0);
}

/* On NOS/BE, REQUEST(FILE,*PF) and the like choose a kind of disk, and ours serves for all. */
void request_equipment(void) {
    static const word disks[] = {NAME("*PF"), NAME("PF"),  NAME("*Q"),  NAME("*A*"), NAME("A*"),
                                 NAME("*A"),  NAME("*AY"), NAME("*AZ"), NAME("SN"),  NAME("*SN")};
    for (int i = 1; i < statement()->count; i++) {
        if (is_among(statement()->parameters[i].key, disks, COUNT_OF(disks))) {
            file_control(file_at(0, 0), CIO_OPEN_ALTER);
            return;
        }
    }
    request_tape(0);
}

void assign(void) {
    word equipment = file_at(0, 0);
    word name = file_at(1, 0);
    if (equipment == NAME("MT") || equipment == NAME("NT") ||
        is_digit(*parameter_at(0)->key_text)) {
        request_tape(1);
    } else if (equipment == NAME("MS") || equipment == NAME("NE") || equipment == NAME("DI") ||
               equipment == NAME("DJ")) {
        file_control(name, CIO_OPEN_ALTER);
    } else if (equipment != NAME("TT") || !file_open(name, SMALL_BUFFER)->terminal) {
        abort_step(" EQUIPMENT NOT AVAILABLE - %N.", equipment);
    }
}
