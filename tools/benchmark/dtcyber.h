/* Gives DtCyber the same work as cdc6600. Its files are written in the current folder, and each
 * function that runs it returns its processor time. */
#ifndef TOOLS_BENCHMARK_DTCYBER_H
#define TOOLS_BENCHMARK_DTCYBER_H

/* Runs a COMPASS kernel with no system. PP 0 starts one for the CPU and watches its RA+1; one for
 * a PP runs in all ten. */
double dtcyber_run_kernel(const char *dtcyber, const char *source);

/* Deadstarts the system pack of that cdc6600 with a blank user pack, and runs deck.job. */
double dtcyber_run_job(const char *dtcyber, const char *cdc6600, const char *configuration);

#endif
