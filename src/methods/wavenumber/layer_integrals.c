/* A load is a sum of terms, each of which has a pattern Y = J_m(kr)·(A cos mθ + B sin mθ). The
 * ground answers with u_z = W·Y and the horizontal displacement −U·∇Y/k or, in shear, ẑ × V·∇Y/k.
 * In plane strain the pattern is cos kx or sin kx. */
#include "methods/wavenumber/layer_integrals.h"

#include "methods/wavenumber/plate.h"

#include <stdlib.h>

typedef struct {
    bool shear;
    int input, order, power, scale, spread;
    double complex size; /* A − iB */
} term;

enum { MOST_TERMS = AW_MOST_PLATE_TERMS };

/* One term, as one station sees it. */
typedef struct {
    aw_pool *pool;
    aw_ground *ground;
    aw_summand summand;
    aw_oscillation oscillation;
    int kernel; /* of the station's U */
} pairing;

static const aw_view *view_of(const aw_model *model, int station, int load)
{
    return aw_station_view(model, station) + (model->axes > 1 ? load : 0);
}

double aw_layers_least_decay(const aw_model *model)
{
    double least = 1;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_material *own = &model->materials.items[m];
        if (!own->unused && aw_given(own->c11))
            least = fmin(least, aw_speeds_of(&own->medium, (aw_factors){1, 1}).decay);
    }
    return least;
}

aw_status aw_layer_clearances(aw_pool *pool, const aw_ground *ground, aw_demands demands,
                              double **out, double *nearest, aw_error *error)
{
    const aw_model *model = ground->model;
    double decay = aw_layers_least_decay(model), span = aw_ground_span(ground);
    int loads = model->loads.count;
    AW_NEW(pool, *out, (size_t)model->stations.count * loads);
    for (int i = 0; i < model->stations.count * loads; i++) {
        const aw_load *load = &model->loads.items[i % loads];
        const aw_view *view = view_of(model, i / loads, i % loads);
        double across = fabs(fabs(view->at.r - load->centre) - aw_or(load->radius, 0));
        double apart = fmax(across, decay * fabs(view->at.z - load->z));
        if (aw_load_is_disk(load))
            AW_TRY(aw_ground_clearance(ground, i / loads, apart, load->radius, demands, &apart,
                                       error));
        else if (view->on_point == load || apart == 0) /* where the answer is infinite */
            apart = 0.01 * span;
        (*out)[i] = apart;
        *nearest = fmin(*nearest, apart);
    }
    return AW_OK;
}

/* A moment is a jump of the displacement, and a horizontal force that is the gradient of a point's.
 * Horizontal vectors are x + iy, and the deviatoric moment is (xx − yy)/2 + i·xy. */
static int list_terms(const aw_model *model, const aw_load *load, term out[MOST_TERMS])
{
    bool plane = aw_is_plane(model), disk = aw_load_is_disk(load);
    double a = load->radius;
    const aw_strength s = aw_load_strength(load, plane ? 2 * a : M_PI * a * a);
    int spread = disk                          ? (plane ? AW_OVER_STRIP : AW_UNIFORM)
                 : load->centre != 0 && !plane ? AW_ON_RING
                                               : AW_CONCENTRATED;
    int poles = load->order > 0 ? load->order : 0;
    double complex force = s.force[0] - I * s.force[1], slip = s.moment[0][2] - I * s.moment[1][2],
                   deviator = (s.moment[0][0] - s.moment[1][1]) / 2 - I * s.moment[0][1];
    const term all[] = {
        {false, AW_FORCE_W, 0, 0, AW_TIMES_ONE, spread, s.force[2]},
        {false, AW_FORCE_U, 1, 0, AW_TIMES_ONE, spread, -force},
        {true, AW_FORCE_U, 1, 0, AW_TIMES_ONE, spread, plane ? 0 : I * force},
        {true, AW_FORCE_U, 0, 1, AW_TIMES_ONE, AW_TWISTING, -s.torque / 2},
        {false, AW_JUMP_W, 0, 0, AW_OVER_C33, spread, s.moment[2][2]},
        {false, AW_JUMP_U, 1, 0, AW_OVER_C44, spread, -slip},
        {true, AW_JUMP_U, 1, 0, AW_OVER_C44, spread, I * slip},
        {false, AW_FORCE_U, 0, 1, AW_TIMES_ONE, spread, (s.moment[0][0] + s.moment[1][1]) / 2},
        {false, AW_FORCE_U, 0, 1, AW_C13_OVER_C33, spread, -s.moment[2][2]},
        {false, AW_FORCE_U, 2, 1, AW_TIMES_ONE, spread, -deviator},
        {true, AW_FORCE_U, 2, 1, AW_TIMES_ONE, spread, I * deviator},
        {false, AW_JUMP_W, poles, 0, AW_OVER_INERTIA, spread,
         s.sound != 0 ? 4 * M_PI * s.sound * cexp(-I * poles * aw_or(load->direction, 0)) : 0}};
    int count = 0;
    for (int k = 0; k < AW_COUNT(all); k++) {
        bool wanted = plane || !model->orders.count;
        for (int i = 0; i < model->orders.count; i++)
            wanted = wanted || model->orders.items[i] == all[k].order;
        if (all[k].size != 0 && wanted) {
            out[count] = all[k];
            out[count++].size /= plane ? M_PI : 2 * M_PI;
        }
    }
    return count;
}

