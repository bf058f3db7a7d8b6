case_tests(guest_include)
