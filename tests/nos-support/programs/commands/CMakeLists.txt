case_tests(commands LABELS long)
