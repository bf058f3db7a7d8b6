/* The parts of the guest library's host test. */
#ifndef TESTS_LIBRARY_TEST_H
#define TESTS_LIBRARY_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "nos-support/lib/lib.h"
#include "tests/support/random.h"

int run_text_tests(void);
int run_file_tests(void);
int run_container_tests(void);

/* Up to `longest` characters, rich in colons and runs of blanks. Returns the length. */
int random_line(Random *random, char *to, int longest);

#endif
