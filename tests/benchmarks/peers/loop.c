/* Times exported_evaluate on the cases of a file, which has five doubles for each. */
#include "exported.h"

#include <stdio.h>
#include <time.h>

enum { MOST_CASES = 1000000 };
static exported_inputs cases[MOST_CASES];
static exported_results results[MOST_CASES];

static double rate_all(int count) {
    clock_t start = clock();
    for (int n = 0; n < count; n++) exported_evaluate(&cases[n], &results[n]);
    return (double)(clock() - start) / CLOCKS_PER_SEC / count;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return 2;
    int count = 0;
    for (double row[5]; count < MOST_CASES && fread(row, sizeof row, 1, file); count++) {
        cases[count].GTY = row[0];
        cases[count].climate = (int)row[1];
        cases[count].load_profile = (int)row[2];
        cases[count].tank_class = (int)row[3];
        cases[count].eta_wh = row[4];
    }
    fclose(file);

    rate_all(count);
    for (int n = 0; n < count; n++) printf("%c%.17g", n ? ',' : '[', results[n].eta_wh_pack);
    puts("]");
    for (fflush(stdout); getchar() == '\n'; fflush(stdout)) printf("%g\n", rate_all(count));
    return 0;
}
