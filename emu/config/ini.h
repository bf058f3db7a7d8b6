/* DtCyber's configuration file as sections of lines. Comments, which start with a semicolon, and
 * empty lines are left out. An overlay file, NAME.ovl beside NAME.ini, is read first, so that
 * whatever it sets is found first. */
#ifndef EMU_CONFIG_INI_H
#define EMU_CONFIG_INI_H

#include "devices/media/problem.h"

typedef struct IniLine {
    struct IniLine *next;
    char *section;
    char *text;  /* without blanks at either end; NULL for the section's heading */
    char *place; /* "FILE: line N" */
    bool overlays;
} IniLine;

/* Gives the lines of all sections, in order. Free them whether or not it succeeds. */
bool ini_read(const char *path, IniLine **lines, Problem *problem);
void ini_free(IniLine *lines);

bool ini_has_section(const IniLine *lines, const char *section);

/* The section's first line with text at or after `line`, or NULL. */
const IniLine *ini_find(const IniLine *line, const char *section);

/* Cuts off what comes before the first of the separators, and returns it without outer blanks. At
 * the end of the text it returns "". */
char *ini_take_field(char **rest, const char *separators);

/* Reads the whole text as a number up to `most`. */
bool ini_number(const char *text, int base, long most, long *number);

#endif
