guest_program(checkpk *.c)
