#include "case/caliper.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "case/validate_place.h"
#include "text/numbers.h"

#define KEY "domain.profile.hole"

static aw_range heights_of(const aw_model *model, int row)
{
    const aw_stratum *s = &model->strata.items[row];
    return (aw_range){row + 1 < model->strata.count ? -s->bottom : -AW_NO_END,
                      row ? -s[-1].bottom : 0};
}

static aw_status refuse_width(const aw_model *model, int row, const char *what, double radius,
                              aw_error *error)
{
    return AW_REFUSE_AT(model, KEY ".diameter",
                        "the hole's diameter, %.4g m at a depth of %.7g m, is narrower than the "
                        "tool: %s is %.4g m across; correct the caliper or its unit, or the tool",
                        model->hole.diameters.items[row], 0 - heights_of(model, row).high, what,
                        2 * radius);
}

/* The radius of the solids and the sources that a row's hole holds. */
static aw_status find_tool(const aw_model *model, int row, double *widest, aw_error *error)
{
    const aw_range z = heights_of(model, row);
    double wall = model->hole.diameters.items[row] / 2;
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *own = &model->domain.regions.items[i];
        if (model->materials.items[own->index].medium.fluid || own->z.low >= z.high ||
            own->z.high <= z.low)
            continue;
        if (own->r.high >= wall && own->r.low < wall)
            return refuse_width(model, row, AW_KEY("domain.regions.%d", i), own->r.high, error);
        *widest = own->r.high < wall ? fmax(*widest, own->r.high) : *widest;
    }
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *own = &model->loads.items[i];
        double r = aw_or(own->r, hypot(aw_or(own->x, 0), aw_or(own->y, 0)));
        if (!aw_load_kind_of(own).in_fluid)
            continue;
        if (r >= wall && own->z >= z.low && own->z <= z.high)
            return refuse_width(model, row, AW_KEY("loads.%d", i), r, error);
        *widest = r < wall ? fmax(*widest, r) : *widest;
    }
    return AW_OK;
}

/* The rows that a wave can reach, within domain.z. The hole goes on as it is beyond them. */
static void find_rows(const aw_model *model, int *first, int *last)
{
    aw_range heard = {INFINITY, -INFINITY};
    double fastest = 0;
    for (int row = 0; row < model->strata.count; row++)
        fastest = fmax(fastest, model->strata.items[row].cp);
    for (int i = 0; i < 2 * model->loads.count; i++)
        aw_range_include(&heard, aw_or(model->loads.items[i / 2].z, 0) +
                                     (i % 2 ? 1 : -1) * fastest * model->time.duration);
    if (!(heard.low < heard.high))
        heard = (aw_range){-INFINITY, INFINITY};
    heard =
        (aw_range){fmax(heard.low, model->domain.z.low), fmin(heard.high, model->domain.z.high)};
    for (*first = 0;
         *first + 1 < model->strata.count && heights_of(model, *first).low >= heard.high;)
        ++*first;
    for (*last = *first;
         *last + 1 < model->strata.count && heights_of(model, *last).low > heard.low;)
        ++*last;
}

/* Each radius is a line of the whole grid, so they are rounded to steps from the commonest. */
aw_status aw_caliper_lay(aw_model *model, aw_error *error)
{
    AW_SCRATCH(scratch);
    const __typeof__(model->domain.regions) given = model->domain.regions;
    __typeof__(model->domain.regions) all = {0};
    aw_numbers sorted = {0};
    int index = 0, first = 0, last = 0;
    if (!model->hole.material || model->strata.count < 1)
        return AW_OK;
    AW_TRY(aw_validate_name(model, KEY ".material", model->hole.material, &index, error));
    if (!aw_is_axisymmetric(model) || !model->materials.items[index].medium.fluid)
        return AW_REFUSE_AT(model, KEY,
                            "a hole is filled with a fluid, about an axis; name a "
                            "fluid and remove geometry, or give the hole as domain.regions");
    for (int row = 0; row < model->strata.count; row++)
        AW_APPEND(&scratch, sorted, model->hole.diameters.items[row]);
    aw_numbers_sort(&sorted);
    double median = sorted.items[sorted.count / 2],
           step = fmin(fmax(5 * model->tolerance, 0.01), 0.05);
    find_rows(model, &first, &last);
    for (int row = first; row <= last; row++) {
        double tool = 0, steps = round(log(model->hole.diameters.items[row] / median) / step);
        const aw_range z = heights_of(model, row);
        AW_TRY(find_tool(model, row, &tool, error));
        while (median / 2 * exp(step * steps) <= tool)
            steps++;
        double radius = aw_rounded(median / 2 * exp(step * steps), 6);
        if (!all.count || all.items[all.count - 1].r.high != radius)
            AW_APPEND(model->pool, all,
                      (aw_region){model->hole.material,
                                  {0, radius},
                                  {NAN, NAN},
                                  {NAN, NAN},
                                  {z.low, all.count ? aw_rounded(z.high, 12) : 0},
                                  index});
        all.items[all.count - 1].z.low = row == last ? -AW_NO_END : aw_rounded(z.low, 12);
    }
    if (all.count == 1)
        all.items->z = (aw_range){NAN, NAN};
    if (all.count + given.count > AW_MAX_LIST_ITEMS)
        return AW_REFUSE_AT(model, KEY,
                            "the hole changes its diameter %d times; take a part of "
                            "the profile with from and to",
                            all.count);
    if (sorted.items[0] < sorted.items[sorted.count - 1])
        AW_TRY(AW_NOTE_OF(model,
                          "the caliper is rounded to steps of %.2g%% from its median, %.4g m",
                          100 * step, median));
    for (int i = 0; i < given.count; i++)
        AW_APPEND(model->pool, all, given.items[i]);
    model->domain.regions = all;
    return AW_OK;
}

aw_status aw_caliper_check_receivers(const aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->stations.count && model->hole.material; i++) {
        const aw_station *own = &model->stations.items[i];
        int row = 0;
        while (heights_of(model, row).low > own->at.z)
            row++;
        bool in_fluid = model->materials.items[aw_model_material_at(model, own->at)].medium.fluid;
        if (!in_fluid && aw_model_records(model, AW_P, false) &&
            own->at.r > 0.95 * model->hole.diameters.items[row] / 2)
            return refuse_width(model, row, AW_KEY("the receiver '%s'", own->name), own->at.r,
                                error);
    }
    return AW_OK;
}
