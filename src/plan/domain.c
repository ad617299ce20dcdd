#include "plan/domain.h"

static double last_interface(const aw_model *model)
{
    double depth = 0;
    for (int i = 0; i + 1 < model->domain.layers.count; i++)
        depth += model->domain.layers.items[i].thickness;
    return depth;
}

/* The PML may start right behind everything of interest. A margin keeps waves that graze it, and
 * near fields, away from the receivers. */
static void choose_extent(const aw_planner *p)
{
    aw_model *model = p->model;
    double reach = 0, depth = 0, slowest = INFINITY, fastest = 0;
    for (int i = 0; i < model->stations.count; i++) {
        reach = fmax(reach, model->stations.items[i].at.r);
        depth = fmax(depth, -model->stations.items[i].at.z);
    }
    for (int i = 0; i < model->loads.count; i++) {
        reach = fmax(reach, aw_or(model->loads.items[i].radius, model->loads.items[i].r));
        depth = fmax(depth, -model->loads.items[i].z);
    }
    for (int m = 0; m < model->materials.count; m++) {
        slowest = fmin(slowest, p->slow[m][0]);
        fastest = fmax(fastest, fmax(p->waves[m].fastest[0], p->waves[m].fastest[1]));
    }
    double wavelength = 2 * M_PI * slowest / p->centre, unheard = fastest * model->time.duration;
    if (!model->stations.count || reach + depth == 0)
        reach = depth = fmax(reach, depth) + fmin(2 * wavelength, unheard);
    /* A region's far end may be given as any large number; no echo comes back from it. */
    aw_range heard = {-depth - unheard, reach + unheard};
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        reach = fmax(reach, region->r.high < heard.high ? region->r.high
                                                        : fmin(region->r.low, heard.high));
        depth = fmax(depth, -(region->z.low > heard.low ? region->z.low : fmin(region->z.high, 0)));
    }
    double top = last_interface(model), span = fmax(reach - aw_or(model->domain.left, 0), depth);
    double margin =
        fmax(0.15 * fmax(span, top), fmin(0.5 * wavelength, 0.6 * span)) * (1 + p->lessons.caution);
    /* Near its cut-off a trapped wave meets the side at a graze, where no PML absorbs it. It is
     * slow, so distance keeps its echo away. */
    if (model->domain.bottom == AW_FIXED)
        margin *= 2.2;
    /* A PML close around layers would have to damp so hard that it made their modes grow. */
    double least = model->domain.layers.count > 1 || model->domain.bottom == AW_FIXED
                       ? 0.3 * wavelength * (1 + p->lessons.caution)
                       : 0;
    aw_layer *last = &model->domain.layers.items[model->domain.layers.count - 1];
    model->domain.radius =
        aw_or(model->domain.radius, aw_rounded_up(fmax(reach + margin, fmin(least, unheard))));
    last->thickness = aw_or(last->thickness, aw_rounded_up(fmax(depth - top, 0) + margin));
}

static aw_status mark(aw_pool *pool, aw_numbers *marks, aw_range span, aw_error *error)
{
    if (aw_given(span.low)) {
        AW_APPEND(pool, *marks, span.low);
        AW_APPEND(pool, *marks, span.high);
    }
    return AW_OK;
}

aw_status aw_domain_settle(aw_planner *planner, aw_error *error)
{
    choose_extent(planner);
    aw_model *model = planner->model;
    aw_pool *pool = model->pool;
    aw_numbers *r = &planner->marks[0], *z = &planner->marks[1];
    double level = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        level -= model->domain.layers.items[i].thickness;
        AW_APPEND(pool, *z, aw_rounded(level, 14));
    }
    for (int i = 0; i < model->domain.regions.count; i++) {
        AW_TRY(mark(pool, r, model->domain.regions.items[i].r, error));
        AW_TRY(mark(pool, z, model->domain.regions.items[i].z, error));
    }
    for (int i = 0; i < model->mesh.refine.count; i++) {
        AW_TRY(mark(pool, r, model->mesh.refine.items[i].r, error));
        AW_TRY(mark(pool, z, model->mesh.refine.items[i].z, error));
    }
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        AW_TRY(mark(pool, r,
                    load->type == AW_DISK ? (aw_range){-load->radius, load->radius}
                                          : (aw_range){load->r, load->r},
                    error));
        AW_APPEND(pool, *z, load->z);
    }
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].thickness < -1e-7 * level)
            return AW_REFUSE_AT(model, AW_KEY("domain.layers.%d", i),
                                "this layer is too thin to mesh in a domain %g m deep; check the "
                                "thicknesses' units",
                                -level);
    AW_TRY(aw_marks_settle(pool, r, (aw_range){aw_or(model->domain.left, 0), model->domain.radius},
                           error));
    return aw_marks_settle(pool, z, (aw_range){aw_rounded(level, 14), 0}, error);
}
