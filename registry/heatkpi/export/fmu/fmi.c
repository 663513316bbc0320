/* The functions of FMI 2.0 for co-simulation. They are the same in every unit. */

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

/* A tool that links several units into one program defines a prefix for each. */
#define JOIN(a, b) a##b
#define PREFIXED(prefix, name) JOIN(prefix, name)
#ifdef FMI2_FUNCTION_PREFIX
#define FMI(name) PREFIXED(FMI2_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#endif
#if defined(_WIN32)
#define EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define EXPORT __attribute__((visibility("default")))
#else
#define EXPORT
#endif

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;

/* One quantity. Its numbers lie at `offset` in the record, and have consecutive references. */
typedef struct {
    const char *id;
    enum { PARAMETER, INPUT, DURATION, OUTPUT } role;
    enum { REAL, ENUMERATION, CONDITION } type;
    unsigned reference;
    size_t offset, size;
    char is_timed, is_needed, has_start;
    double low, high;
    const char *range;
} variable;

/* A message that applies if the number at `offset` is 1. The method's warnings come first. */
typedef struct {
    enum { WARNING, FAULT, MISSING, INCOMPLETE } kind;
    size_t offset;
    char is_timed;
    const char *text;
} check;

/* The tables of the unit are printed here. */

typedef struct {
    void (*logger)(void *environment, const char *instance, fmi2Status status, const char *category,
                   const char *format, ...);
    void *(*allocate_memory)(size_t count, size_t size);
    void (*free_memory)(void *memory);
    void (*step_finished)(void *environment, fmi2Status status);
    void *environment;
} fmi2CallbackFunctions;

enum { CO_SIMULATION = 1, LAST_SUCCESSFUL_TIME = 2, TERMINATED = 3, LONGEST_MESSAGE = 4096 };

/* All that changes in a simulation. It holds no pointer, so a copy of its bytes is a saved state. */
typedef struct {
    char guid[sizeof GUID];
    values q;
    double time, undefined_as;
    char has_stepped, is_stale, is_refused, was_logged[CHECKS];
} state;

typedef struct {
    state now;
    fmi2CallbackFunctions callbacks;
    int logs_warnings;
    char name[];
} instance;

/* The logger reads its text as a format, and #r1# in it as the name of a variable. */
static void log_to(const fmi2CallbackFunctions *callbacks, const char *name, fmi2Status status,
                   const char *text) {
    char format[2 * LONGEST_MESSAGE];
    size_t size = 0;
    for (; *text && size + 2 < sizeof format; text++) {
        if (*text == '%' || *text == '#') format[size++] = *text;
        format[size++] = *text;
    }
    format[size] = 0;
    if (!callbacks->logger) return;
    callbacks->logger(callbacks->environment, name, status,
                      status == fmi2Error ? "logStatusError" : "logStatusWarning", format);
}

