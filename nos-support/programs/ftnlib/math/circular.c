/* SIN, COS and TAN, in radians and in degrees. The angle is reduced to a number of quadrants and a
 * rest of at most pi/4, which keeps its precision however near the angle is to a multiple. */
#include "nos-support/programs/ftnlib/math/constants.h"
#include "nos-support/programs/ftnlib/math/entries.h"
#include "nos-support/programs/ftnlib/math/kernels.h"

typedef struct Angle {
    Pair rest; /* tidy */
    small quadrants;
} Angle;

#define EIGHTH_TURN 0.7854

/* Up to this angle, a multiple of HALF_PI_HEAD is exact. Its tail then serves unless the rest is
 * less than CLEARANCE for each quadrant. */
#define LARGEST_NEAR_ANGLE 0x1p18
#define CLEARANCE 0x1p-25

/* Six terms in z, whose square is w. */
static inline double series_in(const double *c, double z, double w) {
    double high = rounded_sum(rounded_sum(c[2], c[3] * z), w * rounded_sum(c[4], c[5] * z));
    return rounded_sum(c[0], rounded_sum(c[1] * z, w * high));
}

static inline Pair sine_of_rest(Pair r) {
    double z = r.head * r.head, series = series_in(sine_coefficients, z, z * z);
    return (Pair){r.head, r.head * z * series + (r.tail - r.tail * z * 0.5)};
}

static inline Pair cosine_of_rest(Pair r) {
    Pair half = exact_product(r.head, r.head * 0.5);
    double z = r.head * r.head, w = z * z;
    double lost = lower_difference(1.0, half.head) - (half.tail + r.head * r.tail);
    return (Pair){normalised(upper_difference(1.0, half.head)),
                  w * series_in(cosine_coefficients, z, w) + lost};
}

void check_angle(double size) {
    if (is_less(0x1p46 * PI, size)) {
        fatal(TEXT("THE ANGLE IS TOO LARGE TO HAVE A SINE OR COSINE."));
    }
}

/* Subtracts exact products, one word of pi/2 after another. */
static Angle reduce_exactly(Pair x) {
    check_angle(absolute(x.head));
    int quadrants = 0;
    while (is_less(EIGHTH_TURN, absolute(x.head))) {
        double n = nearest_whole(x.head * (2 / PI));
        for (small i = 0; i < HALF_PI_WORDS; i++) {
            Pair product = exact_product(-n, half_pi_words[i]);
            x = pair_add(pair_add(x, pair_of(product.head)), pair_of(normalised(product.tail)));
        }
        quadrants += (int)n % 4 + 4;
    }
    return (Angle){x, quadrants & 3};
}

/* For an angle that is not negative. */
static inline Angle reduce(double x) {
    if (is_less(x, EIGHTH_TURN)) {
        return (Angle){{x, 0}, 0};
    }
    double n = whole_part(upper_sum(x * (2 / PI), 0.5)), near = n * HALF_PI_HEAD;
    double head = normalised(upper_difference(x, near));
    if (rarely(is_less(LARGEST_NEAR_ANGLE, x) || is_less(absolute(head), n * CLEARANCE))) {
        return reduce_exactly(pair_of(x));
    }
    return (Angle){exact_sum(head, lower_difference(x, near) - n * HALF_PI_TAIL), (int)n & 3};
}

static double sine_of(double head, double tail, small quadrants) {
    Pair rest = {head, tail};
    double size = quadrants & 1 ? rounded(cosine_of_rest(rest)) : rounded(sine_of_rest(rest));
    return quadrants & 2 ? -size : size;
}

static Pair sine_pair(Pair rest, small quadrants) {
    Pair size = tidy(quadrants & 1 ? cosine_of_rest(rest) : sine_of_rest(rest));
    return quadrants & 2 ? pair_negated(size) : size;
}

void circular_pairs(Pair x, Pair *sine, Pair *cosine) {
    word sign = sign_of(x.head);
    Angle angle = x.tail == 0 ? reduce(absolute(x.head)) : reduce_exactly(pair_signed_by(x, sign));
    *sine = sine_pair(angle.rest, angle.quadrants + (sign & 2));
    *cosine = sine_pair(angle.rest, angle.quadrants + 1);
}

/* The sine of x, which is not negative, plus some quadrants. This is reduce() and sine_of() with
 * fewer steps, and up to twice the error. */
static double quick_sine(double x, word quadrants) {
    double sum = rounded_sum(x * (2 / PI), ROUNDER), n = unrounded(sum), near = n * HALF_PI_HEAD;
    double head = normalised(upper_difference(x, near));
    double tail = rounded_sum(lower_difference(x, near), n * -HALF_PI_TAIL);
    double r = head + tail, z = r * r, w = z * z;
    long room = (long)bits_of(LARGEST_NEAR_ANGLE) - (long)bits_of(x);
    long clearance = (long)bits_of(absolute(head)) - (long)bits_of(n * CLEARANCE);
    if (rarely((room | clearance) < 0)) {
        Angle angle = reduce_exactly(pair_of(x));
        return sine_of(angle.rest.head, angle.rest.tail, angle.quadrants + (small)quadrants);
    }
    quadrants += bits_of(sum) & 3;
    word sign = (word)((long)rotate_left(quadrants, 58) >> 59);
    if (quadrants & 1) {
        double higher = rounded_sum(z * -0.5, w * series_in(cosine_coefficients, z, w));
        return rounded((Pair){signed_by(1.0, sign), signed_by(higher, sign)});
    }
    double higher = tail + r * z * series_in(sine_coefficients, z, w);
    return rounded((Pair){signed_by(head, sign), signed_by(higher, sign)});
}

static double sine(double x) {
    return quick_sine(absolute(x), sign_of(x) & 2);
}
QUICKLY_OF_REAL(sine, "SIN")

static double cosine(double x) {
    return quick_sine(absolute(x), 1);
}
QUICKLY_OF_REAL(cosine, "COS")

static double tangent(double x) {
    Pair sine, cosine;
    circular_pairs(pair_of(x), &sine, &cosine);
    return rounded(pair_divide(sine, cosine));
}
OF_REAL(double, tangent, "TAN")

static Angle reduce_degrees(double x) {
    check_angle(absolute(x));
    double n = nearest_whole(x / 90), rest = rounded((Pair){x, n * -90});
    return (Angle){pair_multiply(pair_of(rest), (Pair)DEGREE), (int)n % 4 + 4};
}

static double sine_of_degrees(double x) {
    Angle angle = reduce_degrees(x);
    return sine_of(angle.rest.head, angle.rest.tail, angle.quadrants);
}
OF_REAL(double, sine_of_degrees, "SIND")

static double cosine_of_degrees(double x) {
    Angle angle = reduce_degrees(x);
    return sine_of(angle.rest.head, angle.rest.tail, angle.quadrants + 1);
}
OF_REAL(double, cosine_of_degrees, "COSD")

static double tangent_of_degrees(double x) {
    Angle angle = reduce_degrees(x);
    if (angle.quadrants & 1 && angle.rest.head == 0) {
        fatal(TEXT("TAND OF A RIGHT ANGLE."));
    }
    return rounded(pair_divide(sine_pair(angle.rest, angle.quadrants),
                               sine_pair(angle.rest, angle.quadrants + 1)));
}
OF_REAL(double, tangent_of_degrees, "TAND")
