#include "emu/bridge/deck_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void file_of_deck(const char *deck, char file[DECK_FILE_SIZE]) {
    for (; *deck != '\0'; deck++) {
        bool plain = isalnum((unsigned char)*deck) || strchr("$+-*()", *deck);
        file += sprintf(file, plain ? "%c" : "%%%02X", (unsigned char)*deck);
    }
    *file = '\0';
}

bool deck_of_file(const char *file, size_t length, char deck[DECK_NAME_SIZE]) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        int character = (unsigned char)file[i];
        if (character == '%' && i + 2 < length) {
            character = (int)strtol((char[]){file[i + 1], file[i + 2], '\0'}, NULL, 16);
            i += 2;
        }
        character = character < 0 ? 0 : toupper(character);
        if (count == DECK_NAME_SIZE - 1 || character <= ' ' || character > '_') {
            return false;
        }
        deck[count++] = (char)character;
    }
    deck[count] = '\0';
    return count > 0;
}
