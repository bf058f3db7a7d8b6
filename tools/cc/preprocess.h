/* Runs the host's preprocessor on a C file in any encoding that decks may have. */
#ifndef TOOLS_CC_PREPROCESS_H
#define TOOLS_CC_PREPROCESS_H

enum { SUCCESS, BAD_SOURCE, BAD_USAGE };

/* Prints the complaint and returns BAD_USAGE. */
int complain(const char *what, const char *why);

/* These return one of the statuses above, and on success text for the caller to free. `options`
 * are pairs such as -I and a folder. */
int load_source(const char *path, char **text);
int preprocess(const char *path, const char *const *options, int option_count, char **text);

#endif
