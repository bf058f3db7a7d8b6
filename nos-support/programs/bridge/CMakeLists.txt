guest_program(bridge *.c USES formats/modify formats/update lib/containers lib/directives lib/lines lib/report)
