/* Finds the files that come with the command: the system pack, guest headers and symbols. */
#ifndef DEVICES_MEDIA_INSTALLED_H
#define DEVICES_MEDIA_INSTALLED_H

/* The path of `name` in share/cdc6600, which the caller frees, or NULL if it is not there. */
char *installed_path(const char *name);

#endif
