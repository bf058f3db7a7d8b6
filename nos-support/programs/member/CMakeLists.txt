guest_program(member *.c USES formats/members lib/containers lib/statement)
