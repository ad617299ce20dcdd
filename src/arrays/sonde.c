#include "arrays/sonde.h"

#include "case/case.h"
#include "case/quantity.h"
#include "physics/medium.h"
#include "physics/signal.h"

#include <string.h>

enum { FEWEST_IN_ARRAY = 3, SAMPLES = 200 };

static aw_medium medium_of(const aw_sonde *sonde, int material, double z)
{
    const aw_medium own = aw_medium_at(&sonde->model->materials.items[material].medium, z);
    return aw_medium_frozen(&own, 2 * M_PI * sonde->tool.frequency);
}

aw_medium aw_sonde_ring(const aw_sonde *sonde, int ring)
{
    return ring + 1 == sonde->ring_count
               ? sonde->rock
               : medium_of(sonde, sonde->rings[ring].material, -sonde->tool.middle);
}

/* A profile's own rows, as its beds may be merged. */
static aw_medium rock_at(const aw_sonde *sonde, double z)
{
    const aw_model *model = sonde->model;
    const aw_point far = {0.1 * AW_NO_END, z};
    if (!model->strata.count || aw_model_region_at(model, far))
        return medium_of(sonde, aw_model_material_at(model, far), z);
    int low = 0, high = model->strata.count - 1;
    while (low < high)
        if (model->strata.items[(low + high) / 2].bottom < -z)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    const aw_stratum *own = &model->strata.items[low];
    aw_medium out = {.fluid = own->cs == 0, .density = own->density};
    aw_medium_set_isotropic(&out, own->density * own->cp * own->cp,
                            own->density * own->cs * own->cs);
    return out;
}

double aw_sonde_slowness(const aw_sonde *sonde, bool shear, double from, double to)
{
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const aw_medium own = rock_at(sonde, from + (to - from) * (i + 0.5) / SAMPLES);
        sum += sqrt(own.density / (shear ? own.c44 : own.c33));
    }
    return sum / SAMPLES;
}

double aw_sonde_head_wave(const aw_sonde *sonde, bool shear)
{
    double slowness = aw_sonde_slowness(sonde, shear, sonde->source, sonde->nearest),
           time = sonde->delay + slowness * *sonde->tool.distances;
    const double starts[] = {sonde->model->loads.items->centre,
                             sonde->model->stations.items[*sonde->stations].at.r};
    for (int k = 0; k < 2 * (sonde->ring_count - 1); k++) {
        const aw_range span = sonde->rings[k / 2].span;
        const aw_medium own = aw_sonde_ring(sonde, k / 2);
        double square = own.density / (shear && !own.fluid ? own.c44 : own.c11);
        time += fmax(span.high - fmax(span.low, starts[k % 2]), 0) *
                sqrt(fmax(square - slowness * slowness, 0));
    }
    return time;
}

static bool in_line(const aw_station *a, const aw_station *b, double source)
{
    return a->at.r == b->at.r && a->azimuth == b->azimuth &&
           (a->at.z - source) * (b->at.z - source) > 0;
}

static aw_status find_array(aw_sonde *out, aw_error *error)
{
    const aw_model *model = out->model;
    const aw_station *all = model->stations.items;
    aw_tool *tool = &out->tool;
    int best = 0, most = 0;
    for (int i = 0; i < model->stations.count; i++) {
        int count = 0;
        for (int j = i; j < model->stations.count; j++)
            count += in_line(&all[i], &all[j], out->source);
        best = count > most ? i : best;
        most = count > most ? count : most;
    }
    for (int j = best; j < model->stations.count && most <= AW_MOST_IN_ARRAY; j++) {
        if (!in_line(&all[best], &all[j], out->source))
            continue;
        int at = tool->count++;
        for (; at && tool->distances[at - 1] > fabs(all[j].at.z - out->source); at--) {
            tool->distances[at] = tool->distances[at - 1];
            out->stations[at] = out->stations[at - 1];
        }
        tool->distances[at] = fabs(all[j].at.z - out->source);
        out->stations[at] = j;
    }
    if (tool->count < FEWEST_IN_ARRAY || tool->distances[tool->count - 1] == *tool->distances)
        return AW_REFUSE_AT(
            model, "receivers",
            "the case has no array: %d to %d receivers at one r, above or below the "
            "source; give a receiver z: {from, to, count}",
            FEWEST_IN_ARRAY, AW_MOST_IN_ARRAY);
    out->nearest = all[*out->stations].at.z;
    out->farthest = all[out->stations[tool->count - 1]].at.z;
    tool->middle = -(out->nearest + out->farthest) / 2;
    for (int k = 0; k < tool->count; k++) {
        const aw_station *own = &all[out->stations[k]];
        int material = own->material < 0 ? aw_model_material_at(model, own->at) : own->material;
        aw_print(tool->columns[k], sizeof *tool->columns, "%s.p", own->name);
        if (strlen(own->name) + 2 >= sizeof *tool->columns)
            return AW_REFUSE_AT(model, "receivers", "the name '%s' is too long; shorten it",
                                own->name);
        out->fluid = medium_of(out, material, own->at.z);
        if (!out->fluid.fluid || !aw_model_records(model, AW_P, true))
            return AW_REFUSE_AT(model, "receivers",
                                "a log is picked from the pressure in the hole, and '%s' records "
                                "none; put it in the fluid, and p in output.quantities",
                                own->name);
    }
    return AW_OK;
}

