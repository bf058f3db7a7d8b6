guest_program(modify *.c USES formats/modify lib/containers)
