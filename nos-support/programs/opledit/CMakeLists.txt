guest_program(opledit *.c USES formats/modify lib/containers)
