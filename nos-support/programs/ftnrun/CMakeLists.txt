guest_program(ftnrun *.c USES lib/statement)
