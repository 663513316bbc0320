/* The operations on series, and roots. An exported file carries a copy of those that it uses.
   Nothing is sorted or allocated. A series is empty if the length of its axis is not known. */

#define SCAN_STEPS 1000

#define HALVINGS 64

#define RESIDUAL_SHARE 1e-6

#define QUANTILE_SLACK 1e-9

#define EVERYWHERE view(NULL, 0)

static inline double counts(series where, size_t i) { return where.at ? where.at[i] : 1; }

static inline double known_length(double size) { return size > 0 ? size : NAN; }

static inline double position(double place, double size) { return size > 0 ? place + 1 : NAN; }

static inline double at_start(double size, double start) { return size > 0 ? start : NAN; }

static inline double total(series x) {
    double sum = 0;
    for (size_t i = 0; i < x.size; i++) sum += x.at[i];
    return x.size ? sum : NAN;
}

static inline void running_total(double *into, series x) {
    double sum = 0;
    into[0] = NAN;
    for (size_t i = 0; i < x.size; i++) into[i] = sum += x.at[i];
}

/* How many places count. None does if any of them is undefined. */
static inline size_t counted(series x, series where) {
    size_t count = 0;
    for (size_t i = 0; i < x.size; i++) {
        if (counts(where, i) == 0) continue;
        if (counts(where, i) != 1 || !isfinite(x.at[i])) return 0;
        count++;
    }
    return count;
}

static inline double mean(series x, series where) {
    size_t count = counted(x, where);
    double sum = 0;
    for (size_t i = 0; i < x.size; i++) sum += counts(where, i) == 1 ? x.at[i] : 0;
    return count ? sum / (double)count : NAN;
}

static inline double minimum(series x, series where) {
    double found = INFINITY;
    for (size_t i = 0; i < x.size; i++) {
        if (counts(where, i) == 1 && x.at[i] < found) found = x.at[i];
    }
    return counted(x, where) ? found : NAN;
}

static inline double maximum(series x, series where) {
    double found = -INFINITY;
    for (size_t i = 0; i < x.size; i++) {
        if (counts(where, i) == 1 && x.at[i] > found) found = x.at[i];
    }
    return counted(x, where) ? found : NAN;
}

static inline double first(series x, series where) {
    for (size_t i = 0; i < x.size; i++) {
        if (counts(where, i) != 0) return when(counts(where, i), x.at[i]);
    }
    return NAN;
}

/* The smallest value at or below which lies this share of the weights, less the slack. */
static inline double quantile(series x, double share, series weights) {
    double all = total(weights), found = maximum(x, EVERYWHERE), too_small = -INFINITY;
    int is_sound = minimum(weights, EVERYWHERE) >= 0 && all > 0 && isfinite(all);
    if (!(is_sound && isfinite(found) && fabs(share - 0.5) <= 0.5 + NOISE)) return NAN;
    for (;;) {
        /* Tries the value that lies nearest to the middle of those still open. */
        double low = INFINITY, high = -INFINITY, tried = NAN, weight = 0;
        for (size_t i = 0; i < x.size; i++) {
            if (x.at[i] > too_small && x.at[i] < found) {
                low = fmin(low, x.at[i]);
                high = fmax(high, x.at[i]);
            }
        }
        if (low > high) return found;
        for (size_t i = 0; i < x.size; i++) {
            if (x.at[i] >= low && x.at[i] <= fmax(low, low / 2 + high / 2)) tried = fmax(tried, x.at[i]);
        }
        for (size_t i = 0; i < x.size; i++) weight += x.at[i] <= tried ? weights.at[i] : 0;
        if (weight >= (share - QUANTILE_SLACK) * all) found = tried;
        else too_small = tried;
    }
}

static inline int is_reached(double edge, double x) { return edge <= x + NOISE * fabs(x); }

/* The place of the point that counts and is number `rank` from 0, as written or by size. */
static inline size_t point(series xs, series where, int is_by_size, size_t rank) {
    size_t before = 0;
    for (size_t i = 0; i < xs.size; i++) {
        if (counts(where, i) != 1) continue;
        if (is_by_size) {
            before = 0;
            for (size_t j = 0; j < xs.size; j++) before += counts(where, j) == 1 && xs.at[j] < xs.at[i];
        }
        if (before++ == rank) return i;
    }
    return 0;
}

/* In a table written in order, a repeated x is a step. In any order, it is ambiguous. */
static inline int is_sound_table(series xs, series where, int is_by_size) {
    double before = NAN;
    for (size_t i = 0; i < xs.size; i++) {
        if (counts(where, i) != 1) continue;
        for (size_t j = 0; is_by_size && j < i; j++) {
            if (counts(where, j) == 1 && is_close(xs.at[j], xs.at[i])) return 0;
        }
        if (!is_by_size && xs.at[i] < before && !is_close(before, xs.at[i])) return 0;
        before = xs.at[i];
    }
    return 1;
}

static inline double looked_up(double x, series xs, series ys, series where, const char *below,
                               const char *above, const char *order, int is_line) {
    size_t count = counted(xs, where), reached = 0;
    int is_by_size = !strcmp(order, "any");
    if (!(count && isfinite(x) && is_sound_table(xs, where, is_by_size))) return NAN;
    for (size_t i = 0; i < xs.size; i++) reached += counts(where, i) == 1 && is_reached(xs.at[i], x);
    size_t rank = reached ? reached - 1 : 0, last = point(xs, where, is_by_size, rank);
    const char *rule = reached == 0 ? below : reached == count ? above : "extend";
    int extends = !strcmp(rule, "extend");
    if (is_close(x, xs.at[last]) || !strcmp(rule, "hold") || (extends && !is_line)) return ys.at[last];
    if (!extends || count == 1) return NAN;
    if (rank > count - 2) rank = count - 2;
    size_t left = point(xs, where, is_by_size, rank), right = point(xs, where, is_by_size, rank + 1);
    double rise = divide(x - xs.at[left], xs.at[right] - xs.at[left]) * (ys.at[right] - ys.at[left]);
    return net(ys.at[left] + rise, view(&ys.at[left], 1));
}

