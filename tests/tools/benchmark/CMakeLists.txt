case_tests(benchmark LABELS long)

# Without DtCyber or another build, their figures must say so.
project_test(benchmark_skips COMMAND cdc-benchmark --rounds 1 --only "empty job" LABELS long)
set_tests_properties(benchmark_skips PROPERTIES PASS_REGULAR_EXPRESSION
    "empty job +[0-9.]+ +skipped +skipped +[0-9.]+.*empty job +[0-9.]+ +skipped +skipped\n")
