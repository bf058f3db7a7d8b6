# Related statements share a program. They are kept small because each statement loads one.
guest_program(localf local_files.c equipment.c USES lib/statement)
set(public public.c system_texts.c statements.c)
guest_program(pfiles permanent_files.c nosbe_files.c cycles.c ${public} USES lib/statement)
guest_program(copy copy.c verify.c USES lib/statement)
guest_program(catalog catalog.c nosbe_files.c cycles.c USES lib/statement)
guest_program(libedit libedit.c libedit_directives.c libedit_verify.c gtr.c records.c statements.c
              USES lib/statement)
guest_program(jobctl job.c USES lib/statement)
guest_program(ccl ccl.c expression.c jumps.c statements.c call.c procedure.c procedure_body.c
              formals.c prompting.c checklist.c USES lib/statement)
guest_program(primary primary_file.c USES lib/statement)
guest_program(enquire enquire.c submit.c route.c ${public} USES lib/statement)
guest_program(unknown unknown.c ${public} USES lib/statement)
guest_program(help help.c system_texts.c USES lib/statement)
