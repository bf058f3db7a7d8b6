/* The editor's requests. */
#ifndef NOS_LIBMNT_EDITOR_REQUESTS_H
#define NOS_LIBMNT_EDITOR_REQUESTS_H

/* Obeys those on the current line of the stream. */
void obey_line(void);

#endif
