guest_program(dmp *.c)
