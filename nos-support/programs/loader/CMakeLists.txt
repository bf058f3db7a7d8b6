guest_program(loader *.c *.cmp USES formats/binary lib/containers lib/statement)
