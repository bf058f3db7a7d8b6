guest_program(sysopl *.c USES formats/modify lib/containers lib/directives lib/lines lib/report
              lib/statement)
