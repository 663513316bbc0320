/* tsm.eta_wh_pack by hand, with the interface and the checks of the exported code. */
#include "exported.h"

#include <float.h>
#include <math.h>

static const double A[] = {-0.22, -0.52, 1.17}, B[] = {1.93, 1.94, 0.59};
static const double C[] = {0.55, 0.60, 0.83}, D[] = {0.36, 0.28, 0.50};
static const double Q_REF[] = {5.845, 11.655, 19.07, 24.53, 46.76, 93.52};
static const double F_PROFILE[] = {0, 0.92, 1.38, 1.64, 2.43, 3.56};
static const double F_TANK[] = {1.20, 1.15, 1.10, 1.05, 1.00};

static exported_status fail(exported_results *out, exported_status status, const char *message) {
    out->message = message;
    out->eta_wh_pack = NAN;
    return status;
}

exported_status exported_evaluate(const exported_inputs *in, exported_results *out) {
    int climate = in->climate, profile = in->load_profile, tank = in->tank_class;
    if (climate < -1 || climate > 2 || profile < -1 || profile > 5 || tank < -1 || tank > 4)
        return fail(out, EXPORTED_REFUSED, "a choice is unknown");
    if (in->GTY < 0 || in->GTY > DBL_MAX || in->eta_wh < 0.1 || in->eta_wh > 6)
        return fail(out, EXPORTED_REFUSED, "a number is out of range");
    if (climate < 0 || profile < 0 || tank < 0 || isnan(in->GTY) || isnan(in->eta_wh))
        return fail(out, EXPORTED_MISSING, "an input is missing");

    double a = A[climate], b = B[climate] + D[climate] * F_PROFILE[profile];
    double x = in->GTY / (0.6 * 366 * (Q_REF[profile] + 1.09));
    if (a < 0) {
        double vertex = -b / (2 * a);
        x = x < vertex ? x : vertex;
    }
    double factor = (a * x + b) * x + C[climate];
    factor = factor > 1 ? factor : 1;
    factor = factor < 4.5 ? factor : 4.5;
    out->message = NULL;
    out->eta_wh_pack = factor * F_TANK[tank] * in->eta_wh;
    return EXPORTED_OK;
}
