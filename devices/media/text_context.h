/* What a command lends to the readers of decks and text files: the values for ${...}, and ears for
 * what is found on the way. Every field is optional, and so is the whole. */
#ifndef DEVICES_MEDIA_TEXT_CONTEXT_H
#define DEVICES_MEDIA_TEXT_CONTEXT_H

#include "devices/media/problem.h"

typedef struct TextContext {
    const char *const *settings; /* "N=VALUE" or "SECTION:KEY=VALUE", then NULL; the last wins */

    /* Something the user should know, though the file was read. */
    void (*note)(void *owner, const char *text);

    /* Told of each file before it is read, included ones too. Returns false to refuse it. */
    bool (*opening)(void *owner, const char *path, Problem *problem);
    void *owner;

    bool punch_026; /* for a reader that has that code, whatever a card asks for */
    bool folded;    /* set when lower case has been lost */
} TextContext;

/* These take a NULL context too. */
void text_note(const TextContext *context, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool text_may_open(const TextContext *context, const char *path, Problem *problem);

#endif
