guest_program(fedit *.c)
