guest_program(ftnlib base/*.c files/*.c io/*.c math/*.c routines/*.c */*.cmp
              ../../lib/text.c ../../lib/ascii.c ../../formats/fortran/decimal.c
              STANDALONE OPTIONS --library --stack 640)
