guest_program(pfload *.c USES formats/archive lib/containers lib/statement)
