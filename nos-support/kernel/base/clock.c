#include "nos-support/kernel/base/clock.h"

#include "nos-support/kernel/monitor/task.h"
#include "nos-support/lib/text.h"

enum { DAY_SECONDS = 86400 };

static int year;
static int month;
static int day;
static int midnight; /* in seconds since deadstart, so negative on the first day */

void clock_begin(void) {
    word panel = low_core[LOW_PANEL];
    int months = (int)(panel >> 24 & 07777);
    year = 1900 + months / 12;
    month = months % 12 + 1;
    day = (int)(panel >> 17 & 037);
    midnight -= (int)((panel >> 12 & 037) * 3600 + (panel >> 6 & 077) * 60 + (panel & 077));
}

static int days_in(int which) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[which - 1] + (which == 2 && leap);
}

/* Also brings the date up to today. */
static int seconds_today(void) {
    int now = now_ms() / 1000;
    while (now - midnight >= DAY_SECONDS) {
        midnight += DAY_SECONDS;
        if (++day > days_in(month)) {
            day = 1;
            month = month % 12 + 1;
            year += month == 1;
        }
    }
    return now - midnight;
}

static word two_digits(int value) {
    return (word)(DISPLAY_ZERO + value / 10) << 6 | (word)(DISPLAY_ZERO + value % 10);
}

/* `frame` has colons, which are zero bits, where the digits go. */
static word three_fields(word frame, int first, int second, int third) {
    return frame | two_digits(first) << 42 | two_digits(second) << 24 | two_digits(third) << 6;
}

word clock_date(void) {
    seconds_today();
    return three_fields(NAME(" ::/::/::."), year % 100, month, day);
}

word clock_time(void) {
    int seconds = seconds_today();
    return three_fields(NAME(" ::.::.::."), seconds / 3600, seconds / 60 % 60, seconds % 60);
}

word clock_julian(void) {
    seconds_today();
    int number = day;
    for (int earlier = 1; earlier < month; earlier++) {
        number += days_in(earlier);
    }
    return two_digits(year % 100) << 18 | (word)(DISPLAY_ZERO + number / 100) << 12 |
           two_digits(number % 100);
}

word clock_packed(void) {
    int seconds = seconds_today();
    word date = (word)(year < 1970 ? 0 : year - 1970) << 12 | (word)month << 6 | (word)day;
    return date << 18 | (word)(seconds / 3600) << 12 | (word)(seconds / 60 % 60) << 6 |
           (word)(seconds % 60);
}
