#include "methods/wavenumber/moving.h"

#include "methods/wavenumber/kernels/table.h"
#include "methods/wavenumber/layer_integrals.h"
#include "methods/wavenumber/layers.h"

#include <string.h>

static aw_status locate(aw_pool *pool, aw_ground *ground, aw_error *error)
{
    const aw_model *model = ground->model;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->materials.items[model->domain.layers.items[i].index].medium.fluid)
            return AW_REFUSE_AT(model, AW_KEY("domain.layers.%d", i),
                                "under a steady load a fluid gives way until its weight holds it, "
                                "which is left out; remove it, or use analysis: transient");
    return aw_layered_ground.locate(pool, ground, error);
}

/* How far the loads are from their given places in a row. */
static double travel(const aw_model *model, int row)
{
    return aw_or(model->speed * (aw_model_row(model, row) - model->time.duration / 2), 0);
}

/* From a station to a load's rim, at its least while the load travels over that range. */
static double distance(const aw_model *model, int station, const aw_load *load, aw_range way)
{
    double at[3];
    aw_station_place(&model->stations.items[station], at);
    double x = at[0] - aw_or(load->x, 0), y = at[1] - aw_or(load->y, 0),
           least = hypot(x - fmax(fmin(x, way.high), way.low), y),
           most = hypot(fmax(x - way.low, way.high - x), y);
    return fmax(fmax(least - load->radius, load->radius - most),
                aw_layers_least_decay(model) * fabs(at[2] - load->z));
}

aw_oscillation aw_passage_oscillation(const aw_ground *ground, int station, int row)
{
    const aw_model *model = ground->model;
    double at[3], moved = travel(model, row), apart = INFINITY;
    aw_station_place(&model->stations.items[station], at);
    for (int i = 0; i < model->loads.count; i++)
        apart =
            fmin(apart, distance(model, station, &model->loads.items[i], (aw_range){moved, moved}));
    return (aw_oscillation){
        .offset = at[0] - ground->passage->middle - moved,
        .clearance = fmax(apart, ground->passage->along.oscillations.items[station].clearance)};
}

/* What a force puts into a wave, or a wave into a station's field: factor · i^turns, and the rest
 * as in aw_moving_kernel. */
typedef struct {
    bool shear;
    int own, slot; /* the force's or the field's component; and the wave's input or output */
    double factor;
    int turns, along, across, power;
} link;

#define TENSOR(component) (AW_FIELD_TENSOR + (component))
enum { TORQUE = 3 };

static const link inputs[] = {{false, 2, AW_FORCE_W, 1},
                              {false, 0, AW_FORCE_U, 1, 1, 1},
                              {false, 1, AW_FORCE_U, 1, 1, 0, 1},
                              {true, 0, AW_FORCE_U, -1, 0, 0, 1},
                              {true, 1, AW_FORCE_U, 1, 0, 1},
                              {true, TORQUE, AW_FORCE_U, -0.5, 1, 0, 0, 1}},
                  outputs[] = {{false, AW_RADIAL, AW_OUT_U, -1, 1, 1},
                               {false, AW_HOOP, AW_OUT_U, -1, 1, 0, 1},
                               {false, AW_VERTICAL, AW_OUT_W, 1},
                               {false, TENSOR(AW_RR), AW_OUT_U, 1, 0, 2, 0, 1},
                               {false, TENSOR(AW_TT), AW_OUT_U, 1, 0, 0, 2, 1},
                               {false, TENSOR(AW_RT), AW_OUT_U, 2, 0, 1, 1, 1},
                               {false, TENSOR(AW_RZ), AW_OUT_T, -1, 1, 1},
                               {false, TENSOR(AW_TZ), AW_OUT_T, -1, 1, 0, 1},
                               {false, TENSOR(AW_ZZ), AW_OUT_S, 1},
                               {true, AW_RADIAL, AW_OUT_U, -1, 0, 0, 1},
                               {true, AW_HOOP, AW_OUT_U, 1, 0, 1},
                               {true, TENSOR(AW_RR), AW_OUT_U, -1, 1, 1, 1, 1},
                               {true, TENSOR(AW_TT), AW_OUT_U, 1, 1, 1, 1, 1},
                               {true, TENSOR(AW_RT), AW_OUT_U, 1, 1, 2, 0, 1},
                               {true, TENSOR(AW_RT), AW_OUT_U, -1, 1, 0, 2, 1},
                               {true, TENSOR(AW_RZ), AW_OUT_T, -1, 0, 0, 1},
                               {true, TENSOR(AW_TZ), AW_OUT_T, 1, 0, 1}};

