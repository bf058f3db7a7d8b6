case_tests(ftn LABELS long)
