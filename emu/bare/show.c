#include "emu/bare/show.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "cpu6600/floating.h"
#include "devices/media/charset.h"

bool show_parse(const char *list, ShowForms *forms) {
    static const struct {
        const char *name;
        ShowForms form;
    } NAMES[] = {{"decimal", SHOW_DECIMAL},
                 {"floating", SHOW_FLOATING},
                 {"float", SHOW_FLOATING},
                 {"display", SHOW_DISPLAY},
                 {"all", SHOW_DECIMAL | SHOW_FLOATING | SHOW_DISPLAY}};
    for (;; list++) {
        size_t length = strcspn(list, ",");
        ShowForms form = 0;
        for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
            bool same =
                strlen(NAMES[n].name) == length && !strncasecmp(list, NAMES[n].name, length);
            form |= same ? NAMES[n].form : 0;
        }
        *forms |= form;
        list += length;
        if (!form || !*list) {
            return form != 0;
        }
    }
}

static void show_decimal(Word value, unsigned bits, FILE *out) {
    bool minus = value >> (bits - 1);
    fprintf(out, "%s%" PRIu64, minus ? "-" : "", minus ? ~value % (UINT64_C(1) << bits) : value);
}

static void show_floating(Word value, FILE *out) {
    Word magnitude = value ^ sign_fill(value);
    fputs(magnitude == value ? "" : "-", out);
    if (float_is_infinite(value) || float_is_indefinite(value)) {
        fputs(float_is_infinite(value) ? "infinite" : "indefinite", out);
        return;
    }
    Word18 exponent;
    Word coefficient = float_unpack(magnitude, &exponent);
    int power = exponent & WORD18_SIGN ? -(int)(exponent ^ WORD18_MASK) : (int)exponent;
    /* The arithmetic units take the least exponent for zero. The greatest is beyond a double. */
    bool zero = float_exponent_field(value) == 0;
    fprintf(out, "%.15Lg", zero ? 0 : ldexpl((long double)coefficient, power));
}

static void show_display(Word value, unsigned bits, FILE *out) {
    fputc('\'', out);
    for (int n = CHARACTERS_PER_WORD - (int)bits / 6; n < CHARACTERS_PER_WORD; n++) {
        fputc(display_to_ascii[display_code_at(value, n)], out);
    }
    fputc('\'', out);
}

void show_register(const char *name, Word value, unsigned bits, ShowForms forms, FILE *out) {
    fprintf(out, "%s=%0*" PRIo64, name, (int)bits / 3, value);
    forms &= bits == 60 ? ~0U : ~(ShowForms)SHOW_FLOATING;
    fputs(forms ? " #" : "", out);
    if (forms & SHOW_DECIMAL) {
        fputs(" decimal ", out);
        show_decimal(value, bits, out);
    }
    if (forms & SHOW_FLOATING) {
        fputs(" floating ", out);
        show_floating(value, out);
    }
    if (forms & SHOW_DISPLAY) {
        fputs(" display ", out);
        show_display(value, bits, out);
    }
    fputc('\n', out);
}