/* The place of an item in a list of them; or their count. */
static int place_in(const void *items, int count, const void *item, size_t size)
{
    int place = 0;
    while (place < count && memcmp((const char *)items + place * size, item, size) != 0)
        place++;
    return place;
}

/* A kernel that is odd along y meets i·sin, and an even one the cosine. `summand` has its load, its
 * station and the force's size. */
static aw_status add_link(aw_pool *pool, aw_ground *ground, const link *in, const link *out,
                          aw_summand summand, aw_oscillation across, aw_error *error)
{
    const aw_model *model = ground->model;
    aw_passage *own = ground->passage;
    const aw_oscillation disk = {.radius = model->loads.items[summand.load].radius,
                                 .spread = in->own == TORQUE ? AW_TWISTING : AW_UNIFORM};
    const aw_moving_kernel kernel = {
        out->slot + aw_layers_kernel(ground->own, model->loads.count, summand.load, summand.station,
                                     in->shear, in->slot, &own->plain_kernels),
        place_in(own->disks.items, own->disks.count, &disk, sizeof disk), in->along + out->along,
        in->across + out->across, in->power + out->power};
    int index = place_in(own->kernels.items, own->kernels.count, &kernel, sizeof kernel),
        turns = in->turns + out->turns + kernel.across % 2;
    if (kernel.disk == own->disks.count)
        AW_APPEND(pool, own->disks, disk);
    if (index == own->kernels.count)
        AW_APPEND(pool, own->kernels, kernel);
    across.order = kernel.across % 2;
    summand.scale = turns % 2 ? AW_TIMES_I : AW_TIMES_ONE;
    summand.component = out->own;
    summand.factor *= in->factor * out->factor * (turns % 4 >= 2 ? -1 : 1) / (M_PI * M_PI);
    return aw_integrals_add(pool, &ground->list, index, &across, summand, error);
}

static aw_status add_pair(aw_pool *pool, aw_ground *ground, int station, int index,
                          double clearance, aw_error *error)
{
    const aw_load *load = &ground->model->loads.items[index];
    const aw_strength s = aw_load_strength(load, M_PI * load->radius * load->radius);
    const double sizes[] = {s.force[0], s.force[1], s.force[2], s.torque};
    double at[3];
    aw_station_place(&ground->model->stations.items[station], at);
    const aw_oscillation across = {
        .offset = aw_are_apart(at[1], aw_or(load->y, 0)) ? at[1] - aw_or(load->y, 0) : 0,
        .clearance = clearance};
    for (const link *in = inputs; in < inputs + AW_COUNT(inputs); in++)
        for (const link *out = outputs; out < outputs + AW_COUNT(outputs); out++)
            if (sizes[in->own] != 0 && in->shear == out->shear &&
                ground->needs[station] >> out->own & 1)
                AW_TRY(add_link(
                    pool, ground, in, out,
                    (aw_summand){.load = index, .station = station, .factor = sizes[in->own]},
                    across, error));
    return AW_OK;
}

/* Ground with loss remembers the rim, so behind a load the edges of its track are sharp, too. They
 * are far less so than the rim. */
static double from_track(const aw_ground *ground, int station, const aw_load *load, aw_range way)
{
    static const double least = 0.2;
    const aw_model *model = ground->model;
    const aw_material *own =
        &model->materials.items[ground->load_materials[load - model->loads.items]];
    double at[3];
    aw_station_place(&model->stations.items[station], at);
    if (!(own->medium.terms.count || aw_material_has_q(own)) ||
        at[0] > aw_or(load->x, 0) + way.high + load->radius)
        return INFINITY;
    return fmax(fmax(fabs(fabs(at[1] - aw_or(load->y, 0)) - load->radius), least * load->radius),
                aw_layers_least_decay(model) * fabs(at[2] - load->z));
}

/* Fills the clearances, at [station·loads + load], and the oscillations along x. */
static aw_status survey(aw_pool *pool, aw_ground *ground, aw_demands demands, double *clearances,
                        aw_error *error)
{
    static const double for_gradients = 0.8; /* which the taper does not know of */
    const aw_model *model = ground->model;
    aw_passage *own = ground->passage;
    aw_range loads = {INFINITY, -INFINITY},
             way = {travel(model, 0), travel(model, aw_model_rows(model) - 1)};
    for (int i = 0; i < model->loads.count; i++) {
        aw_range_include(&loads, aw_or(model->loads.items[i].x, 0));
        own->widest = fmax(own->widest, model->loads.items[i].radius);
    }
    own->middle = (loads.low + loads.high) / 2;
    own->half_length = (loads.high - loads.low) / 2;
    own->nearest = INFINITY;
    for (int station = 0; station < model->stations.count; station++) {
        double at[3], least = INFINITY;
        for (const aw_load *load = model->loads.items;
             load < model->loads.items + model->loads.count; load++) {
            AW_TRY(aw_ground_clearance(ground, station, distance(model, station, load, way),
                                       load->radius, demands, clearances, error));
            *clearances *= for_gradients;
            least = fmin(least, *clearances);
            *clearances = fmin(*clearances, for_gradients * from_track(ground, station, load, way));
            clearances++;
        }
        aw_station_place(&model->stations.items[station], at);
        AW_APPEND(
            pool, own->along.oscillations,
            (aw_oscillation){.offset = fabs(at[0] - own->middle) - way.low, .clearance = least});
        own->nearest = fmin(own->nearest, least);
    }
    return AW_OK;
}

