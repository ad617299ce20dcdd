/* A load at z₀ is (1/π)∫cos k(z − z₀) dk. Its parts that work on the even components drive the
 * field of radial.h. The others drive the same field, a quarter of a wavelength on. */
#include "methods/wavenumber/ring_integrals.h"

#include "element/basis.h"
#include "physics/action.h"

#include <string.h>

/* The least rate at which a static field decays along r, over its wavenumber. */
static double least_decay(const aw_model *model)
{
    double least = 1;
    for (const aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++)
        if (!m->unused && aw_given(m->c11)) {
            aw_medium turned = m->medium;
            turned.c11 = m->medium.c33;
            turned.c33 = m->medium.c11;
            turned.c66 = m->medium.c44 * m->medium.c44 / m->medium.c66;
            least = fmin(least, aw_speeds_of(&turned, (aw_factors){1, 1}).decay);
        }
    return least;
}

/* Whether a station lies on a disk, where the stress jumps from above to below. */
static bool is_on_disk(const aw_load *load, aw_point at)
{
    return aw_load_is_disk(load) && !aw_are_apart(at.z, load->z) &&
           fabs(at.r - load->centre) <= load->radius;
}

aw_status aw_ring_clearances(aw_pool *pool, const aw_ground *ground, aw_demands demands,
                             double **out, double **least, aw_error *error)
{
    const aw_model *model = ground->model;
    double decay = least_decay(model), span = aw_ground_span(ground);
    int loads = model->loads.count;
    AW_NEW(pool, *out, (size_t)model->stations.count * loads);
    AW_NEW(pool, *least, loads);
    for (int i = 0; i < model->stations.count * loads; i++) {
        const aw_load *load = &model->loads.items[i % loads];
        const aw_view *view = aw_station_view(model, i / loads);
        double across = fmax(fabs(view->at.r - load->centre) - aw_or(load->radius, 0), 0);
        double apart = fmax(decay * across, fabs(view->at.z - load->z));
        if (is_on_disk(load, view->at)) /* it is read that far above, and the error goes as that */
            apart = load->radius * fmax(exp(-demands.folds), 1e-7);
        else if (view->on_point == load || apart == 0) /* where the answer is infinite */
            apart = 0.01 * span;
        (*out)[i] = apart;
        (*least)[i % loads] = i < loads ? apart : fmin((*least)[i % loads], apart);
    }
    return AW_OK;
}

/* The element of that material which holds a radius. */
static int element_at(const aw_rings *rings, int zone, double r)
{
    const aw_range span = rings->zones[zone].span;
    int found = 0;
    for (int e = 0; e < rings->elements.count; e++) {
        const aw_range own = rings->elements.items[e].span;
        double middle = (own.low + own.high) / 2;
        if (middle > span.low && middle < span.high && (own.low < r || own.low <= span.low))
            found = e;
    }
    return found;
}

typedef struct {
    aw_pool *pool;
    aw_ground *ground;
    const aw_fourier_mode *mode;
    aw_radial_system *system;
} listing;

/* Adds the work of an action at a radius to a load's even and odd functionals. */
static void add_work(const listing *l, const aw_action *action, double share, int element, double r,
                     aw_functional out[2])
{
    const aw_model *model = l->ground->model;
    const aw_rings *rings = l->ground->own;
    const aw_medium *medium =
        &model->materials.items[rings->elements.items[element].material].medium;
    aw_radial_shape shapes[AW_MOST_SHAPES];
    double sizes[AW_FIELD] = {0};
    int count = aw_radial_shapes(model, rings, &l->system->kinematics, element, r, shapes);
    memcpy(sizes, action->force, sizeof action->force);
    memcpy(sizes + AW_FIELD_TENSOR, action->stress, sizeof action->stress);
    if (medium->fluid)
        sizes[AW_FIELD_TENSOR + AW_ZZ] = -4 * M_PI * action->sound / medium->density;
    for (int c = 0; c < AW_FIELD; c++) {
        bool odd = aw_is_odd_along_z(c);
        for (int k = 0; k < 2 * count; k++)
            out[odd].weights[l->system->blocks[element].first + k / 2][k % 2] +=
                (odd ? -share : share) * sizes[c] * shapes[k / 2].field[c][k % 2];
    }
}

/* A disk beside the axis covers arcs that grow as the root of the distance from its rim, so the
 * points gather at the ends of each piece. */
static void press(const listing *l, const aw_load *load, aw_functional out[2])
{
    const aw_rings *rings = l->ground->own;
    const aw_range span = aw_load_span(load);
    for (int piece = 0; piece < 2 * rings->elements.count; piece++) {
        const aw_radial_element *e = &rings->elements.items[piece / 2];
        double low = fmax(e->span.low, piece % 2 ? fabs(span.low) : span.low),
               high = fmin(e->span.high, piece % 2 ? span.high : fabs(span.low));
        int points = 2 * e->order + 10 + l->mode->order;
        if (high > low && !l->ground->model->materials.items[e->material].medium.fluid)
            for (int q = 0; q < points; q++) {
                double weight = 0, angle = M_PI / 2 * aw_gauss_point(points, q, &weight),
                       r = (low + high) / 2 + (high - low) / 2 * sin(angle);
                const aw_action action = aw_action_of_disk(l->ground->model, load, l->mode, r);
                add_work(l, &action, weight * (high - low) * M_PI / 4 * cos(angle), piece / 2, r,
                         out);
            }
    }
}

/* Drops the zeros at both ends. False if nothing is left. */
static bool trim(aw_functional *f)
{
    while (f->size && f->weights[f->size - 1][0] == 0 && f->weights[f->size - 1][1] == 0)
        f->size--;
    for (; f->size && f->weights[0][0] == 0 && f->weights[0][1] == 0; f->size--) {
        f->weights++;
        f->first++;
    }
    return f->size > 0;
}