static void find_extent(aw_sonde *out)
{
    const aw_model *model = out->model;
    aw_tool *tool = &out->tool;
    aw_range depths = {INFINITY, -INFINITY};
    for (int i = 0; i < model->loads.count; i++)
        aw_range_include(&depths, -model->loads.items[i].z);
    for (int i = 0; i < model->stations.count; i++) {
        aw_range_include(&depths, -model->stations.items[i].at.z);
        tool->radius = fmax(tool->radius, model->stations.items[i].at.r);
    }
    tool->top = depths.low;
    tool->bottom = depths.high;
    tool->shallowest = model->strata.count ? fmax(model->known_depths.low, 0) : 0;
    tool->deepest =
        model->strata.count ? model->known_depths.high : aw_or(aw_model_depth(model), INFINITY);
    tool->uniform = aw_is_one_bed(model) && model->domain.top == AW_ABSORBING &&
                    model->domain.bottom == AW_ABSORBING;
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *own = &model->domain.regions.items[i];
        tool->uniform = tool->uniform && !aw_given(own->z.low);
        if (!(own->z.low > 1 - depths.low) && !(own->z.high < -1 - depths.high))
            tool->radius = fmax(tool->radius, own->r.high < 1e3 ? own->r.high : own->r.low);
    }
}

static void average_rock(aw_sonde *out)
{
    aw_medium *rock = &out->rock;
    double p = aw_sonde_slowness(out, false, out->nearest, out->farthest),
           s = aw_sonde_slowness(out, true, out->nearest, out->farthest);
    *rock = rock_at(out, -out->tool.middle);
    double stiffer = rock->density / (p * p) / rock->c33,
           mixed = (rock->c13 + 2 * rock->c44) * stiffer, shear = rock->density / (s * s);
    rock->c11 *= stiffer;
    rock->c33 *= stiffer;
    rock->c66 *= shear / rock->c44;
    rock->c44 = shear;
    rock->c13 = mixed - 2 * shear;
    out->tool.wavelength = 1 / (p * out->tool.frequency);
}

aw_status aw_sonde_find(aw_pool *pool, const aw_model *model, aw_sonde *out, aw_error *error)
{
    const aw_load *load = model->loads.items;
    if (!aw_is_timed(model) || !aw_is_axisymmetric(model) || model->mesh.file ||
        !model->domain.regions.count || model->domain.side == AW_FIXED)
        return AW_REFUSE_AT(model, "domain",
                            "a log needs a transient case with a hole, about an axis and in ground "
                            "without end; give domain.regions or domain.profile.hole, and remove "
                            "analysis, geometry, mesh.file and domain.side");
    *out = (aw_sonde){model, .source = load->z};
    out->tool.frequency = aw_signal_centre(&load->signal.shape, model->time.duration);
    out->tool.order = load->type == AW_MULTIPOLE ? load->order : fabs(load->horizontal) > 0;
    out->tool.checked = aw_model_is_checked(model);
    double most = 0;
    for (int i = 0; i < 20 * SAMPLES; i++) {
        double time = model->time.duration * i / (20 * SAMPLES),
               size = fabs(aw_signal_at(&load->signal.shape, time));
        out->delay = size > most ? time : out->delay;
        most = fmax(most, size);
    }
    AW_TRY(find_array(out, error));
    find_extent(out);
    average_rock(out);
    return aw_zones_of_rings(pool, model, -out->tool.middle, &out->rings, &out->ring_count, error);
}

aw_status aw_case_tool(const aw_case *subject, aw_tool *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = NULL;
    aw_sonde sonde;
    AW_TRY(aw_case_model(subject, &scratch, &model, error));
    AW_TRY(aw_sonde_find(&scratch, model, &sonde, error));
    *out = sonde.tool;
    return AW_OK;
}
