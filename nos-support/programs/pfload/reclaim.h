/* RECLAIM's directives that read a dump: LIST, COPY to local files, and LOAD. */
#ifndef NOS_PFLOAD_RECLAIM_H
#define NOS_PFLOAD_RECLAIM_H

void reclaim(void);

#endif
