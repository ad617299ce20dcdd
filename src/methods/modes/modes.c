/* analysis: modes, in flat layers or in a hole. The columns depend on how many modes there are, so
 * the plan already holds them all. */
#include "methods/modes/modes.h"

#include "case/beds.h"
#include "methods/modes/guided.h"
#include "physics/medium.h"

#include <string.h>

typedef struct {
    aw_integration shown;
    const aw_plan *plan;
} delivery;

typedef struct {
    aw_numbers values;      /* column by column */
    aw_guided_modes *found; /* family by family, at each frequency */
} outcome;

static bool is_asked_for(const aw_model *model)
{
    return model->analysis == AW_MODES;
}

static aw_status admit(aw_model *model, aw_error *error)
{
    if (model->method >= 0 && !aw_method_is_named(model, "wavenumber"))
        return AW_REFUSE_AT(model, "method",
                            "analysis: modes is solved by wavenumbers alone; remove method");
    return AW_OK;
}

static bool could_serve(const aw_model *model, bool as_it_is)
{
    (void)as_it_is;
    return is_asked_for(model);
}

static aw_status settle_ground(aw_model *model, aw_error *error)
{
    if (model->strata.count)
        AW_TRY(aw_beds_lay(model, 0, 0, error));
    for (aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++) {
        if (aw_material_has_q(m) && !aw_given(m->reference_frequency))
            return AW_REFUSE_AT(model, "domain.profile",
                                "with Q the profile's speeds depend on the frequency; add "
                                "domain.profile.reference_frequency, at which they hold");
    }
    return AW_OK;
}

static aw_status warn_of_none(aw_model *model, aw_mode_family family, int none, int first,
                              aw_error *error)
{
    bool hole = family.wave == AW_BOREHOLE;
    return AW_WARN(model, "no-modes",
                   "no %s is trapped at %d of the %d frequencies, first at %g Hz: its waves leak "
                   "away, as they do %s; for those, make a transient run with a line of receivers",
                   hole ? AW_KEY("mode of order %d", family.order)
                        : AW_KEY("%s mode", aw_wave_names[family.wave]),
                   none, model->hertz.count, model->hertz.items[first],
                   hole ? "once they are as fast as the formation's shear wave"
                        : "where stiff layers lie on softer ground");
}

/* Each mode has its columns, whose station is the family. They are NaN where it does not exist. */
static aw_status add_family(aw_plan *plan, int index, outcome *own, aw_error *error)
{
    aw_model *model = plan->model;
    const aw_mode_family family = model->families.items[index];
    int rows = model->hertz.count, most = model->sought.count > 0 ? model->sought.count : 1,
        none = 0, first = 0;
    aw_guided_modes *found = own->found + (size_t)index * rows;
    for (int row = rows - 1; row >= 0; row--) {
        AW_TRY(aw_guided_modes_find(&plan->pool, model, family, 2 * M_PI * model->hertz.items[row],
                                    &found[row], error));
        most = found[row].modes.count > most ? found[row].modes.count : most;
        none += !found[row].modes.count;
        first = found[row].modes.count ? first : row;
    }
    for (int c = 0; c < most * AW_OF_A_MODE; c++) {
        int mode = c / AW_OF_A_MODE;
        aw_column column = {NULL, index, AW_PHASE_SPEED + c % AW_OF_A_MODE};
        AW_TRY(aw_pool_print(&plan->pool, &column.name, error, "%s%s%d.%s",
                             aw_wave_names[family.wave],
                             family.wave == AW_BOREHOLE ? AW_KEY("%d_", family.order) : "", mode,
                             aw_quantity_names[column.quantity]));
        AW_APPEND(&plan->pool, plan->columns, column);
        for (int row = 0; row < rows; row++)
            AW_APPEND(&plan->pool, own->values,
                      mode < found[row].modes.count
                          ? found[row].modes.items[mode].values[c % AW_OF_A_MODE]
                          : NAN);
    }
    return none ? warn_of_none(model, family, none, first, error) : AW_OK;
}

