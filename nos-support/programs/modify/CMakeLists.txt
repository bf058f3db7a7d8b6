guest_program(modify *.c USES formats/modify lib/containers lib/directives lib/lines lib/report)
