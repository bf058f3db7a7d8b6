/* cdc6600 bare: programs for the CPU and the PPs, without devices or an operating system. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "devices/media/problem.h"
#include "emu/bare/bare_run.h"

#define DEFAULT_LIMIT (1000 * CYCLES_PER_SECOND)

static const char HELP[] =
    "Usage: cdc6600 bare [options] FILE...\n"
    "\n"
    "Runs programs with no system, and prints registers, cycles and instructions. Each FILE is a\n"
    ".state file (octal NAME=VALUE lines) or, with any other ending, COMPASS source. One may be for\n"
    "the CPU, which runs until it stops. PERIPH sources go to PP 0, PP 1 and so on, and each runs\n"
    "from its origin until it jumps to itself.\n"
    "\n"
    "  --trace                  first print a line per instruction: issue, start and result\n"
    "                           cycles, address, unit or PP, disassembly and what it waited for\n"
    "  --timeline FILE.svg      draw the CPU's units, and the PPs, channels and pyramids\n"
    "  --from CYCLE             trace and draw from this cycle; default 0\n"
    "  --span CYCLES            and for this long; by default all is traced, and 240 are drawn\n"
    "                           (2400 for PPs alone)\n"
    "  --show FORM,...          also give registers as decimal, floating, display (code) or all\n"
    "  --limit CYCLES           give up after this many; default 10000000000 (1,000 seconds)\n"
    "  --engine fast|reference  default fast\n"
    "\n"
    "Exit status: 0 all ended well, 1 error exit or errors in the source, 2 bad arguments or\n"
    "files, 3 still running at the limit, or PPs wait for ever.\n"
    "\n"
    "Example: cdc6600 bare --trace --timeline loop.svg disk-images/examples/loop.cmp\n";

static bool parse_cycles(const char *name, Cycle least, Cycle *cycles, Problem *problem) {
    size_t digits = strspn(optarg, "0123456789");
    *cycles = strtoull(optarg, NULL, 10);
    return (digits > 0 && digits <= 17 && !optarg[digits] && *cycles >= least) ||
           problem_set(problem, "%s needs a decimal number of cycles%s, not '%s'", name,
                       least ? " above 0" : "", optarg);
}

static bool take_option(int option, const char *word, BareOptions *options, Problem *problem) {
    switch (option) {
    case 't':
        options->trace = true;
        return true;
    case 'c':
        options->timeline_path = optarg;
        return true;
    case 'w':
        return show_parse(optarg, &options->forms) ||
               problem_set(problem, "--show takes decimal, floating, display or all, not '%s'",
                           optarg);
    case 'f':
        return parse_cycles("--from", 0, &options->from, problem);
    case 's':
        return parse_cycles("--span", 1, &options->span, problem);
    case 'l':
        return parse_cycles("--limit", 1, &options->limit, problem);
    case 'e':
        return machine_parse_engine(optarg, &options->engine) ||
               problem_set(problem, "--engine is fast or reference, not '%s'", optarg);
    case ':':
        return problem_set(problem, "%s needs a value", word);
    default:
        return problem_set(problem, "no option %s; see 'cdc6600 bare --help'", word);
    }
}

static bool parse_options(int argc, char **argv, BareOptions *options, Problem *problem) {
    static const struct option NAMES[] = {
        {"trace", no_argument, NULL, 't'},        {"timeline", required_argument, NULL, 'c'},
        {"show", required_argument, NULL, 'w'},   {"from", required_argument, NULL, 'f'},
        {"span", required_argument, NULL, 's'},   {"limit", required_argument, NULL, 'l'},
        {"engine", required_argument, NULL, 'e'}, {0}};
    *options = (BareOptions){.engine = ENGINE_FAST, .limit = DEFAULT_LIMIT};
    for (int option; (option = getopt_long(argc, argv, ":", NAMES, NULL)) != -1;) {
        if (!take_option(option, argv[optind - 1], options, problem)) {
            return false;
        }
    }
    if (argc == optind) {
        return problem_set(problem, "name a .state file or COMPASS source");
    }
    options->paths = &argv[optind];
    options->path_count = argc - optind;
    return !options->timeline_path || options->span <= BARE_LONGEST_SPAN ||
           problem_set(problem, "a timeline spans at most %d cycles", BARE_LONGEST_SPAN);
}

static int run_bare(int argc, char **argv) {
    BareOptions options;
    Problem problem;
    if (!parse_options(argc, argv, &options, &problem)) {
        fprintf(stderr, "cdc6600 bare: %s\n", problem.text);
        return STATUS_USAGE;
    }
    return bare_run(&options);
}

const Command bare_command = {"bare", "run a .state file, or CPU or PP source, with no system",
                              HELP, run_bare};