static inline double interp(double x, series xs, series ys, series where, const char *below,
                            const char *above, const char *order) {
    return looked_up(x, xs, ys, where, below, above, order, 1);
}

static inline double lookup(double x, series xs, series ys, series where, const char *below,
                            const char *above, const char *order) {
    return looked_up(x, xs, ys, where, below, above, order, 0);
}

static inline double classify(double x, series limits, const char *ends) {
    size_t missed = 0;
    if (!(isfinite(x) && counted(limits, EVERYWHERE) && keeps_order(limits, limits.size, -1))) return NAN;
    for (size_t i = 0; i < limits.size; i++) missed += !is_reached(limits.at[i], x);
    return missed < limits.size || !strcmp(ends, "open") ? (double)missed : NAN;
}

/* The bin with the nearest centre, or the outer one. That reaches as far out as in. */
static inline size_t bin_of(double x, series centres, int *is_inside) {
    const double *c = centres.at;
    size_t last = centres.size - 1, low = 0, high = last;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (is_reached((c[middle] + c[middle + 1]) / 2, x)) low = middle + 1;
        else high = middle;
    }
    if (last && !is_reached(2 * c[0] - (c[0] + c[1]) / 2, x)) *is_inside = 0;
    if (last && is_reached(2 * c[last] - (c[last - 1] + c[last]) / 2, x)) *is_inside = 0;
    return low;
}

static inline void binned_twice(double *into, series weights, series where, series x, series xs,
                                series y, series ys, const char *ends) {
    size_t cells = (xs.size ? xs.size : 1) * (ys.size ? ys.size : 1);
    int is_sound = weights.size && counted(xs, EVERYWHERE) && counted(ys, EVERYWHERE)
        && keeps_order(xs, xs.size, 1) && keeps_order(ys, ys.size, 1);
    for (size_t i = 0; i < cells; i++) into[i] = 0;
    for (size_t i = 0; is_sound && i < weights.size; i++) {
        int is_inside = 1;
        if (counts(where, i) == 0) continue;
        size_t cell = bin_of(x.at[i], xs, &is_inside) * ys.size + bin_of(y.at[i], ys, &is_inside);
        if (is_inside || !strcmp(ends, "hold")) into[cell] += weights.at[i];
        is_sound = counts(where, i) == 1 && isfinite(x.at[i]) && isfinite(y.at[i])
            && (is_inside || strcmp(ends, "undefined"));
    }
    for (size_t i = 0; !is_sound && i < cells; i++) into[i] = NAN;
}

static inline void binned(double *into, series weights, series where, series x, series xs,
                          const char *ends) {
    const double lone = 0;
    binned_twice(into, weights, where, x, xs, x, view(&lone, 1), ends);
}

typedef struct { double left, right, at_left, at_right; } bracket;

static inline double sign(double x) { return isfinite(x) ? (double)((x > 0) - (x < 0)) : NAN; }

/* Counts the steps of a scan that hold a root, and keeps the first or the last of them. */
static inline int scan(void *q, double (*residual)(void *, double), double one_end,
                       double other_end, const char *spacing, int keeps_last, bracket *kept) {
    double low = least(one_end, other_end), high = greatest(one_end, other_end);
    int is_even = !strcmp(spacing, "linear"), count = 0;
    double start = is_even ? low : log1p(low), end = is_even ? high : log1p(high);
    if (!isfinite(low)) return 0;
    bracket step = {NAN, low, NAN, to_result(residual(q, low))};
    for (int i = 1; i <= SCAN_STEPS; i++) {
        double x = start + i * (1.0 / SCAN_STEPS) * (end - start), a = step.at_right;
        x = i == SCAN_STEPS ? high : is_even ? x : expm1(x);
        double b = to_result(residual(q, x));
        step = (bracket){step.right, x, a, b};
        if (sign(a) * sign(b) < 0 || (b == 0 ? a != 0 : i == 1 && a == 0)) {
            if (!count++ || keeps_last) *kept = step;
        }
    }
    return count;
}

static inline double crossings(void *q, double (*residual)(void *, double), double low,
                               double high, const char *spacing) {
    bracket found;
    return scan(q, residual, low, high, spacing, 0, &found);
}

static inline double root(void *q, double (*residual)(void *, double), double low, double high,
                          const char *which, const char *spacing) {
    bracket found = {NAN, NAN, NAN, NAN};
    int count = scan(q, residual, low, high, spacing, !strcmp(which, "largest"), &found);
    if (!count || (count > 1 && !strcmp(which, "only"))) return NAN;
    double left = found.at_right == 0 ? found.right : found.left;
    double right = found.at_left == 0 ? found.left : found.right;
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = (left + right) / 2;
        if (middle == left || middle == right) break;
        if (sign(residual(q, middle)) == sign(found.at_left)) left = middle;
        else right = middle;
    }
    /* At a true root, the function shrinks with its bracket. At a pole or a jump it does not. */
    double size = fmax(fabs(found.at_left), fabs(found.at_right));
    return fabs(residual(q, right)) <= RESIDUAL_SHARE * size ? right : NAN;
}
