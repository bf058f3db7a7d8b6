guest_program(runpp *.c USES lib/statement)
