#include "study/prepare.h"

#include "base/system.h"
#include "case/case.h"
#include "mesh/survey.h"
#include "output/energy.h"
#include "plan/describe.h"

#include <string.h>

static aw_status mesh_regular_domain(aw_session *session, const aw_recipe *recipe, aw_plan *plan,
                                     aw_error *error)
{
    aw_model *model = plan->model;
    AW_TRY(recipe->like
               ? aw_plan_grid_like(&plan->planner, &recipe->like->planner, plan->room, error)
               : aw_plan_grid(&plan->planner, plan->room, error));
    if (model->mesh.file) {
        aw_job sample = {.order = model->mesh.order, .cells = 1e6, .across = 1e3};
        AW_TRY(aw_mesh_import(model, &plan->regular, error));
        AW_TRY(aw_mesh_refine(
            model, &plan->regular,
            sample.cells * session->memory / aw_cost_of(model, sample, false).memory, error));
    } else {
        AW_TRY(aw_mesh_generate(model, &session->grids, &plan->regular, error));
    }
    return aw_mesh_survey(model, &plan->regular, &plan->survey, error);
}

static aw_status add_columns(aw_plan *plan, int index, aw_error *error)
{
    const aw_model *model = plan->model;
    const aw_station *station = &model->stations.items[index];
    const aw_phrase key = aw_phrase_of("receivers.%d", station->receiver);
    if (plan->places[index].cell < 0)
        return AW_REFUSE_AT(
            model, key.text, "receiver '%s' at r = %g m, z = %g m is outside %s; move it",
            station->name, station->at.r, station->at.z,
            station->material < 0
                ? "the regular domain"
                : AW_KEY("its material '%s'", model->materials.items[station->material].name));
    bool fluid = aw_cell_medium(model, &plan->regular.cells[plan->places[index].cell])->fluid;
    const aw_choices *asked = &model->output.quantities;
    for (int k = 0; k < (asked->items ? asked->count : AW_QUANTITIES); k++) {
        aw_column column = {NULL, index, asked->items ? asked->items[k] : k};
        if (!aw_model_records(model, column.quantity, fluid))
            continue;
        if (fluid && column.quantity >= AW_ERR && column.quantity <= AW_ERZ)
            return AW_REFUSE_AT(model, key.text,
                                "receiver '%s' is in a fluid, which has no strain %s; ask for p, "
                                "or set the receiver's material to a solid",
                                station->name, aw_quantity_names[column.quantity]);
        AW_TRY(aw_pool_print(&plan->pool, &column.name, error, "%s.%s", station->name,
                             aw_quantity_names[column.quantity]));
        AW_APPEND(&plan->pool, plan->columns, column);
    }
    return AW_OK;
}

/* Where the exact answer is infinite, no mesh converges. */
static aw_status warn_of_singular_points(aw_model *model, const aw_station *station, bool gradients,
                                         aw_error *error)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        bool disk = load->type == AW_DISK;
        double distance =
            hypot((disk ? fabs(station->at.r) - load->radius : station->at.r - load->r),
                  station->at.z - load->z);
        if (distance <= 1e-9 * hypot(station->at.r, station->at.z) && (gradients || !disk))
            return AW_WARN(model,
                           "receiver '%s' is on %s, where the exact %s, so the tolerance does not "
                           "hold for it; move it a little",
                           station->name, disk ? "the load's rim" : "a point source",
                           disk ? "stress jumps" : "answer is infinite");
    }
    return AW_OK;
}

static aw_status place_points(aw_plan *plan, aw_error *error)
{
    aw_model *model = plan->model;
    aw_location *loads = NULL;
    AW_NEW(&plan->pool, loads, model->loads.count);
    AW_TRY(aw_loads_locate(model, &plan->regular, loads, error));
    AW_NEW(&plan->pool, plan->places, model->stations.count);
    AW_TRY(aw_mesh_locate(model, &plan->regular, model->stations.items, model->stations.count,
                          plan->places, error));
    for (int i = 0; i < model->stations.count; i++) {
        AW_TRY(add_columns(plan, i, error));
        AW_TRY(warn_of_singular_points(model, &model->stations.items[i], plan->planner.gradients,
                                       error));
    }
    return AW_OK;
}

aw_job aw_prepare_job(const aw_plan *plan, const aw_margin *margin)
{
    const aw_survey *survey = &plan->survey;
    const aw_model *model = plan->model;
    double added = 0, rows[2] = {0, 0};
    for (int edge = 0; edge < AW_EDGES; edge++) {
        added += (double)survey->edge[edge].cells * margin->count[edge];
        rows[!aw_edge_is_radial(edge)] += survey->edge[edge].cells ? margin->count[edge] : 0;
    }
    added += rows[0] * rows[1];
    double cells = plan->regular.cell_count + added;
    double across = model->mesh.file ? sqrt(cells)
                                     : fmin(model->mesh.lines[0].count + rows[0],
                                            model->mesh.lines[1].count + rows[1]);
    return (aw_job){model->mesh.order,
                    cells,
                    margin->absorbs ? added : 0,
                    across,
                    survey->terms,
                    aw_model_timeline(model).steps};
}

