guest_program(update *.c USES formats/update)
