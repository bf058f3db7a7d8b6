/* The source file, and after it the sets that PULLMOD recreates. */
#ifndef NOS_UPDATE_SOURCE_H
#define NOS_UPDATE_SOURCE_H

void write_source_files(void);

#endif
