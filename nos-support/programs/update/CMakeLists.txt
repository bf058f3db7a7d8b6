guest_program(update *.c *.cmp ../../lib/cards/*.cmp
              USES formats/update lib/cards lib/containers lib/lines lib/overlap lib/report)
