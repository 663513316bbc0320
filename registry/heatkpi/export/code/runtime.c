/* The operations on single numbers. An exported file carries a copy of those that it uses.
   An infinite value is as undefined as NaN, so sums and products need no test for overflow. */

/* Values within this relative distance are equal, wherever a difference would decide something. */
#define NOISE 1e-12

typedef struct { const double *at; size_t size; } series;

static inline series view(const double *at, size_t size) {
    series result = {at, size};
    return result;
}

static inline void store(double *into, series from) {
    for (size_t i = 0; i < from.size; i++) into[i] = from.at[i];
}

static inline double is_defined(double x) { return isfinite(x) ? 1 : 0; }

static inline double fallback(double supplied, double otherwise) {
    return isfinite(supplied) ? supplied : otherwise;
}

static inline double divide(double a, double b) { return isfinite(b) ? a / b : NAN; }

static inline double power(double base, double exponent) {
    return isfinite(base) && isfinite(exponent) ? pow(base, exponent) : NAN;
}

static inline double least(double a, double b) {
    return isfinite(a) && isfinite(b) ? (a < b ? a : b) : NAN;
}

static inline double greatest(double a, double b) {
    return isfinite(a) && isfinite(b) ? (a > b ? a : b) : NAN;
}

static inline double absolute(double x) { return fabs(x); }

/* The elementary functions are printed here. */

static inline int is_close(double a, double b) {
    return fabs(a - b) <= NOISE * (fabs(a) > fabs(b) ? fabs(a) : fabs(b));
}

/* The noise is limited, or it would swallow the fraction of a large number. */
static inline double round_down(double x) {
    double noise = NOISE * fabs(x), limit = fabs(x) < 1e13 ? 1.0 / 128 : 1.0 / 32;
    return floor(x + (noise < limit ? noise : limit));
}

static inline double round_up(double x) { return -round_down(-x); }

/* The nearest multiple, ties away from zero. */
static inline double round_to(double x, double step) {
    double steps = fabs(divide(x, step)), per_unit = rint(1 / step);
    double whole = round_down(steps + 0.5);
    if (!(steps < 4503599627370496.0)) return x; /* From 2^52 on there are no finer digits. */
    /* 7/100 is the float nearest to 0.07, and 7*0.01 is not. */
    return copysign(is_close(1 / step, per_unit) ? whole / fmax(per_unit, 1) : whole * step, x);
}

/* 0 if a sum is only the rounding noise of its terms. */
static inline double net(double x, series terms) {
    for (size_t i = 0; i < terms.size; i++) {
        if (fabs(x) <= NOISE * fabs(terms.at[i]) && isfinite(x)) return 0;
    }
    return x;
}

static inline double less(double a, double b) {
    double slack = NOISE * (fabs(a) > fabs(b) ? fabs(a) : fabs(b));
    return isfinite(a) && isfinite(b) ? (double)(b - a > slack) : NAN;
}

static inline double at_most(double a, double b) { return 1 - less(b, a); }

static inline double greater(double a, double b) { return less(b, a); }

static inline double at_least(double a, double b) { return 1 - less(a, b); }

static inline double equal(double a, double b) {
    return isfinite(a) && isfinite(b) ? (double)is_close(a, b) : NAN;
}

static inline double unequal(double a, double b) { return 1 - equal(a, b); }

static inline double both(double a, double b) { return a * b; }

static inline double either(double a, double b) { return a + b - a * b; }

static inline double negation(double x) { return 1 - x; }

static inline double when(double condition, double value) { return condition == 1 ? value : NAN; }

/* A look-up is quicker than a jump that the processor cannot foresee. */
static inline double if_else(double condition, double value, double otherwise) {
    const double branches[] = {otherwise, value};
    return isfinite(condition) ? branches[condition == 1] : NAN;
}

/* Conditions and values take turns. */
static inline double piecewise(series branches) {
    for (size_t i = 0; i < branches.size; i += 2) {
        if (branches.at[i] != 0) return when(branches.at[i], branches.at[i + 1]);
    }
    return NAN;
}

static inline double pick(double choice, series cells) {
    return choice < (double)cells.size ? cells.at[(int)choice] : NAN;
}

static inline double choose(double choice, series cells) { return pick(choice, cells); }

/* NaN is absent rather than outside. */
static inline int is_outside(double x, double low, double high) { return x < low || x > high; }

static inline double from_choice(int code) { return code < 0 ? NAN : (double)code; }

static inline int to_choice(double code) { return isfinite(code) ? (int)code : -1; }

static inline double to_result(double x) { return isfinite(x) ? x + 0.0 : NAN; }

static inline void to_results(double *into, const double *from, size_t size) {
    for (size_t i = 0; i < size; i++) into[i] = to_result(from[i]);
}

/* Copies an input, of which NULL is absent throughout. Gives 0 if a value is not allowed. */
static inline int take(double *into, series from, double low, double high, int is_choice) {
    for (size_t i = 0; i < from.size; i++) {
        into[i] = from.at ? from.at[i] : NAN;
        if (is_outside(into[i], low, high) || (is_choice && into[i] > floor(into[i]))) return 0;
    }
    return 1;
}

/* Whether each row rises, or with the direction -1 falls. */
static inline int keeps_order(series x, size_t width, double direction) {
    for (size_t i = 1; i < x.size; i++) {
        int turns = direction * x.at[i] < direction * x.at[i - 1] || is_close(x.at[i - 1], x.at[i]);
        if (turns && i % width) return 0;
    }
    return 1;
}
