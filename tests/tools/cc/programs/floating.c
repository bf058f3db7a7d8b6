/* The type double, on values that both 48 and 53 bits hold exactly. */
#include "tests/tools/cc/programs/check.h"

static const double table[] = {1.5, -0.25, 3, 1e3, 0x1.8p4, .5 / 4 - 1};

static double hidden_real(double value) {
    volatile double hidden = value;
    return hidden;
}

static double sum_of(int count, ...) {
    va_list values;
    va_start(values, count);
    double sum = 0;
    for (; count > 0; count--) {
        sum += va_arg(values, double);
    }
    va_end(values);
    return sum;
}

word result(void) {
    double a = hidden_real(table[0]), b = hidden_real(table[1]), zero = hidden_real(0);
    CHECK(a + b == 1.25 && a - b == 1.75 && a * b == -0.375 && a / b == -6);
    CHECK(table[hidden(2)] == 3 && table[3] == 1000 && table[4] == 24 && table[5] == -0.875);
    CHECK(b < a && a > b && a >= a && a <= a && !(a < a) && a != b && b < 0 && 0 < a);
    CHECK(!(-zero < 0) && !(zero > 0) && !zero && a && !(a - a) && zero * b >= 0);
    CHECK(hidden_real(1 - 0x1p-48) < 1 && hidden_real(1) > 1 - 0x1p-48);
    CHECK((int)a == 1 && (int)-a == -1 && (int)b == 0 && !((int)b < 0) && (int)2.9 == 2);
    CHECK((long)hidden_real(0x1p47) == 1L << 47 && (double)hidden(-7) == -7.0);
    CHECK(hidden(3) / 2.0 == a && (hidden(1) ? 2 : a) == 2.0 && (hidden(0) ? 2 : a) == a);
    CHECK(sum_of(3, a, b, 2.0) == 3.25);
    int whole = 7;
    small little = (small)hidden_real(9.75);
    whole *= a;
    a++;
    b /= 2;
    CHECK(whole == 10 && little == 9 && a == 2.5 && b == -0.125);
    return failed_line;
}
