# The CPU monitor and the executive are one program. Its origin is EXECUTIVE_ORIGIN.
guest_program(exec STANDALONE *.c */*.c monitor/*.cmp storage/*.cmp
              ../lib/ascii.c ../lib/file_errors.c ../lib/format.c ../lib/text.c
              OPTIONS --origin 4010 --stack 170)
add_subdirectory(pp)