static fmi2Status tell(instance *self, fmi2Status status, const char *format, ...) {
    char text[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (status == fmi2Error || self->logs_warnings) log_to(&self->callbacks, self->name, status, text);
    return status;
}

static double *numbers_at(instance *self, size_t offset) {
    return (double *)(void *)((char *)&self->now.q + offset);
}

static void start(instance *self) {
    const double *next = starts;
    memset(&self->now, 0, sizeof self->now);
    memcpy(self->now.guid, GUID, sizeof GUID);
    self->now.time = self->now.undefined_as = NAN;
    self->now.is_stale = 1;
    for (const variable *v = variables; v < variables + VARIABLES; v++) {
        double *numbers = numbers_at(self, v->offset);
        for (size_t i = 0; i < v->size; i++) numbers[i] = v->has_start ? *next++ : NAN;
    }
}

/* Before the first step, only what does not depend on the steps is known. */
static int is_known(const instance *self, int is_timed) { return self->now.has_stepped || !is_timed; }

static int holds(instance *self, const check *c) { return *numbers_at(self, c->offset) == 1; }

static void list_absent(instance *self, char *text, size_t room) {
    size_t used = 0;
    text[0] = 0;
    for (const variable *v = variables; v < variables + VARIABLES && used < room; v++) {
        int is_absent = 0;
        for (size_t i = 0; v->is_needed && i < v->size; i++) {
            if (isnan(numbers_at(self, v->offset)[i])) is_absent = 1;
        }
        const char *before = used ? ", " : ". These inputs are absent: ";
        if (is_absent) used += (size_t)snprintf(text + used, room - used, "%s%s", before, v->id);
    }
}

static fmi2Status report(instance *self, const check *c, fmi2Status status) {
    char absent[LONGEST_MESSAGE] = "";
    if (c->kind == MISSING || c->kind == INCOMPLETE) list_absent(self, absent, sizeof absent);
    return tell(self, status, "%s%s", c->text, absent);
}

typedef enum { QUIETLY, AT_THE_START, IN_A_STEP } occasion;

/* Checks the inputs and computes the outputs. It keeps nothing for the next step. */
static fmi2Status compute(instance *self, occasion when) {
    self->now.is_stale = 0;
    self->now.is_refused = 1;
    for (const variable *v = variables; v < variables + VARIABLES; v++) {
        if (v->role == OUTPUT || (v->is_timed && when != IN_A_STEP)) continue;
        for (size_t i = 0; i < v->size; i++) {
            double x = numbers_at(self, v->offset)[i];
            if (!(x < v->low || x > v->high)) continue;
            if (when == QUIETLY) return fmi2Error;
            return tell(self, fmi2Error, "%s: %.12g is outside its range (%s)", v->id, x, v->range);
        }
    }
    calculate(&self->now.q);
    for (const check *c = checks; c < checks + CHECKS; c++) {
        int refuses = c->kind == FAULT || (c->kind == MISSING && when == IN_A_STEP);
        if (refuses && (when == IN_A_STEP || !c->is_timed) && holds(self, c)) {
            return when == QUIETLY ? fmi2Error : report(self, c, fmi2Error);
        }
    }
    self->now.is_refused = 0;
    return fmi2OK;
}

/* Without a time axis, the outputs follow the inputs at once. */
static void refresh(instance *self) {
    if (self->now.is_stale && !(HAS_TIME && self->now.has_stepped)) compute(self, QUIETLY);
}

static int fires(instance *self, const check *c) {
    refresh(self);
    return !self->now.is_refused && is_known(self, c->is_timed) && holds(self, c);
}

/* The variable that holds a value reference, if it has this type. Integers include enumerations. */
static const variable *find(instance *self, unsigned reference, int is_real) {
    size_t low = 0, high = OFFERED;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (variables[middle].reference <= reference) low = middle;
        else high = middle;
    }
    if (reference < NUMBERS && (variables[low].type == REAL) == is_real) return &variables[low];
    tell(self, fmi2Error, "no %s has the value reference %u", is_real ? "Real" : "Integer", reference);
    return NULL;
}

static double read_number(instance *self, const variable *v, unsigned reference) {
    if (v->role == OUTPUT) {
        refresh(self);
        if (self->now.is_refused || !is_known(self, v->is_timed)) return NAN;
    }
    double x = numbers_at(self, v->offset)[reference - v->reference];
    return v->role != OUTPUT ? x : isfinite(x) ? x + 0.0 : NAN;
}

static fmi2Status write_number(instance *self, const variable *v, unsigned reference, double x) {
    double *own = &numbers_at(self, v->offset)[reference - v->reference];
    if (v->role == OUTPUT) return tell(self, fmi2Error, "%s is an output, and cannot be set", v->id);
    if (*own == x || (isnan(*own) && isnan(x))) return fmi2OK;
    if (v->role == PARAMETER && self->now.has_stepped) {
        return tell(self, fmi2Error, "%s is a parameter, and cannot change after the first step", v->id);
    }
    *own = x;
    self->now.is_stale = 1;
    return fmi2OK;
}

EXPORT const char *FMI(fmi2GetTypesPlatform)(void) { return "default"; }

EXPORT const char *FMI(fmi2GetVersion)(void) { return "2.0"; }

EXPORT void *FMI(fmi2Instantiate)(const char *name, int type, const char *guid, const char *resources,
                                  const fmi2CallbackFunctions *callbacks, int is_visible, int is_logging) {
    const char *fault = NULL;
    instance *self = NULL;
    (void)resources, (void)is_visible, (void)is_logging;
    if (!callbacks) return NULL;
    if (!name) name = "";
    if (type != CO_SIMULATION) fault = "this unit is for co-simulation only";
    else if (!guid || strcmp(guid, GUID)) fault = "the model description belongs to another binary";
    else if (!(self = calloc(1, sizeof *self + strlen(name) + 1))) fault = "there is not enough memory";
    if (fault) {
        log_to(callbacks, name, fmi2Error, fault);
        return NULL;
    }
    memcpy(self->name, name, strlen(name));
    self->callbacks = *callbacks;
    self->logs_warnings = 1;
    start(self);
    return self;
}

EXPORT void FMI(fmi2FreeInstance)(void *self) { free(self); }

