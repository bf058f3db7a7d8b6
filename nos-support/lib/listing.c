/* Pages, titles and carriage control. */
#include "nos-support/lib/listing.h"
#include "nos-support/lib/format.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/line.h"
#include "nos-support/lib/system.h"

Listing *listing_open(word name, const char *title) {
    if (name == 0) {
        return NULL;
    }
    Listing *listing = allocate(sizeof(Listing));
    listing->file = file_open(name, NORMAL_BUFFER);
    list_title(listing, "%s", title);
    return listing;
}

void listing_close(Listing *listing) {
    if (listing) {
        file_close(listing->file);
        release(listing);
    }
}

void list_title(Listing *listing, const char *format, ...) {
    if (listing) {
        va_list values;
        va_start(values, format);
        format_list(listing->title, TITLE_COLUMNS + 1, format, values);
        va_end(values);
    }
}

void list_subtitle(Listing *listing, const char *format, ...) {
    if (listing) {
        va_list values;
        va_start(values, format);
        format_list(listing->subtitle, PAGE_COLUMNS + 1, format, values);
        va_end(values);
        if (listing->file->terminal) {
            listing->lines_left = 0;
        }
    }
}

void list_page(Listing *listing) {
    list_keep(listing, PAGE_LINES);
}

void list_keep(Listing *listing, int lines) {
    if (listing && !listing->file->terminal && listing->lines_left < lines) {
        listing->lines_left = 0;
    }
}

static void start_page(Listing *listing) {
    File *file = listing->file;
    listing->page++;
    listing->lines_left = PAGE_LINES;
    if (!file->terminal) {
        print(file, "1%-*s  %N %N     PAGE %5d", TITLE_COLUMNS, listing->title,
              system_time(TIM_DATE), system_time(TIM_CLOCK), listing->page);
        print(file, " ");
        listing->lines_left -= 2;
    }
    if (listing->subtitle[0]) {
        print(file, " %s", listing->subtitle);
        print(file, " ");
        listing->lines_left -= 2;
    }
}

void list_line(Listing *listing, const word *text, int length) {
    if (!listing) {
        return;
    }
    File *file = listing->file;
    if (listing->lines_left <= 0) {
        start_page(listing);
    }
    if (length > LINE_COLUMNS) {
        length = LINE_COLUMNS;
    }
    if (!file->terminal) {
        listing->lines_left -= length <= PAGE_COLUMNS ? 1 : (length - 1) / PAGE_COLUMNS + 1;
    }
    word *to = file_room(file, LINE_WORDS + 1);
    word carried = NAME(" ");
    word *at = to;
    for (small left = length; left > 0; left -= 10) {
        word chars = rotate_left(*text++, 54);
        *at++ = carried | (chars & ~mask_left(6));
        carried = chars & mask_left(6);
    }
    *at = carried;
    file->put = to + end_line(to, length + 1);
}

void list(Listing *listing, const char *format, ...) {
    if (listing) {
        char text[FORMAT_COLUMNS + 1];
        word packed[FORMAT_COLUMNS / 5 + 1];
        va_list values;
        va_start(values, format);
        int length = format_list(text, FORMAT_COLUMNS + 1, format, values);
        va_end(values);
        while (length > 0 && text[length - 1] == ' ') {
            length--;
        }
        list_line(listing, packed, pack_text(packed, text, length, listing->file->code));
    }
}
