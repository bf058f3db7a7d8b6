/* DMP, DMP(LAST) and DMP(FIRST,LAST): the previous step's exchange package and memory, which the
 * system has put on a local file as one record. Addresses are octal. */
#include "nos-support/lib/lib.h"

enum { PACKAGE_WORDS = 16, ADDRESS = 0777777, AROUND_P = 040, ROW_WORDS = 2 };

typedef struct Dump {
    File *file;
    Listing *listing;
    int next; /* the address that the file has reached */
} Dump;

static int field(word value, int shift) {
    return (int)(value >> shift & ADDRESS);
}

static void list_package(Listing *listing, const word *package) {
    static const char *const names[8] = {"P", "RA", "FL", "EM", "RAE", "FLE", "MA", ""};
    list(listing, "EXCHANGE PACKAGE");
    for (int i = 0; i < 8; i++) {
        char control[16];
        format_text(control, COUNT_OF(control), i < 7 ? "%-3s %06o" : "", names[i],
                    field(package[i], 36));
        list(listing, "%-10s   A%d %06o   B%d %06o   X%d %020O", control, i, field(package[i], 18),
             i, field(package[i], 0), i, package[8 + i]);
    }
}

static bool same_row(const word *a, const word *b) {
    return a[0] == b[0] && a[1] == b[1];
}

static void list_row(Listing *listing, int address, const word *row) {
    char text[2 * 10 + 1];
    for (int i = 0; i < 2 * 10; i++) {
        int code = code_at(row, i);
        text[i] = (char)(code == 0 ? ' ' : ascii_of_display[code]);
    }
    text[2 * 10] = 0;
    list(listing, "%06o  %020O %020O %s", address, row[0], row[1], text);
}

/* Whole rows from `first` to `last`, which must not lie before those already listed. */
static void list_memory(Dump *dump, int first, int last) {
    word row[ROW_WORDS];
    word previous[ROW_WORDS];
    bool repeating = false;
    first -= first % ROW_WORDS;
    first = first > dump->next ? first : dump->next;
    dump->next += read_words(dump->file, NULL, first - dump->next);
    list(dump->listing, "");
    while (dump->next <= last && read_words(dump->file, row, ROW_WORDS) == ROW_WORDS) {
        bool repeats =
            dump->next > first && dump->next + ROW_WORDS <= last && same_row(row, previous);
        if (!repeats) {
            list_row(dump->listing, dump->next, row);
        } else if (!repeating) {
            list(dump->listing, "        (THE SAME)");
        }
        repeating = repeats;
        copy_words(previous, row, ROW_WORDS);
        dump->next += ROW_WORDS;
    }
}

/* After an error exit P is 0, and word 0 has the address after the fault. */
static void list_around_stop(Dump *dump, const word *package) {
    int stop = field(package[0], 36);
    if (stop == 0 && file_need(dump->file, 1) > 0) {
        stop = field(*dump->file->out, 30);
    }
    list_memory(dump, 0, RA_LOAD_POINT - 1);
    list_memory(dump, stop > AROUND_P ? stop - AROUND_P : 0, stop + AROUND_P);
}

static int address_argument(const Parameter *parameter) {
    int address = parameter->value_text == NULL ? number_of(parameter->key_text, 8) : -1;
    if (address < 0) {
        abort_step(" DMP ARGUMENT ERROR - ADDRESSES ARE OCTAL NUMBERS.");
    }
    return address;
}

int main(void) {
    const Statement *call = statement();
    word package[PACKAGE_WORDS];
    Dump dump;
    int last = call->count > 0 ? address_argument(&call->parameters[call->count - 1]) : 0;
    int first = call->count > 1 ? address_argument(&call->parameters[0]) : 0;
    if (call->count > 2 || first > last) {
        abort_step(" DMP ARGUMENT ERROR - GIVE A FIRST AND A LAST ADDRESS.");
    }
    dump.file = file_open(NAME("ZZZZDMP"), NORMAL_BUFFER);
    dump.next = 0;
    file_rewind(dump.file);
    if (read_words(dump.file, package, PACKAGE_WORDS) < PACKAGE_WORDS ||
        file_need(dump.file, 1) == 0) {
        message(" NO PROGRAM TO DUMP.");
        return 0;
    }
    dump.listing = listing_open(NAME("OUTPUT"), "DMP");
    list_package(dump.listing, package);
    if (call->count == 0) {
        list_around_stop(&dump, package);
    } else {
        list_memory(&dump, first, last);
        if (dump.next <= last) {
            list(dump.listing, "THE FIELD LENGTH ENDS AT %06o", dump.next);
        }
    }
    return 0;
}
