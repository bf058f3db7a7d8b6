#include "devices/media/tape/findings.h"

#include <stdarg.h>
#include <stdio.h>

static void word_finding(Problem *message, Finding finding, TapePlace place, const char *what) {
    static const char *const grades[FINDING_KINDS] = {"", "doubtful at ", "damaged at ",
                                                      "damaged at ", "damaged at "};
    const char *lead = finding == FINDING_NOTE ? "note: " : "";
    if (place.block == 0) {
        problem_set(message, "%s%s: %s", lead, place.path, what);
    } else {
        problem_set(message, "%s%s: %sblock %ld, offset %ld: %s", lead, place.path, grades[finding],
                    place.block, place.offset, what);
    }
}

void findings_add(Findings *findings, Finding finding, TapePlace place, const char *format, ...) {
    Problem message;
    bool is_shown = !findings->in_older_data && ++findings->counts[finding] <= FINDINGS_SHOWN;
    if (is_shown) {
        char what[sizeof message.text];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(what, sizeof what, format, arguments);
        va_end(arguments);
        word_finding(&message, finding, place, what);
    }
    if (is_shown && finding != FINDING_NOTE && findings_flaws(findings) == 1) {
        findings->first_flaw = message;
    }
    if (findings->hear) {
        findings->hear(findings->context, finding, is_shown ? message.text : NULL);
    }
}

void findings_close(Findings *findings, const char *path) {
    static const char *const kinds[FINDING_KINDS] = {"there are notes on", "doubtful in",
                                                     "data is wrong in", "damaged in",
                                                     "files are missing in"};
    for (int finding = 0; findings->hear && finding < FINDING_KINDS; finding++) {
        if (findings->counts[finding] > FINDINGS_SHOWN) {
            Problem message;
            problem_set(&message, "%s: %s %ld more places", path, kinds[finding],
                        findings->counts[finding] - FINDINGS_SHOWN);
            findings->hear(findings->context, FINDING_NOTE, message.text);
        }
    }
}

long findings_damage(const Findings *findings) {
    return findings->counts[FINDING_SPOILT] + findings->counts[FINDING_GAP] +
           findings->counts[FINDING_LOSS];
}

long findings_flaws(const Findings *findings) {
    return findings_damage(findings) + findings->counts[FINDING_DOUBT];
}
