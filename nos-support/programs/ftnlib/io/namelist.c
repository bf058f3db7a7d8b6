/* NAMELIST: $GROUP NAME=values, NAME(i,j)=values $END, over as many records as it takes. */
#include "nos-support/programs/ftnlib/io/free_form.h"
#include "nos-support/programs/ftnlib/io/record.h"

enum { MEMBER_NAME, MEMBER_ITEM, MEMBER_BOUNDS, NAME_COLUMNS = 8 };

static int dimensions_of(const word *member) {
    return (int)(member[MEMBER_NAME] & VALUE_BITS);
}

static const word *next_member(const word *member) {
    return member + MEMBER_BOUNDS + 2 * dimensions_of(member);
}

static int elements_of(const word *member) {
    int count = 1;
    for (const word *bounds = member + MEMBER_BOUNDS; bounds < next_member(member); bounds += 2) {
        count *= (int)bounds[1];
    }
    return count;
}

static void put_name(word name, int width) {
    name = blank_filled(name);
    unpack_codes(output_field(width), &name, width);
}

static void write_heading(word name) {
    put_name(NAME(" $"), 2);
    put_name(name, name_length(name));
    write_record();
}

ENTRY(int, namelist_output, "OUTN.", (const word *list)) {
    begin_transfer(list, true, CODED_RECORDS);
    const word *group = address_in(io.specifiers[IO_NAMELIST]);
    io.free_form.after_string = false;
    write_heading(group[0] & NAME_BITS);
    for (const word *member = group + 1; *member != 0; member = next_member(member)) {
        put_name(0, 1);
        put_name(member[MEMBER_NAME] & NAME_BITS, NAME_COLUMNS);
        put_name(NAME("="), 1);
        Item item = item_in(member[MEMBER_ITEM]);
        for (int count = elements_of(member); count > 0; count--) {
            write_free_value(&item, COMMA);
            next_element(&item);
        }
        write_record();
    }
    write_heading(NAME("END"));
    return end_statement_with(0);
}

static word scan_name(void) {
    word name = 0;
    for (small shift = 54; io.position < io.record.length; io.position++, shift -= 6) {
        char code = io.record.at[io.position];
        if (!is_letter_code(code) && !is_digit_code(code)) {
            break;
        }
        name |= shift >= 0 ? (word)code << shift : 0;
    }
    return name;
}

static bool accept_code(small code) {
    bool found = peek_free_code() == code;
    io.position += found;
    return found;
}

static bool accept_delimiter(void) {
    return accept_code(DOLLAR) || accept_code(AMPERSAND);
}

/* Column 1 may hold anything. */
static void find_group(word name) {
    for (;; read_record()) {
        for (io.position = 0; io.position < io.record.length;) {
            char code = io.record.at[io.position++];
            if ((code == DOLLAR || code == AMPERSAND) && scan_name() == name) {
                return;
            }
            if (code != BLANK && io.position > 1) {
                break;
            }
        }
    }
}

static int scan_subscript(void) {
    bool negative = accept_code(MINUS);
    if (!negative) {
        accept_code(PLUS);
    }
    int value = 0;
    for (; is_digit_code(peek_free_code()) && value < 1 << 24; io.position++) {
        value = value * 10 + peek_free_code() - ZERO;
    }
    return negative ? -value : value;
}

/* The number of elements before the one named. Subscripts that are left out are the lowest. */
static int scan_subscripts(const word *member) {
    const word *bounds = member + MEMBER_BOUNDS;
    int skipped = 0, stride = 1;
    bool fits = true;
    do {
        fits = bounds < next_member(member);
        if (fits) {
            skipped += (scan_subscript() - (int)bounds[0]) * stride;
            stride *= (int)bounds[1];
            bounds += 2;
        }
    } while (fits && accept_code(COMMA));
    if (!fits || !accept_code(RIGHT_PARENTHESIS) || skipped < 0 || skipped >= elements_of(member)) {
        io_error(BAD_NAMELIST, TEXT("BAD SUBSCRIPT FOR % IN NAMELIST DATA."), *member & NAME_BITS);
    }
    return skipped;
}

/* T and F are values unless an = or a subscript follows. */
static bool values_go_on(void) {
    if (io.free_form.repeats > 0) {
        return true;
    }
    pass_separator();
    small code = peek_free_code(), start = io.position;
    if (!is_letter_code(code)) {
        return code != DOLLAR && code != AMPERSAND && code != SLASH;
    }
    scan_name();
    while (io.position < io.record.length && io.record.at[io.position] == BLANK) {
        io.position++;
    }
    small next = io.position < io.record.length ? io.record.at[io.position] : BLANK;
    io.position = start;
    return next != EQUALS && next != LEFT_PARENTHESIS;
}

static void read_member(const word *group) {
    word name = scan_name();
    const word *member = group + 1;
    while (*member != 0 && (*member & NAME_BITS) != name) {
        member = next_member(member);
    }
    if (*member == 0) {
        io_error(BAD_NAMELIST, TEXT("*%* IS NOT IN NAMELIST %."), name, group[0] & NAME_BITS);
    }
    Item item = item_in(member[MEMBER_ITEM]);
    int left = elements_of(member);
    for (int skipped = accept_code(LEFT_PARENTHESIS) ? scan_subscripts(member) : 0; skipped > 0;
         skipped--, left--) {
        next_element(&item);
    }
    if (!accept_code(EQUALS)) {
        io_error(BAD_NAMELIST, TEXT("NO = AFTER % IN NAMELIST DATA."), name);
    }
    for (; values_go_on(); left--) {
        if (left > 0) {
            read_free_value(&item);
            next_element(&item);
        } else if (io.free_form.repeats > 0 || !accept_code(COMMA)) {
            io_error(BAD_NAMELIST, TEXT("TOO MANY VALUES FOR % IN NAMELIST DATA."), name);
        }
    }
}

ENTRY(int, namelist_input, "INPN.", (const word *list)) {
    begin_transfer(list, false, CODED_RECORDS);
    const word *group = address_in(io.specifiers[IO_NAMELIST]);
    start_free_input(true);
    find_group(group[0] & NAME_BITS);
    while (!accept_delimiter() && !accept_code(SLASH)) {
        if (!accept_code(COMMA)) {
            read_member(group);
        }
    }
    return end_statement_with(0);
}