static aw_status build(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error)
{
    const aw_model *model = ground->model;
    aw_layers *layers = ground->own;
    double *clearances = NULL;
    int pairs = model->stations.count * model->loads.count;
    AW_NEW(pool, ground->passage, 1);
    AW_NEW(pool, clearances, pairs);
    aw_passage *own = ground->passage;
    AW_TRY(survey(pool, ground, demands, clearances, error));
    demands.omega = model->speed / own->widest;
    demands.lowest = model->speed / (aw_ground_span(ground) + own->widest);
    AW_TRY(aw_layers_prepare(pool, ground, demands, own->nearest, error));
    layers->times_k = false;
    /* A field that moves decays the less with depth, the nearer it comes to the speed of a wave. */
    for (aw_slice *slice = layers->slices.items;
         slice < layers->slices.items + layers->slices.count; slice++)
        slice->speeds.decay *= sqrt(fmax(1 - pow(model->speed / slice->speeds.slow, 2), 0));
    ground->list.along_line = true;
    for (int i = 0; i < pairs; i++)
        AW_TRY(add_pair(pool, ground, i / model->loads.count, i % model->loads.count, clearances[i],
                        error));
    ground->list.kernels = own->kernels.count;
    own->layers_bytes = ground->work_bytes;
    ground->work_bytes +=
        sizeof(aw_panel) * (1 + own->disks.count) + sizeof(aw_panel_values) * own->plain_kernels;
    return AW_OK;
}

/* The work of the layers is followed by q, each disk's transform, and the layers' own kernels. */
static void tune(const aw_ground *ground, double complex s, const aw_factors *factors, void *work)
{
    aw_layers_tune(ground, s, factors, work);
    *(double *)((char *)work + ground->passage->layers_bytes) = cimag(s) / ground->model->speed;
}

AW_WIDEST static void evaluate(const aw_ground *ground, const aw_panel *panel, const int *extent,
                               void *work, aw_panel_values *out, int stride)
{
    const aw_passage *own = ground->passage;
    aw_panel *disks = (aw_panel *)((char *)work + own->layers_bytes) + 1, k, powers[3][4];
    aw_panel_values *plain = (aw_panel_values *)(disks + own->disks.count);
    double q = disks[-1].k[0];
    for (int i = 0; i < AW_PANEL; i++) {
        k.k[i] = sqrt(q * q + panel->k[i] * panel->k[i]);
        const double bases[] = {-q / k.k[i], panel->k[i] / k.k[i], k.k[i]};
        for (int b = 0; b < 3; b++)
            for (int n = 0; n < 4; n++)
                powers[b][n].k[i] = n ? powers[b][n - 1].k[i] * bases[b] : 1;
    }
    ground->kernels->layers(ground->own, &k, extent, work, plain, 1);
    for (int d = 0; d < own->disks.count; d++)
        ground->kernels->oscillate(&own->disks.items[d], false, &k, &disks[d]);
    for (const aw_moving_kernel *m = own->kernels.items;
         m < own->kernels.items + own->kernels.count; m++, out += stride)
        for (int i = 0; i < AW_PANEL; i++) {
            double factor = disks[m->disk].k[i] * powers[0][m->along].k[i] *
                            powers[1][m->across].k[i] * powers[2][m->power].k[i];
            out->re[i] = factor * plain[m->plain].re[i];
            out->im[i] = factor * plain[m->plain].im[i];
        }
}

static double extent_of(const aw_ground *ground, aw_demands demands, double k, int *extent)
{
    static const double kernel_seconds = 4e-9, own_seconds = 8e-8;
    return aw_layered_ground.extent(ground, demands, k, extent) + own_seconds +
           kernel_seconds * ground->list.kernels;
}

const aw_ground_kind aw_ground_under_moving_loads = {.name = "slices",
                                                     .tractions = true,
                                                     .locate = locate,
                                                     .build = build,
                                                     .extent = extent_of,
                                                     .tune = tune,
                                                     .evaluate = evaluate};
