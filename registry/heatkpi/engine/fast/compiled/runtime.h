/* What the printed loops call. Each function gives the bits that engine/arrays gives.
   A V holds eight values. NaN is undefined, and a condition is 1, 0 or NaN. */

typedef double V __attribute__((ext_vector_type(8), aligned(8)));
typedef long I __attribute__((ext_vector_type(8), aligned(8)));
typedef unsigned char Bytes __attribute__((ext_vector_type(8), aligned(1)));
typedef void Loop(long *at, long first, long n, double *totals);

#define INLINE static inline __attribute__((always_inline))
#define NAN __builtin_nan("")
#define INF __builtin_inf()
#define ZERO ((V)0.0)
#define ONE ((V)1.0)
#define UNDEFINED ((V)NAN)

INLINE V size(V x) { return __builtin_elementwise_abs(x); }
INLINE V finite(V x) { return size(x) < INF ? x : UNDEFINED; }
INLINE V least(V a, V b) { return (a < b) | (a != a) ? a : b; }
INLINE V greatest(V a, V b) { return (a > b) | (a != a) ? a : b; }
INLINE V slack(V a, V b) { return NOISE * (size(a) > size(b) ? size(a) : size(b)); }
INLINE V tested(V difference, I holds) { return difference != difference ? UNDEFINED : holds ? ONE : ZERO; }
INLINE V selected(V condition, V a, V b) { return condition == 1 ? a : condition == 0 ? b : UNDEFINED; }

/* As `selected`, but it skips a value that none of the eight need. The empty asm keeps the jump,
   so the compiler moves the work for the value behind it. */
#define IF_ANY(holds, x) (__builtin_reduce_or(holds) ? ({ __asm__ volatile(""); x; }) : ZERO)
#define BRANCHED(condition, a, b) selected(condition, IF_ANY(condition == 1, a), IF_ANY(condition == 0, b))

typedef struct { unsigned short k[8]; } Places;

INLINE V taken(const double *table, Places at) {
    return (V){table[at.k[0]], table[at.k[1]], table[at.k[2]], table[at.k[3]],
               table[at.k[4]], table[at.k[5]], table[at.k[6]], table[at.k[7]]};
}

/* A condition is stored in a byte, with 2 for undefined. */
INLINE Bytes coded(V condition) {
    return __builtin_convertvector(condition == 1 ? (I)1 : condition == 0 ? (I)0 : (I)2, Bytes);
}

/* The next three add in NumPy's order, which folds.py describes. */
static V total_of_rows(const V *rows, long n) {
    long half = n / 2 / 8 * 8, p = 1;
    if (n > 128) return total_of_rows(rows, half) + total_of_rows(rows + half, n - half);
    V total = rows[0];
    if (n >= 8) {
        V r[8] = {rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]};
        for (p = 8; p + 8 <= n; p += 8)
            for (int k = 0; k < 8; k++) r[k] += rows[p + k];
        total = ((r[0] + r[1]) + (r[2] + r[3])) + ((r[4] + r[5]) + (r[6] + r[7]));
    }
    for (; p < n; p++) total += rows[p];
    return total;
}

INLINE double total_of_places(const double *terms, long n) {
    V r = *(V *)terms;
    long p = 8;
    for (; p + 8 <= n; p += 8) r += *(V *)(terms + p);
    double total = ((r[0] + r[1]) + (r[2] + r[3])) + ((r[4] + r[5]) + (r[6] + r[7]));
    for (; p < n; p++) total += terms[p];
    return total;
}

static void by_halves(Loop *loop, long *at, long first, long n, double *totals, long sums) {
    if (n <= 128) return loop(at, first, n, totals);
    long half = n / 2 / 8 * 8;
    double others[sums];
    by_halves(loop, at, first, half, totals, sums);
    by_halves(loop, at, first + half, n - half, others, sums);
    for (long k = 0; k < sums; k++) totals[k] += others[k];
}

/* An `interp`, as series_kernels.table_of has it: one line for each number of points reached.
   loop_code.py has the sizes of these two types. */
typedef struct { V x, y, where; } Point;
typedef struct { V on_point, held, left, width, rise, start; } Line;
enum { VOID, HOLD, EXTEND };

/* Moves the points that count to the front, and gives their number. A broken table has no y. */
INLINE V arranged(Point *points, int n, int is_unordered) {
    V count = ZERO;
    I is_broken = 0;
    for (Point *own = points; own < points + n; own++) {
        I is_kept = own->where == 1;
        count += is_kept ? ONE : ZERO;
        is_broken |= (own->where != own->where) | (is_kept & (own->x != own->x));
        own->x = is_kept ? own->x : (V)INF;
        for (Point *b = own; b > points; b--) {
            Point *a = b - 1, was = *a;
            I is_after = is_unordered ? a->x > b->x : (a->x == INF) & (b->x < INF);
            a->x = is_after ? b->x : was.x, b->x = is_after ? was.x : b->x;
            a->y = is_after ? b->y : was.y, b->y = is_after ? was.y : b->y;
        }
    }
    for (int j = 1; j < n; j++) {
        V a = points[j - 1].x, b = points[j].x;
        is_broken |= (size(a - b) <= slack(a, b)) & (b < INF) ? (I)-is_unordered : b < a;
    }
    for (int j = 0; j < n; j++) points[j].y = is_broken | (count == 0) ? UNDEFINED : points[j].y;
    return count;
}

static void set_lines(Line *lines, Point *points, int n, int below, int above, int is_unordered) {
    V count = arranged(points, n, is_unordered);
    V x = points[0].x, y = points[0].y, x0 = x, y0 = y;
    V x1 = count > 1 ? points[1].x : x, y1 = count > 1 ? points[1].y : y;
    for (int reached = 0; reached <= n; reached++) {
        if (reached > 1) {
            Point last = points[reached - 1], next = points[reached < n ? reached : n - 1];
            I has_last = count >= (double)reached, has_next = count > (double)reached;
            x = has_last ? last.x : x, x0 = has_next ? last.x : x0, x1 = has_next ? next.x : x1;
            y = has_last ? last.y : y, y0 = has_next ? last.y : y0, y1 = has_next ? next.y : y1;
        }
        I rule = reached ? (count <= (double)reached ? (I)above : (I)EXTEND) : (I)below;
        I is_held = rule == HOLD;
        lines[reached] = (Line){
            reached ? x + NOISE * size(x) : (V)-INF, y, x0,
            is_held ? (V)INF : x1 == x0 ? UNDEFINED : x1 - x0,
            is_held ? ZERO : y1 - y0,
            rule == VOID ? UNDEFINED : is_held ? y : y0};
    }
}

INLINE V on_lines(V x, const Line *lines, const Point *points, int n) {
    V generous = x + NOISE * size(x);
    I reached = 0;
    for (int j = 0; j < n; j++) reached -= points[j].x <= generous;
    Line own = lines[0];
    for (int j = 1; j <= n; j++) {
#define PICK(part) own.part = reached == j ? lines[j].part : own.part
        PICK(on_point), PICK(held), PICK(left), PICK(width), PICK(rise), PICK(start);
    }
    V y = (x - own.left) / own.width * own.rise + own.start;
    return x <= own.on_point ? own.held : size(y) <= NOISE * size(own.start) ? ZERO : y;
}
