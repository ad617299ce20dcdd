/* analysis: modes, in flat layers. The columns depend on how many modes there are, so the plan
 * already holds them all. */
#include "case/beds.h"
#include "methods/method.h"
#include "methods/modes/guided.h"
#include "physics/medium.h"

#include <string.h>

typedef struct {
    aw_integration shown;
    const aw_plan *plan;
} delivery;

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

/* Each mode has its columns, whose station is the wave. They are NaN where it does not exist. */
static aw_status add_wave(aw_plan *plan, int wave, aw_numbers *values, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = plan->model;
    aw_guided_modes *found = NULL;
    int rows = model->hertz.count, most = model->sought.count > 0 ? model->sought.count : 1,
        none = 0, first = 0;
    AW_NEW(&scratch, found, rows);
    for (int row = rows - 1; row >= 0; row--) {
        AW_TRY(aw_guided_modes_find(&scratch, model, wave == AW_LOVE,
                                    2 * M_PI * model->hertz.items[row], &found[row], error));
        most = found[row].count > most ? found[row].count : most;
        none += !found[row].count;
        first = found[row].count ? first : row;
    }
    for (int c = 0; c < most * AW_OF_A_MODE; c++) {
        int mode = c / AW_OF_A_MODE;
        aw_column column = {NULL, wave, AW_PHASE_SPEED + c % AW_OF_A_MODE};
        AW_TRY(aw_pool_print(&plan->pool, &column.name, error, "%s%d.%s", aw_wave_names[wave], mode,
                             aw_quantity_names[column.quantity]));
        AW_APPEND(&plan->pool, plan->columns, column);
        for (int row = 0; row < rows; row++)
            AW_APPEND(&plan->pool, *values,
                      mode < found[row].count ? found[row].items[mode].values[c % AW_OF_A_MODE]
                                              : NAN);
    }
    if (!none)
        return AW_OK;
    return AW_WARN(model, "no-modes",
                   "no %s mode is trapped at %d of the %d frequencies, first at %g Hz: its waves "
                   "leak away, as they "
                   "do where stiff layers lie on softer ground; for those, make a transient run "
                   "with a line of receivers",
                   aw_wave_names[wave], none, rows, model->hertz.items[first]);
}

static aw_status fill(aw_plan *plan, aw_error *error)
{
    const aw_model *model = plan->model;
    aw_numbers values = {0};
    AW_TRY(settle_ground(plan->model, error));
    for (int i = 0; i < model->sought.waves.count; i++)
        AW_TRY(add_wave(plan, model->sought.waves.items[i], &values, error));
    plan->own = values.items;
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
    const double *values = plan->own;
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
    memcpy(others, plan->own, sizeof *others * plan->columns.count * plan->model->hertz.count);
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
