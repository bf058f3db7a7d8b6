guest_program(libmnt *.c editor/*.c USES formats/members lib/containers OPTIONS --stack 5000)
