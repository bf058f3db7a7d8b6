guest_program(compass *.c core/*.c USES formats/binary)
guest_compass(syslib syslib.cmp)
