#include "nos-support/programs/loader/settings.h"

#define SETTINGS_FILE NAME("ZZZZZLD")

/* The file is one record: 24/0, 12/map, 12/libraries, 12/statements, and then those. */
void read_settings(Settings *settings) {
    word counts = 0;
    if (file_flags(SETTINGS_FILE) == 0) {
        return;
    }
    File *file = file_open(SETTINGS_FILE, SMALL_BUFFER);
    file_seek(file, 1);
    read_word(file, &counts);
    int libraries = (int)(counts >> 12 & 07777);
    int statements = (int)(counts & 07777);
    if (counts >> 28 == 0 && libraries <= NAME_SET_LIMIT && statements <= SEQUENCE_LIMIT) {
        settings->map = (int)(counts >> 24);
        settings->libraries.count = read_words(file, settings->libraries.names, libraries);
        settings->statement_count =
            read_words(file, settings->statements[0], statements * STATEMENT_WORDS) /
            STATEMENT_WORDS;
    }
    file_close(file);
}

void write_settings(const Settings *settings) {
    word counts =
        (word)(settings->map << 24 | settings->libraries.count << 12 | settings->statement_count);
    file_control(SETTINGS_FILE, CIO_RETURN);
    if (counts != 0) {
        File *file = file_open(SETTINGS_FILE, SMALL_BUFFER);
        write_word(file, counts);
        write_words(file, settings->libraries.names, settings->libraries.count);
        write_words(file, settings->statements[0], settings->statement_count * STATEMENT_WORDS);
        file_close(file);
    }
}
