/* Simulates unit.dll on Windows, with no C runtime. It writes the outputs of each step and each
   logged message to standard output. script.h has GUID, the references, and the rows of inputs. */

#include "script.h"

#define COUNT(array) (sizeof array / sizeof *array)
typedef unsigned long long size;

void *LoadLibraryA(const char *), *GetProcAddress(void *, const char *), *GetStdHandle(int);
int WriteFile(void *, const void *, unsigned, unsigned *, void *), lstrlenA(const char *);
void ExitProcess(unsigned);

static void put(const void *bytes, unsigned count) {
    WriteFile(GetStdHandle(-11), bytes, count, &count, 0);
}

static void logger(void *environment, const char *name, int status, const char *category, const char *text) {
    put(text, lstrlenA(text));
    put("\n", 1);
}

static void *callbacks[5] = {logger};
static double results[COUNT(rows)][COUNT(outputs)];

void start(void) {
    void *library = LoadLibraryA("unit.dll");
    if (!library) ExitProcess(2);
    void *(*instantiate)(const char *, int, const char *, const char *, void *, int, int) =
        GetProcAddress(library, "fmi2Instantiate");
    int (*set)(void *, const unsigned *, size, const double *) = GetProcAddress(library, "fmi2SetReal");
    int (*get)(void *, const unsigned *, size, double *) = GetProcAddress(library, "fmi2GetReal");
    int (*step)(void *, double, double, int) = GetProcAddress(library, "fmi2DoStep");
    void *unit = instantiate("test", 1, GUID, "", callbacks, 0, 0);
    if (!unit) ExitProcess(3);
    for (size i = 0; i < COUNT(rows); i++) {
        set(unit, inputs, COUNT(inputs), rows[i]);
        step(unit, 3600.0 * i, 3600, 1);
        get(unit, outputs, COUNT(outputs), results[i]);
    }
    put("\0", 1);
    put(results, sizeof results);
    ExitProcess(0);
}