/* Adds factor·∫ output·k^power·J_order. Only rounding is below `noise`. */
static aw_status add(const pairing *p, int component, int output, int order, int power,
                     double factor, double noise, aw_error *error)
{
    if (!(p->ground->needs[p->summand.station] >> component & 1) || fabs(factor) <= noise)
        return AW_OK;
    aw_oscillation oscillation = p->oscillation;
    aw_summand summand = p->summand;
    oscillation.order = abs(order);
    oscillation.power += power;
    summand.component = component;
    summand.factor = order < 0 && order % 2 ? -factor : factor;
    return aw_integrals_add(p->pool, &p->ground->list, p->kernel + output, &oscillation, summand,
                            error);
}

#define ADD(...) AW_TRY(add(p, __VA_ARGS__, noise, error))
#define TENSOR(component) (AW_FIELD_TENSOR + (component))

/* With ∂ = ∂x + i∂y, the displacement ux + i·uy is (−U + iV)·∂Y/k, and exx − eyy + 2i·exy is its ∂.
 * Each ∂ turns J_m·e^(imθ) into −k·J_(m+1)·e^(i(m+1)θ). */
static aw_status add_about_axis(const pairing *p, const term *t, double azimuth, aw_error *error)
{
    int m = t->order;
    double complex turn = cos(azimuth) + I * sin(azimuth), way = t->shear ? I : -1,
                   pattern = m ? t->size * cexp(I * m * azimuth) : t->size;
    double noise = 1e-14 * cabs(t->size), y = creal(pattern);
    for (int side = -1; side <= 1; side += 2) {
        double complex own = way / 2 * (side > 0 ? pattern : conj(pattern));
        double complex first = -side * own * turn, second = own * turn * turn;
        ADD(AW_RADIAL, AW_OUT_U, m + side, 0, creal(first));
        ADD(AW_HOOP, AW_OUT_U, m + side, 0, cimag(first));
        ADD(TENSOR(AW_RZ), AW_OUT_T, m + side, 0, creal(first));
        ADD(TENSOR(AW_TZ), AW_OUT_T, m + side, 0, cimag(first));
        ADD(TENSOR(AW_RR), AW_OUT_U, m + 2 * side, 1, creal(second) / 2);
        ADD(TENSOR(AW_TT), AW_OUT_U, m + 2 * side, 1, -creal(second) / 2);
        ADD(TENSOR(AW_RT), AW_OUT_U, m + 2 * side, 1, cimag(second));
    }
    if (t->shear)
        return AW_OK;
    ADD(AW_VERTICAL, AW_OUT_W, m, 0, y);
    ADD(TENSOR(AW_ZZ), AW_OUT_S, m, 0, y);
    ADD(TENSOR(AW_RR), AW_OUT_U, m, 1, y / 2);
    ADD(TENSOR(AW_TT), AW_OUT_U, m, 1, y / 2);
    return AW_OK;
}

static aw_status add_in_plane(const pairing *p, const term *t, aw_error *error)
{
    int m = t->order;
    double noise = 0, y = creal(t->size), slope = m ? -y : y;
    ADD(AW_RADIAL, AW_OUT_U, !m, 0, slope);
    ADD(TENSOR(AW_RZ), AW_OUT_T, !m, 0, slope);
    ADD(AW_VERTICAL, AW_OUT_W, m, 0, y);
    ADD(TENSOR(AW_ZZ), AW_OUT_S, m, 0, y);
    ADD(TENSOR(AW_RR), AW_OUT_U, m, 1, y);
    return AW_OK;
}

static aw_status add_term(pairing *p, const term *t, double clearance, aw_error *error)
{
    const aw_model *model = p->ground->model;
    aw_layers *layers = p->ground->own;
    const aw_load *load = &model->loads.items[p->summand.load];
    const aw_view *view = view_of(model, p->summand.station, p->summand.load);
    p->kernel = aw_layers_kernel(layers, model->loads.count, p->summand.load, p->summand.station,
                                 t->shear, t->input, &p->ground->list.kernels);
    p->summand.scale = t->scale;
    p->oscillation = (aw_oscillation){
        .offset = view->at.r,
        .radius = t->spread == AW_ON_RING ? load->centre : aw_or(load->radius, 0),
        .clearance = clearance,
        .power = t->power,
        .spread = t->spread,
        .spread_order = t->spread == AW_ON_RING       ? t->order
                        : t->spread == AW_UNDER_PLATE ? 2 * (t->scale - AW_PLATE_TERM)
                                                      : 0};
    if (aw_is_axisymmetric(model))
        return add_about_axis(p, t, view->azimuth, error);
    p->oscillation.offset = view->at.r - load->centre;
    AW_TRY(add_in_plane(p, t, error));
    p->oscillation.offset = view->at.r + load->centre;
    p->oscillation.clearance = fmax(clearance, p->oscillation.offset);
    bool has_twin = load->centre != 0 && !aw_given(model->domain.left);
    return has_twin ? add_in_plane(p, t, error) : AW_OK;
}

aw_status aw_layer_integrals(aw_pool *pool, aw_ground *ground, const double *clearances,
                             aw_error *error)
{
    const aw_model *model = ground->model;
    ground->list.along_line = aw_is_plane(model);
    for (int load = 0; load < model->loads.count; load++) {
        term terms[MOST_TERMS];
        int count = list_terms(model, &model->loads.items[load], terms);
        if (ground->plate && count)
            for (count = 0; count < ground->plate->count; count++)
                terms[count] = (term){false,          AW_FORCE_W, 0, 0, AW_PLATE_TERM + count,
                                      AW_UNDER_PLATE, terms->size};
        for (int station = 0; station < model->stations.count; station++) {
            pairing p = {pool, ground, {.load = load, .station = station}};
            for (int k = 0; k < count; k++)
                AW_TRY(add_term(&p, &terms[k], clearances[station * model->loads.count + load],
                                error));
        }
    }
    return AW_OK;
}
