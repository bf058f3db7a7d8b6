guest_program(compass *.c core/*.c)
