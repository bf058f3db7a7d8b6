/* Reads load files: relocatable modules, with loader directives among them. */
#ifndef NOS_LOADER_FILES_H
#define NOS_LOADER_FILES_H

#include "nos-support/programs/loader/output.h"

/* Declares the modules up to the end of file, or only those in `chosen` unless that is NULL. A file
 * that is rewound first is left rewound, so that the next assembly replaces its programs. If the
 * load starts with an absolute program, says where that is instead. */
void read_load_file(Load *load, word name, bool rewind, const NameSet *chosen,
                    AbsoluteRecord *absolute);

/* The RECORD_ type of a local file's first record, or -1. The file is not moved. */
int first_record_type(word name);

#endif
