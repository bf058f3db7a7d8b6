guest_program(modify *.c *.cmp ../../lib/cards/*.cmp
              USES formats/modify lib/cards lib/containers lib/directives lib/lines lib/overlap lib/report)
