unit_test(machine_vectors vectors_test.c LIBRARIES machine test_support)
unit_test(machine_engines engines_test.c random_machine.c random_race.c difference.c
          LIBRARIES machine test_support)
unit_test(machine_inspect inspect_test.c LIBRARIES machine test_support)
unit_test(machine_jobs jobs_test.c difference.c LIBRARIES emu test_support LABELS long)
