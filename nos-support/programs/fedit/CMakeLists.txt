guest_program(fedit *.c USES lib/report)
