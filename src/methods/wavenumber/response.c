#include "methods/wavenumber/response.h"

#include "methods/wavenumber/kernels/table.h"
#include "methods/wavenumber/plate.h"
#include "physics/reading.h"

#include <string.h>

/* The kernels are summed while they are still in the cache. */
static int chunk_of(const aw_scheme *scheme)
{
    static const double cache_bytes = 2e5, most = 64;
    return (int)fmax(
        fmin(fmin(cache_bytes / sizeof(aw_panel_values) / scheme->ground.list.kernels, most),
             scheme->quadrature->bands.items->rule.count),
        1);
}

double aw_responder_bytes(const aw_scheme *scheme)
{
    const aw_ground *ground = &scheme->ground;
    return (double)ground->work_bytes +
           (double)sizeof(aw_panel_values) * chunk_of(scheme) * ground->list.kernels +
           (double)sizeof(double complex) * ground->list.integrals.count;
}

aw_status aw_responders_create(aw_pool *pool, const aw_scheme *scheme, const aw_columns *columns,
                               int count, aw_responder **out, aw_error *error)
{
    const aw_ground *ground = &scheme->ground;
    const aw_model *model = ground->model;
    aw_quantity_sum *sums = NULL;
    AW_NEW(pool, sums, columns->count);
    for (int c = 0; c < columns->count; c++) {
        double azimuth = model->stations.items[columns->items[c].station].azimuth;
        sums[c] = aw_quantity_turned(columns->items[c].quantity, ground->kind->turned ? azimuth : 0,
                                     azimuth);
    }
    AW_NEW(pool, *out, count);
    for (aw_responder *r = *out; r < *out + count; r++) {
        char *bytes = NULL;
        AW_NEW(pool, bytes, ground->work_bytes);
        *r = (aw_responder){scheme, columns, sums, bytes, .chunk = chunk_of(scheme)};
        AW_NEW(pool, r->factors, model->materials.count);
        AW_NEW(pool, r->values, (size_t)r->chunk * ground->list.kernels);
        AW_NEW(pool, r->integrals, ground->list.integrals.count);
        AW_NEW(pool, r->scales, model->loads.count);
        AW_NEW(pool, r->fields, model->stations.count);
    }
    return AW_OK;
}

static void integrate(const aw_responder *r, int index)
{
    const aw_ground *ground = &r->scheme->ground;
    const aw_band *band = &r->scheme->quadrature->bands.items[index];
    const aw_rule *rule = &band->rule;
    memset(r->integrals, 0, (size_t)ground->list.integrals.count * sizeof *r->integrals);
    for (int first = 0; first < rule->count; first += r->chunk) {
        int end = first + r->chunk < rule->count ? first + r->chunk : rule->count;
        for (int p = first; p < end; p++)
            ground->kind->evaluate(ground, &rule->panels[p],
                                   r->scheme->extents[index] + (size_t)p * ground->extent_size,
                                   r->ground, r->values + p - first, r->chunk);
        for (int i = 0; i < ground->list.integrals.count; i++) {
            const aw_integral own = ground->list.integrals.items[i];
            int last = rule->lengths[own.oscillation] < end ? rule->lengths[own.oscillation] : end;
            if (last > first)
                r->integrals[i] += ground->kernels->weighted_sum(
                    band->weights[own.oscillation] + first,
                    r->values + (size_t)own.kernel * r->chunk, last - first);
        }
    }
}

static void find_scales(const aw_responder *r, int frequency, double complex s)
{
    const aw_ground *ground = &r->scheme->ground;
    for (int i = 0; i < ground->model->loads.count; i++) {
        const aw_load *load = &ground->model->loads.items[i];
        int material = ground->load_materials[i];
        const aw_moduli m = aw_moduli_at(&ground->model->materials.items[material].medium, load->z,
                                         r->factors[material]);
        double complex signal = r->scheme->quadrature->signals[i][frequency], *out = r->scales[i];
        out[AW_TIMES_ONE] = signal;
        out[AW_TIMES_I] = I * signal;
        out[AW_TIMES_S2] = signal * s * s;
        if (aw_load_kind_of(load).in_fluid) {
            out[AW_OVER_INERTIA] = signal * aw_reciprocal(m.density * s * s);
        } else {
            out[AW_OVER_C44] = signal * aw_reciprocal(m.c44);
            out[AW_OVER_C33] = signal * aw_reciprocal(m.c33);
            out[AW_C13_OVER_C33] = out[AW_OVER_C33] * m.c13;
        }
    }
}

