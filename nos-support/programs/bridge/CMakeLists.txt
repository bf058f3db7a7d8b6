guest_program(bridge *.c USES formats/modify formats/update lib/containers lib/lines)
