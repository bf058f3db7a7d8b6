guest_program(libmnt *.c editor/*.c USES formats/members lib/containers lib/report
              OPTIONS --stack 5000)