/* The plate's mass takes a part of the force. */
static void share_out_plate(const aw_responder *r, double complex s, double complex *stiffnesses)
{
    const aw_ground *ground = &r->scheme->ground;
    double complex *shares = *r->scales + AW_PLATE_TERM;
    aw_plate_solve(ground, r->integrals, stiffnesses, shares);
    double complex passed = r->scales[0][AW_TIMES_ONE] * *stiffnesses /
                            (*stiffnesses + aw_or(ground->model->loads.items->mass, 0) * s * s);
    for (int i = 0; i < ground->plate->count; i++)
        shares[i] *= passed;
}

static void find_tensors(const aw_responder *r, int station,
                         double complex out[AW_SOLVED_QUANTITIES])
{
    const aw_ground *ground = &r->scheme->ground;
    int material = ground->station_materials[station];
    const aw_medium *medium = &ground->model->materials.items[material].medium;
    const aw_moduli m =
        aw_moduli_at(medium, ground->model->stations.items[station].at.z, r->factors[material]);
    double complex *strain = r->fields[station] + AW_FIELD_TENSOR;
    if (medium->fluid) {
        for (int i = 0; i < AW_TENSOR; i++)
            out[aw_stress_quantities[i]] = i < AW_RZ ? strain[AW_ZZ] : 0;
        out[AW_P] = -strain[AW_ZZ];
        return;
    }
    if (ground->kind->tractions) {
        strain[AW_ZZ] =
            (strain[AW_ZZ] - m.c13 * (strain[AW_RR] + strain[AW_TT])) * aw_reciprocal(m.c33);
        strain[AW_RZ] *= aw_reciprocal(m.c44);
        strain[AW_TZ] *= aw_reciprocal(m.c44);
    }
    aw_moduli_read(&m, strain, out);
}

static void find_quantities(const aw_responder *r, int station, double complex s,
                            double complex out[AW_SOLVED_QUANTITIES])
{
    const double complex *field = r->fields[station], rates[] = {1, s, s * s};
    for (int k = 0; k < 3; k++) {
        out[AW_UR + 2 * k] = rates[k] * field[AW_RADIAL];
        out[AW_UZ + 2 * k] = rates[k] * field[AW_VERTICAL];
        out[AW_UT + k] = rates[k] * field[AW_HOOP];
    }
    if (aw_needs_gradient(r->scheme->ground.needs[station]))
        find_tensors(r, station, out);
}

void aw_respond(const aw_responder *r, int band, int frequency, double complex *out)
{
    const aw_ground *ground = &r->scheme->ground;
    double complex s = aw_window_s(&r->scheme->window, frequency),
                   solved[AW_SOLVED_QUANTITIES] = {0};
    aw_ground_factors(ground, s, r->factors);
    ground->kind->tune(ground, s, r->factors, r->ground);
    integrate(r, band);
    find_scales(r, frequency, s);
    if (ground->plate)
        share_out_plate(r, s, out + r->columns->count);
    memset(r->fields, 0, (size_t)ground->model->stations.count * sizeof *r->fields);
    for (int i = 0; i < ground->list.summands.count; i++) {
        const aw_summand *own = &ground->list.summands.items[i];
        r->fields[own->station][own->component] +=
            own->factor * r->scales[own->load][own->scale] * r->integrals[own->integral];
    }
    for (int c = 0; c < r->columns->count; c++) {
        const aw_column *column = &r->columns->items[c];
        if (!c || column[-1].station != column->station)
            find_quantities(r, column->station, s, solved);
        out[c] = 0;
        for (int i = 0; i < AW_SUMMANDS; i++)
            out[c] += r->sums[c].factor[i] * solved[r->sums[c].solved[i]];
    }
}