double aw_modes_phase_speed(const aw_plan *plan, const aw_dispersion_point *point, bool *trapped)
{
    const aw_model *model = plan->model;
    int rows = model->hertz.count;
    *trapped = false;
    for (int i = 0; i < model->families.count * rows; i++) {
        const aw_mode_family family = model->families.items[i / rows];
        const aw_guided_modes *found = &((const outcome *)plan->own)->found[i];
        if (family.wave == (int)point->wave && family.order == point->order &&
            fabs(model->hertz.items[i % rows] / point->frequency - 1) < 1e-10) {
            *trapped = point->mode >= 0 && point->mode < found->modes.count;
            return *trapped ? *found->modes.items[point->mode].values : found->ceiling;
        }
    }
    return NAN;
}

static aw_status fill(aw_plan *plan, aw_error *error)
{
    const aw_model *model = plan->model;
    outcome *own = NULL;
    AW_NEW(&plan->pool, own, 1);
    AW_NEW(&plan->pool, own->found, (size_t)model->families.count * model->hertz.count);
    AW_TRY(settle_ground(plan->model, error));
    for (int i = 0; i < model->families.count; i++)
        AW_TRY(add_family(plan, i, own, error));
    plan->own = own;
    double depth = aw_or(aw_model_depth(model),
                         -1.3 * model->domain.layers.items[model->domain.layers.count - 1].level);
    plan->facts.extent[0] = plan->mesh.extent[0] = (aw_range){0, depth > 0 ? depth : 1};
    plan->facts.extent[1] = plan->mesh.extent[1] = (aw_range){-plan->mesh.extent[0].high, 0};
    return AW_OK;
}

static aw_status make_plan(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                           aw_error *error)
{
    (void)like;
    return aw_comm_agree(tools->comm, fill(plan, error), error);
}

static aw_cost cost(const aw_plan *plan, bool outputs)
{
    double values = (double)plan->columns.count * plan->model->hertz.count;
    return (aw_cost){
        .memory = 1e7 + 16 * values, .disk = outputs ? 20 * values : 0, .seconds = 1e-5 * values};
}

static aw_phrase size_of(const aw_plan *plan)
{
    const double *values = ((const outcome *)plan->own)->values.items;
    int rows = plan->model->hertz.count, roots = 0;
    for (int i = 0; i < rows * plan->columns.count; i++)
        roots += i / rows % AW_OF_A_MODE == 0 && !isnan(values[i]);
    return aw_phrase_of("%d roots at %d frequencies", roots, rows);
}

static void describe(const aw_plan *plan, aw_buffer *text)
{
    aw_buffer_print(text, "Modes: %s, found by counting\n", size_of(plan).text);
}

static aw_status start(aw_pool *pool, const aw_plan *plan, const aw_comm *comm, int threads,
                       aw_integration **out, aw_error *error)
{
    delivery *own = NULL;
    (void)comm, (void)threads;
    AW_NEW(pool, own, 1);
    *own = (delivery){{.work = {"none"}}, plan};
    *out = &own->shown;
    return AW_OK;
}

static aw_status finish(aw_integration *shown, double *solved, double *others, aw_error *error)
{
    const aw_plan *plan = ((delivery *)shown)->plan;
    (void)solved, (void)error;
    memcpy(others, ((const outcome *)plan->own)->values.items,
           sizeof *others * plan->columns.count * plan->model->hertz.count);
    return AW_OK;
}

static const aw_discretization counted = {.name = "wavenumber", .number = 4};
static const aw_integrator at_once = {.start = start, .finish = finish}; /* with no turn to take */

const aw_method aw_modes_method = {.name = "wavenumber",
                                   .is_asked_for = is_asked_for,
                                   .admit = admit,
                                   .plan = make_plan,
                                   .cost = cost,
                                   .describe = describe,
                                   .discretization = &counted,
                                   .could_serve = could_serve,
                                   .size = size_of,
                                   .integrator = &at_once};
