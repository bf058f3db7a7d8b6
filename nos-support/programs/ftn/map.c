/* Addresses count from the start of the module, as the load map gives it. */
#include "nos-support/programs/ftn/map.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/report.h"
#include "nos-support/programs/ftn/front/operators.h"

static Symbol **sorted;
static int count;

static void count_symbol(Symbol *symbol) {
    (void)symbol;
    count++;
}

static void insert_symbol(Symbol *symbol) {
    int at = count++;
    for (; at > 0 && sorted[at - 1]->name > symbol->name; at--) {
        sorted[at] = sorted[at - 1];
    }
    sorted[at] = symbol;
}

static void describe_storage(char *to, int size, const Symbol *symbol) {
    to[0] = 0;
    if ((symbol->flags & IS_DUMMY) != 0) {
        format_text(to, size, "ARGUMENT %d", symbol->offset + 1);
    } else if (is_common(symbol->place)) {
        format_text(to, size, "%6oB IN /%N/", symbol->offset, common_name(symbol->place));
    } else if (symbol->place != NO_PLACE) {
        format_text(to, size, "%6oB", area_start(symbol->place) + symbol->offset);
    } else if (symbol->kind <= ARRAY) {
        format_text(to, size, "UNUSED");
    }
}

static void list_symbol(const Symbol *symbol) {
    static const char *const kinds[] = {
        "NAME",      "VARIABLE",           "ARRAY",    "PARAMETER", "EXTERNAL",
        "INTRINSIC", "STATEMENT FUNCTION", "NAMELIST", "RETURN",    "ENTRY"};
    char storage[40];
    char size[12] = "";
    bool has_type = symbol->kind <= PARAMETER || symbol->kind == STATEMENT_FUNCTION;
    describe_storage(storage, sizeof storage, symbol);
    if (symbol->kind == ARRAY && symbol->shape->elements > 0) {
        format_text(size, sizeof size, "%d", (int)symbol->shape->elements);
    }
    list(the_listing(), "   %-9N%-20s%-18s%8s  %s", symbol->name, kinds[symbol->kind],
         has_type ? type_name(symbol->type) : "", size, storage);
}

void list_map(void) {
    count = 0;
    each_symbol(count_symbol);
    sorted = allocate((count + 1) * (int)sizeof(Symbol *));
    count = 0;
    each_symbol(insert_symbol);
    list(the_listing(), "");
    list(the_listing(), "   %-9s%-20s%-18s%8s  %s", "NAME", "KIND", "TYPE", "ELEMENTS", "ADDRESS");
    for (int i = 0; i < count; i++) {
        list_symbol(sorted[i]);
    }
    list(the_listing(), "");
    list(the_listing(), "   LENGTH %oB", area_start(FIRST_COMMON));
    release(sorted);
}