static aw_status add_pml(aw_plan *plan, aw_error *error)
{
    const aw_model *model = plan->model;
    aw_margin margin = {.absorbs = true};
    for (int edge = 0; edge < AW_EDGES && model->pml.form != AW_DASHPOT; edge++)
        if (plan->survey.edge[edge].cells) {
            margin.count[edge] = model->pml.edge[edge].elements;
            margin.thickness[edge] = model->pml.edge[edge].thickness;
        }
    plan->job = aw_prepare_job(plan, &margin);
    AW_TRY(aw_cost_check(model, plan->job, plan->room, error));
    plan->mesh = plan->regular;
    return aw_mesh_extrude(&plan->mesh, &margin, error);
}

static aw_status fill(aw_session *session, const aw_case *subject, const aw_recipe *recipe,
                      aw_plan *plan, aw_error *error)
{
    double start = aw_clock();
    AW_TRY(aw_case_model(subject, &plan->pool, &plan->model, error));
    aw_model *model = plan->model;
    AW_TRY(aw_model_fingerprint(model, plan->given, error));
    if (recipe->adjust)
        recipe->adjust(model, recipe->from);
    if (recipe->like)
        aw_plan_inherit(model, recipe->like->model);
    AW_TRY(aw_plan_band(model, &recipe->lessons, &plan->planner, error));
    plan->room =
        (aw_room){session->memory, recipe->folder ? aw_disk_free(recipe->folder) : INFINITY};
    AW_TRY(mesh_regular_domain(session, recipe, plan, error));
    AW_TRY(place_points(plan, error));
    AW_TRY(aw_plan_judge_mesh(&plan->planner, &plan->survey, error));
    AW_TRY(aw_plan_pml(&plan->planner, &plan->survey, error));
    AW_TRY(aw_plan_time(&plan->planner, &plan->survey, error));
    AW_TRY(aw_segy_check(model, error));
    AW_TRY(add_pml(plan, error));
    if (aw_energy_is_warped(model, &plan->mesh))
        AW_TRY(AW_WARN(model,
                       "the fields of all steps pass the dispersion correction's store of %d MB, "
                       "so energy.csv is in the scheme's own time, in which short waves are late; "
                       "for true time, shorten the run or set time.dispersion_correction: false",
                       AW_FIELD_STORE_BYTES >> 20));
    if (recipe->folder) {
        AW_TRY(aw_model_fingerprint(model, plan->planned, error));
        AW_TRY(aw_model_write(model, &plan->pool, &plan->resolved, error));
    }
    AW_BUFFER(text);
    aw_describe(&plan->planner, &plan->survey, plan->job, &text);
    plan->seconds = aw_clock() - start;
    return aw_buffer_keep(&text, &plan->pool, &plan->description, error);
}

static void release(void *plan)
{
    aw_plan_destroy(plan);
}

aw_status aw_prepare(aw_pool *owner, aw_session *session, const aw_case *subject,
                     const aw_recipe *recipe, aw_plan **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    aw_status status = *out ? fill(session, subject, recipe, *out, error) : AW_OUT_OF_MEMORY;
    status = aw_team_agree(&session->team, status, error);
    if (status != AW_OK) {
        aw_plan_destroy(*out);
        *out = NULL;
        return status;
    }
    return owner ? aw_pool_adopt(owner, release, *out, error) : AW_OK;
}

aw_status aw_plan_create(aw_session *session, const aw_case *subject, aw_plan **out,
                         aw_error *error)
{
    return aw_prepare(NULL, session, subject, &(aw_recipe){.like = NULL}, out, error);
}

void aw_plan_destroy(aw_plan *plan)
{
    if (plan)
        aw_pool_clear(&plan->pool);
    free(plan);
}

const char *aw_plan_description(const aw_plan *plan)
{
    return plan->description;
}

int aw_plan_warning_count(const aw_plan *plan)
{
    return plan->model->warnings.count;
}

const char *aw_plan_warning(const aw_plan *plan, int index)
{
    return plan->model->warnings.items[index];
}

int aw_plan_column_count(const aw_plan *plan)
{
    return plan->columns.count;
}

const char *aw_plan_column_name(const aw_plan *plan, int column)
{
    return plan->columns.items[column].name;
}

const char *aw_column_unit(const char *name)
{
    const char *dot = strrchr(name, '.');
    for (int quantity = 0; dot && quantity < AW_QUANTITIES; quantity++)
        if (aw_same_word(dot + 1, aw_quantity_names[quantity])) {
            const char *unit = aw_quantity_kind_of(quantity).unit;
            return *unit ? unit : "1";
        }
    return NULL;
}

aw_status aw_plan_write_mesh(aw_session *session, const aw_plan *plan, const char *path,
                             aw_error *error)
{
    const aw_team *team = &session->team;
    return aw_team_agree(
        team, team->rank ? AW_OK : aw_mesh_write(plan->model, &plan->mesh, path, error), error);
}
