/* Reads a DtCyber configuration and checks all of it, before anything is opened for writing.
 * docs/reference/other-systems.md says what each setting does here. */
#ifndef EMU_CONFIG_CONFIG_FILE_H
#define EMU_CONFIG_CONFIG_FILE_H

#include "emu/config/action.h"
#include "emu/config/ini.h"

typedef struct ConfigFile {
    Configuration configuration;
    char *folder; /* where its paths start */
    IniLine *lines;
    char *operator_section; /* or NULL */
} ConfigFile;

/* Writes each error and note to `messages`, and is false if there was an error. `section` is the
 * one that names the others. Free the result in either case. */
bool config_file_read(ConfigFile *file, const char *path, const char *section, FILE *messages);
void config_file_free(ConfigFile *file);

#endif
