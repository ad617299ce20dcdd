#include "plan/reflection.h"

#include "physics/moduli.h"
#include "physics/stretch.h"

aw_incident_waves aw_incident_waves_make(const aw_planner *planner, aw_exposure e)
{
    const aw_spectrum *spectrum = &planner->spectrum;
    aw_incident_waves incident = {.basis = (planner->model->chosen.leapfrog ? aw_basis_lobatto
                                            : aw_model_reduces_pml(planner->model)
                                                ? aw_basis_reduced
                                                : aw_basis_make)(planner->model->mesh.order),
                                  .negligible = pow(aw_plan_goal(planner, AW_CAUSE_EDGE, 0.02), 2)};
    double grazing = e.along / hypot(e.along, e.gap);
    for (double top = planner->band; top > spectrum->omega[0] && incident.count < AW_OCTAVES;
         top /= 2) {
        /* Near fields follow the signal, and far fields the response. */
        double power = 0, moment = 0;
        for (int b = 0; b < AW_BINS; b++)
            if (spectrum->omega[b] <= top && spectrum->omega[b] > top / 2) {
                double boost = e.tube ? fmax(pow(planner->centre / spectrum->omega[b], 3), 1) : 1;
                double own = fmax(fmin(boost * spectrum->signal[b], 0.05),
                                  fmax(spectrum->signal[b], spectrum->response[b]));
                power += own;
                moment += own * spectrum->omega[b];
            }
        if (power < incident.negligible)
            continue;
        /* The real part leaves out what would come back only after the run. */
        double omega =
            planner->model->chosen.leapfrog ? sqrt(top * moment / power) : moment / power;
        double complex s = incident.s[incident.count] =
            1 / planner->model->time.duration + I * omega;
        const struct {
            double speed, along;
        } kinds[AW_WAVE_KINDS] = {{e.slow, 0},
                                  {e.fast, grazing * omega / e.fast},
                                  {e.fast, omega / e.slow},
                                  {e.slow, 1.1 * omega / e.slow},
                                  {e.slow, grazing * omega / e.slow},
                                  {e.slow, 0.5 / e.gap},
                                  {e.fast, 2 / e.gap}};
        for (int k = 0; k < AW_WAVE_KINDS; k++) {
            double complex decay =
                csqrt(s * s / pow(kinds[k].speed, 2) + pow(fmax(kinds[k].along, e.cutoff), 2));
            incident.waves[k][incident.count].decay = decay;
            incident.waves[k][incident.count].weight = power * exp(-2 * creal(decay) * e.gap);
        }
        incident.count++;
    }
    return incident;
}

/* C's own division guards against overflow, at several times the cost. */
/* Eliminates an element of  -(u'/ε)' + decay² ε u = 0  from its outer end, which sees
 * `impedance` or is fixed, and returns the impedance at its inner end. */
static double complex through_element(const aw_basis *basis, const aw_filter *stretch, double size,
                                      double complex s, double complex decay, bool fixed,
                                      double complex impedance)
{
    int n = basis->n;
    double complex matrix[AW_LINE][AW_LINE] = {{0}};
    for (int q = 0; q < n; q++) {
        double complex length =
            size / 2 * (stretch[q].gain + stretch[q].weight * aw_reciprocal(stretch[q].pole + s));
        double complex stiffness = basis->weights[q] * aw_reciprocal(length),
                       mass = basis->weights[q] * length * decay * decay;
        const double *value = &basis->at_points.value[q * n],
                     *slope = &basis->at_points.slope[q * n];
        for (int i = 0; i < n; i++)
            for (int j = 0; j <= i; j++)
                matrix[i][j] += stiffness * (slope[i] * slope[j]) + mass * (value[i] * value[j]);
    }
    matrix[n - 1][n - 1] += impedance;
    for (int k = n - 1 - fixed; k > 0; k--) {
        double complex over = aw_reciprocal(matrix[k][k]);
        for (int i = 0; i < k; i++) {
            double complex times = matrix[k][i] * over;
            for (int j = 0; j <= i; j++)
                matrix[i][j] -= times * matrix[k][j];
        }
    }
    return matrix[0][0];
}

double aw_reflection(const aw_incident_waves *incident, const aw_pml_profile *profile,
                     double enough)
{
    enum { MOST = 100 }; /* more elements than this only reflect less */
    aw_filter stretch[MOST][AW_LINE] = {{{0}}};
    aw_absorber absorber = {.profile = {[AW_SIDE] = *profile}};
    int count = profile->elements < MOST ? profile->elements : MOST;
    double size = profile->thickness / count, worst = 0;
    for (int e = 0; e < count; e++)
        for (int q = 0; q < incident->basis.n; q++)
            stretch[e][q] = aw_stretch_at(&absorber, 1U << AW_SIDE,
                                          size * (e + (1 + incident->basis.points[q]) / 2), 0)
                                .r;
    for (int k = 0; k < AW_WAVE_KINDS && worst <= enough * enough; k++) {
        double sum = 0;
        for (int i = 0; i < incident->count && sum <= enough * enough; i++) {
            double complex decay = incident->waves[k][i].decay, impedance = 0;
            if (incident->waves[k][i].weight < incident->negligible)
                continue;
            for (int e = count - 1; e >= 0; e--)
                impedance = through_element(&incident->basis, stretch[e], size, incident->s[i],
                                            decay, e == count - 1, impedance);
            sum += incident->waves[k][i].weight *
                   pow(cabs((impedance - decay) / (impedance + decay)), 2);
        }
        worst = fmax(worst, sum);
    }
    return sqrt(worst);
}
