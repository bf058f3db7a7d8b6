# Related statements share a program. They are kept small because each statement loads one.
guest_program(localf local_files.c USES lib/statement)
guest_program(pfiles permanent_files.c USES lib/statement)
guest_program(copy copy.c verify.c USES lib/statement)
guest_program(catalog catalog.c USES lib/statement)
guest_program(libedit libedit.c libedit_directives.c libedit_verify.c gtr.c records.c
              USES lib/statement)
guest_program(jobctl job.c USES lib/statement)
guest_program(ccl ccl.c expression.c procedure.c USES lib/statement)
guest_program(primary primary_file.c USES lib/statement)
guest_program(enquire enquire.c submit.c USES lib/statement)
guest_program(help help.c USES lib/statement)