/* Sets the places of a load's even and odd parts among the system's; -1 where it has none. */
static aw_status add_load(const listing *l, int index, int places[2], aw_error *error)
{
    const aw_load *load = &l->ground->model->loads.items[index];
    const aw_rings *rings = l->ground->own;
    aw_functional parts[2] = {{0, l->system->unknowns}, {0, l->system->unknowns}};
    for (int odd = 0; odd < 2; odd++)
        AW_NEW(l->pool, parts[odd].weights, l->system->unknowns);
    if (aw_load_is_disk(load)) {
        press(l, load, parts);
    } else {
        const aw_action action = aw_action_of_source(l->ground->model, load, l->mode, false);
        add_work(l, &action, 1, element_at(rings, rings->found[index], load->centre), load->centre,
                 parts);
    }
    for (int odd = 0; odd < 2; odd++) {
        places[odd] = trim(&parts[odd]) ? l->system->loads.count : -1;
        if (places[odd] >= 0)
            AW_APPEND(l->pool, l->system->loads, parts[odd]);
    }
    return AW_OK;
}

/* Sets the places of a station's components among the readings; -1 where it needs none. A station
 * shares them with an earlier one at its radius. */
static aw_status add_station(const listing *l, int index, int (*places)[AW_FIELD], aw_error *error)
{
    const aw_model *model = l->ground->model;
    const aw_rings *rings = l->ground->own;
    const int *zones = rings->found + model->loads.count;
    double r = model->stations.items[index].at.r;
    for (int other = 0; other < index; other++)
        if (model->stations.items[other].at.r == r && zones[other] == zones[index] &&
            l->ground->needs[other] == l->ground->needs[index]) {
            memcpy(places[index], places[other], sizeof *places);
            return AW_OK;
        }
    aw_radial_shape shapes[AW_MOST_SHAPES];
    int element = element_at(rings, zones[index], r),
        count = aw_radial_shapes(model, rings, &l->system->kinematics, element, r, shapes);
    for (int c = 0; c < AW_FIELD; c++) {
        aw_functional reading = {l->system->blocks[element].first, count};
        places[index][c] = -1;
        if (!(l->ground->needs[index] >> c & 1))
            continue;
        AW_NEW(l->pool, reading.weights, count);
        for (int i = 0; i < count; i++)
            memcpy(reading.weights[i], shapes[i].field[c], sizeof *reading.weights);
        if (trim(&reading)) {
            places[index][c] = l->system->readings.count;
            AW_APPEND(l->pool, l->system->readings, reading);
        }
    }
    return AW_OK;
}

static aw_status add_pair(const listing *l, int load, int station, const int parts[2],
                          const int readings[AW_FIELD], double clearance, aw_error *error)
{
    const aw_model *model = l->ground->model;
    const aw_station *own = &model->stations.items[station];
    const aw_pattern pattern = aw_pattern_at(l->mode, own->azimuth);
    bool fluid = model->materials.items[l->ground->station_materials[station]].medium.fluid;
    double offset = is_on_disk(&model->loads.items[load], own->at)
                        ? clearance
                        : own->at.z - model->loads.items[load].z;
    for (int k = 0; k < 2 * AW_FIELD; k++) {
        int part = k / AW_FIELD, c = k % AW_FIELD;
        if (parts[part] < 0 || readings[c] < 0)
            continue;
        bool odd = aw_is_odd_along_z(c), pressure = fluid && c >= AW_FIELD_TENSOR,
             across = c == AW_HOOP || c >= AW_FIELD_TENSOR + AW_RT;
        double factor =
            ((odd && part) != pressure ? -1 : 1) * (across ? pattern.across : pattern.along) / M_PI;
        AW_TRY(aw_integrals_add(
            l->pool, &l->ground->list,
            l->system->first_kernel + parts[part] * l->system->readings.count + readings[c],
            &(aw_oscillation){.offset = offset, .clearance = clearance, .order = odd != part},
            (aw_summand){0, load, pressure ? AW_TIMES_S2 : AW_TIMES_ONE, station, c, factor},
            error));
    }
    return AW_OK;
}

aw_status aw_ring_integrals(aw_pool *pool, aw_ground *ground, const double *clearances,
                            aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_model *model = ground->model;
    const aw_rings *rings = ground->own;
    int loads = model->loads.count, stations = model->stations.count, modes = model->modes.count;
    int(*parts)[2] = NULL, (*readings)[AW_FIELD] = NULL;
    AW_NEW(&scratch, parts, (size_t)modes * loads);
    AW_NEW(&scratch, readings, (size_t)modes * stations);
    ground->list.along_line = true;
    for (int k = 0; k < modes; k++) {
        const listing l = {pool, ground, &model->modes.items[k], &rings->systems.items[k]};
        for (int i = 0; i < loads; i++)
            AW_TRY(add_load(&l, i, parts[k * loads + i], error));
        for (int i = 0; i < stations; i++)
            AW_TRY(add_station(&l, i, readings + k * stations, error));
        l.system->first_kernel = ground->list.kernels;
        ground->list.kernels += l.system->loads.count * l.system->readings.count;
    }
    for (int pair = 0; pair < stations * loads; pair++)
        for (int k = 0; k < modes; k++)
            AW_TRY(
                add_pair(&(listing){pool, ground, &model->modes.items[k], &rings->systems.items[k]},
                         pair % loads, pair / loads, parts[k * loads + pair % loads],
                         readings[k * stations + pair / loads], clearances[pair], error));
    return AW_OK;
}
