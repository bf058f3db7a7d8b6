/* Instructions are shown in COMPASS's notation, from the machine's own table. Code is listed as it
 * is made, so an address is still a place and an offset. */
#include "nos-support/programs/ftn/back/object_list.h"
#include "cpu6600/opcodes.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/report.h"

enum { FIELD_COLUMNS = 40 };

#define FORM(code, subcode, operation, operands, ...) {code, subcode, operation " " operands},
static const struct {
    small code;
    small subcode;
    const char *text;
} forms[] = {CPU_OPCODES(FORM)};

static int format_address(char *to, int size, int place, long offset) {
    static const char *const areas[] = {"", "CODE.", "ARGS.", "TEMP.", "WORK.", "SPILL.", "DATA."};
    int used = 0;
    if (place < FIRST_COMMON) {
        used = format_text(to, size, "%s", areas[place]);
    } else if (is_common(place)) {
        used = format_text(to, size, "/%N/", common_name(place));
    } else if (external_name(place) != 0) {
        used = format_text(to, size, "%N", external_name(place));
    } else {
        used = format_text(to, size, ".%d", place - FIRST_LABEL);
    }
    if (offset < 0) {
        return used + format_text(to + used, size - used, "-%oB", (int)-offset);
    }
    if (offset > 0 || used == 0) {
        used += format_text(to + used, size - used, used > 0 ? "+%oB" : "%oB", (int)offset);
    }
    return used;
}

void list_instruction(int address, int parcel, int place, long offset, int line) {
    char text[FIELD_COLUMNS];
    char location[8] = "";
    int form = 0;
    int used = 0;
    while (forms[form].code != parcel >> 9 ||
           (forms[form].subcode >= 0 && forms[form].subcode != (parcel >> 6 & 7))) {
        form++;
    }
    for (const char *at = forms[form].text; *at != 0; at++) {
        if (*at == 'K') {
            used -= at[-1] == '+' && place == NO_PLACE && offset < 0 ? 1 : 0;
            used += format_address(text + used, FIELD_COLUMNS - used, place, offset);
        } else if (*at >= 'i' && *at <= 'k') {
            text[used++] = (char)('0' + (parcel >> 3 * ('k' - *at) & 7));
            if (at[-1] == 'j') {
                text[used++] = 'B';
            }
        } else {
            text[used++] = *at;
        }
    }
    text[used] = 0;
    if (address >= 0) {
        format_text(location, sizeof location, "%o", address);
    }
    list(the_listing(), "%7s           %-32sLINE %d", location, text, line);
}

void list_label(int label) {
    list(the_listing(), "          .%d", label - FIRST_LABEL);
}
