guest_program(update *.c USES formats/update lib/containers lib/lines lib/report)
