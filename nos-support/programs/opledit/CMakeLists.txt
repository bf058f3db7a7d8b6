guest_program(opledit *.c USES formats/modify lib/containers lib/directives lib/lines lib/report)
