/* The text of the console's two screens, which DSD draws: the dayfile and the job status. */
#ifndef NOS_KERNEL_CONSOLE_DISPLAY_H
#define NOS_KERNEL_CONSOLE_DISPLAY_H

/* The answer to the operator's last command. */
void display_reply(const char *text);

void display_headings(void);
void display_status(void);

#endif
