/* Applying the corrections, yanks and purges. Each deck that changes is rewritten to the work file.
 */
#ifndef NOS_UPDATE_EDIT_H
#define NOS_UPDATE_EDIT_H

void edit_library(void);

#endif