/* The method's warnings are no debug output, so only their own category turns them off. */
EXPORT fmi2Status FMI(fmi2SetDebugLogging)(void *component, int is_on, size_t count,
                                           const char *const categories[]) {
    instance *self = component;
    for (size_t i = 0; i < count; i++) {
        if (!strcmp(categories[i], "logStatusWarning")) self->logs_warnings = is_on;
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SetupExperiment)(void *component, int has_tolerance, double tolerance,
                                           double start_time, int has_stop_time, double stop_time) {
    (void)has_tolerance, (void)tolerance, (void)has_stop_time, (void)stop_time;
    ((instance *)component)->now.time = start_time;
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2EnterInitializationMode)(void *self) { return (void)self, fmi2OK; }

/* Inputs may hold placeholders until the first step, so only parameters are checked here. */
EXPORT fmi2Status FMI(fmi2ExitInitializationMode)(void *self) {
    return HAS_TIME ? compute(self, AT_THE_START) : fmi2OK;
}

EXPORT fmi2Status FMI(fmi2Terminate)(void *self) { return (void)self, fmi2OK; }

EXPORT fmi2Status FMI(fmi2Reset)(void *self) {
    start(self);
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2DoStep)(void *component, double time, double seconds, int is_final) {
    instance *self = component;
    (void)is_final;
    if (!(seconds >= 0 && isfinite(seconds))) return tell(self, fmi2Error, "a step cannot last %g s", seconds);
    if (seconds == 0) return fmi2OK;
    /* A step that is repeated or skipped would spoil every sum. */
    if (HAS_TIME && self->now.has_stepped && !(fabs(time - self->now.time) <= 1e-3 * seconds)) {
        return tell(self, fmi2Error, "this step starts at %.12g s, but the last one ended at %.12g s. "
                    "To repeat a step, restore a saved state first", time, self->now.time);
    }
    supply_durations(&self->now.q, seconds);
    if (compute(self, IN_A_STEP) != fmi2OK) return fmi2Error;
    keep(&self->now.q);
    self->now.has_stepped = 1;
    self->now.time = time + seconds;
    for (size_t i = 0; i < CHECKS; i++) {
        if (self->now.was_logged[i] || !holds(self, &checks[i])) continue;
        self->now.was_logged[i] = 1;
        report(self, &checks[i], fmi2Warning);
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetReal)(void *component, const unsigned references[], size_t count, double out[]) {
    instance *self = component;
    for (size_t i = 0; i < count; i++) {
        out[i] = self->now.undefined_as;
        if (references[i] == UNDEFINED_AS) continue;
        const variable *v = find(self, references[i], 1);
        if (!v) return fmi2Error;
        double x = read_number(self, v, references[i]);
        if (!isnan(x) || v->role != OUTPUT) out[i] = x;
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SetReal)(void *component, const unsigned references[], size_t count,
                                   const double given[]) {
    instance *self = component;
    for (size_t i = 0; i < count; i++) {
        if (references[i] == UNDEFINED_AS) {
            self->now.undefined_as = given[i];
            continue;
        }
        const variable *v = find(self, references[i], 1);
        if (!v || write_number(self, v, references[i], given[i]) != fmi2OK) return fmi2Error;
    }
    return fmi2OK;
}

/* A condition is 0 or 1, or -1 for none. An enumeration counts from 1, and its last item is none. */
static int first_code(const variable *v) { return v->type == ENUMERATION; }

static int no_code(const variable *v) { return v->type == ENUMERATION ? (int)v->high + 2 : -1; }

EXPORT fmi2Status FMI(fmi2GetInteger)(void *component, const unsigned references[], size_t count, int out[]) {
    instance *self = component;
    for (size_t i = 0; i < count; i++) {
        out[i] = 0;
        if (references[i] == WARNING_COUNT) {
            for (size_t j = 0; j + FIRST_WARNING < END; j++) out[i] += fires(self, &checks[j]);
            continue;
        }
        const variable *v = find(self, references[i], 0);
        if (!v) return fmi2Error;
        double x = read_number(self, v, references[i]);
        out[i] = isnan(x) ? no_code(v) : (int)x + first_code(v);
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SetInteger)(void *component, const unsigned references[], size_t count,
                                      const int given[]) {
    instance *self = component;
    for (size_t i = 0; i < count; i++) {
        const variable *v = find(self, references[i], 0);
        if (!v) return fmi2Error;
        double x = given[i] == no_code(v) ? NAN : (double)given[i] - first_code(v);
        if (x < 0 || x > v->high) {
            return tell(self, fmi2Error, "%s: %d is not one of its choices (%s)", v->id, given[i], v->range);
        }
        if (write_number(self, v, references[i], x) != fmi2OK) return fmi2Error;
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetBoolean)(void *self, const unsigned references[], size_t count, int out[]) {
    for (size_t i = 0; i < count; i++) {
        if (references[i] < FIRST_WARNING || references[i] >= END) {
            return tell(self, fmi2Error, "no Boolean has the value reference %u", references[i]);
        }
        out[i] = fires(self, checks + (references[i] - FIRST_WARNING));
    }
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SetBoolean)(void *self, const unsigned references[], size_t count, const int given[]) {
    (void)references, (void)given;
    return count ? tell(self, fmi2Error, "this unit has no Boolean input") : fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetString)(void *self, const unsigned references[], size_t count, const char *out[]) {
    (void)references, (void)out;
    return count ? tell(self, fmi2Error, "this unit has no String") : fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SetString)(void *self, const unsigned references[], size_t count,
                                     const char *const given[]) {
    (void)references, (void)given;
    return count ? tell(self, fmi2Error, "this unit has no String") : fmi2OK;
}

static fmi2Status save(instance *self, const void *from, void **saved) {
    if (!*saved && !(*saved = malloc(sizeof(state)))) return tell(self, fmi2Error, "there is not enough memory");
    memcpy(*saved, from, sizeof(state));
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetFMUstate)(void *self, void **saved) {
    return save(self, &((instance *)self)->now, saved);
}

EXPORT fmi2Status FMI(fmi2SetFMUstate)(void *self, void *saved) {
    if (!saved) return tell(self, fmi2Error, "there is no saved state");
    memcpy(&((instance *)self)->now, saved, sizeof(state));
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2FreeFMUstate)(void *self, void **saved) {
    (void)self;
    if (saved) free(*saved), *saved = NULL;
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SerializedFMUstateSize)(void *self, void *saved, size_t *size) {
    (void)self, (void)saved;
    *size = sizeof(state);
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2SerializeFMUstate)(void *self, void *saved, char bytes[], size_t size) {
    if (!saved || size < sizeof(state)) return tell(self, fmi2Error, "there is no state, or no room for it");
    memcpy(bytes, saved, sizeof(state));
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2DeSerializeFMUstate)(void *self, const char bytes[], size_t size, void **saved) {
    if (size != sizeof(state) || memcmp(bytes, GUID, sizeof GUID)) {
        return tell(self, fmi2Error, "these bytes are no state of this unit");
    }
    /* The standard does not promise that the caller has cleared it. */
    *saved = NULL;
    return save(self, bytes, saved);
}

EXPORT fmi2Status FMI(fmi2GetDirectionalDerivative)(void *self, const unsigned unknowns[], size_t unknown_count,
                                                    const unsigned knowns[], size_t known_count,
                                                    const double seeds[], double out[]) {
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seeds, (void)out;
    return tell(self, fmi2Error, "this unit gives no derivatives");
}

EXPORT fmi2Status FMI(fmi2SetRealInputDerivatives)(void *self, const unsigned references[], size_t count,
                                                   const int orders[], const double given[]) {
    (void)references, (void)orders, (void)given;
    return count ? tell(self, fmi2Error, "this unit holds its inputs constant during a step") : fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetRealOutputDerivatives)(void *self, const unsigned references[], size_t count,
                                                    const int orders[], double out[]) {
    (void)references, (void)orders, (void)out;
    return count ? tell(self, fmi2Error, "this unit gives no derivatives") : fmi2OK;
}

EXPORT fmi2Status FMI(fmi2CancelStep)(void *self) {
    return tell(self, fmi2Error, "a step of this unit is never pending");
}

/* fmi2Discard is the answer to a question that the unit cannot answer. */
EXPORT fmi2Status FMI(fmi2GetStatus)(void *self, int kind, fmi2Status *out) {
    return (void)self, (void)kind, (void)out, fmi2Discard;
}

EXPORT fmi2Status FMI(fmi2GetRealStatus)(void *self, int kind, double *out) {
    if (kind != LAST_SUCCESSFUL_TIME) return fmi2Discard;
    *out = ((instance *)self)->now.time;
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetIntegerStatus)(void *self, int kind, int *out) {
    return (void)self, (void)kind, (void)out, fmi2Discard;
}

EXPORT fmi2Status FMI(fmi2GetBooleanStatus)(void *self, int kind, int *out) {
    (void)self;
    if (kind != TERMINATED) return fmi2Discard;
    *out = 0;
    return fmi2OK;
}

EXPORT fmi2Status FMI(fmi2GetStringStatus)(void *self, int kind, const char **out) {
    return (void)self, (void)kind, (void)out, fmi2Discard;
}
