guest_program(ftn *.c */*.c base/*.cmp USES lib/containers formats/binary formats/fortran
              OPTIONS --stack 6500)
