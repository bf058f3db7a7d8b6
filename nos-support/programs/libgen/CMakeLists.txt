guest_program(libgen *.c USES lib/containers lib/statement)
