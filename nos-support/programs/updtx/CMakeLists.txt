# Each level of a recursive update takes a few frames of the stack.
guest_program(updtx *.c *.cmp USES formats/members formats/binary lib/containers lib/report
              OPTIONS --stack 5000)
