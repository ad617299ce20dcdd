#include "run/prepare.h"

#include "base/system.h"
#include "case/case.h"
#include "case/quantity.h"
#include "case/write.h"
#include "mesh/export.h"
#include "mesh/import.h"
#include "mesh/lining.h"
#include "mesh/split.h"
#include "mesh/support.h"
#include "mesh/survey.h"
#include "output/energy.h"
#include "output/traces.h"
#include "physics/record.h"
#include "plan/band.h"
#include "plan/describe.h"
#include "plan/grid.h"
#include "plan/method.h"
#include "plan/orders.h"
#include "plan/pml.h"
#include "plan/statics.h"
#include "plan/stepping.h"
#include "run/prepare_volume.h"
#include "solve/solver.h"
#include "text/numbers.h"
#include "text/words.h"
#include <limits.h>

#include <stdlib.h>
#include <string.h>

static aw_status mesh_regular_domain(aw_session *session, const aw_recipe *recipe, aw_plan *plan,
                                     aw_error *error)
{
    aw_model *model = plan->model;
    AW_TRY(recipe->like
               ? aw_plan_grid_like(&plan->planner, &recipe->like->planner, plan->resources, error)
               : aw_plan_grid(&plan->planner, plan->resources, error));
    AW_TRY(model->mesh.file ? aw_mesh_import(model, &plan->regular, error)
                            : aw_mesh_generate(model, &session->grids, &plan->regular, error));
    if (model->mesh.file && aw_is_explicit(model) && aw_is_axisymmetric(model))
        AW_TRY(aw_mesh_line_axis(&plan->regular, error));
    aw_problem_size sample = {.order = model->mesh.order, .cells = 1e6, .across = 1e3};
    double most = sample.cells * plan->resources.memory / aw_cost_of(model, sample, false).memory;
    AW_TRY(aw_mesh_refine(model, &plan->regular, plan->planner.cuts, most, error));
    AW_TRY(aw_mesh_stack(&plan->regular, model->sheets.count, error));
    return aw_mesh_survey(model, &plan->regular, &plan->survey, error);
}

static aw_status find_material(const aw_plan *plan, int index, int *material, aw_error *error)
{
    const aw_model *model = plan->model;
    const aw_station *station = &model->stations.items[index];
    const aw_phrase key = aw_phrase_of("receivers.%d", station->receiver);
    if (aw_is_3d(model))
        return aw_prepare_station(plan->mesh.brick, index, material, error);
    int cell = plan->places[index * model->axes].cell;
    for (int k = 1; k < model->axes; k++)
        cell = plan->places[index * model->axes + k].cell < 0 ? -1 : cell;
    if (cell < 0)
        return AW_REFUSE_AT(
            model, key.text, "receiver '%s' at r = %g m, z = %g m is outside %s; move it",
            station->name, station->at.r, station->at.z,
            station->material < 0
                ? "the domain"
                : AW_KEY("its material '%s'", model->materials.items[station->material].name));
    *material = plan->regular.cells[cell].material;
    return AW_OK;
}

static aw_status add_columns(aw_plan *plan, int index, aw_error *error)
{
    const aw_model *model = plan->model;
    const aw_station *station = &model->stations.items[index];
    const aw_phrase key = aw_phrase_of("receivers.%d", station->receiver);
    int material = 0;
    AW_TRY(find_material(plan, index, &material, error));
    bool fluid = model->materials.items[material].medium.fluid;
    const aw_choices *asked = &model->output.quantities;
    static const int usual[] = {AW_UR, AW_UT, AW_UZ, AW_P};
    for (int k = 0; k < (asked->items ? asked->count : AW_COUNT(usual)); k++) {
        aw_column column = {NULL, index, asked->items ? asked->items[k] : usual[k]};
        if (!aw_model_records(model, column.quantity, fluid))
            continue;
        if (fluid && aw_quantities_alike(column.quantity, AW_ERR))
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

static aw_status list_columns(aw_plan *plan, aw_error *error)
{
    aw_model *model = plan->model;
    for (int i = 0; i < model->stations.count; i++)
        AW_TRY(add_columns(plan, i, error));
    for (int c = 0; c < plan->columns.count; c++) {
        const aw_station *station = &model->stations.items[plan->columns.items[c].station];
        const char *where = aw_station_singularity(model, plan->columns.items[c].station,
                                                   plan->columns.items[c].quantity);
        if (where)
            AW_TRY(AW_WARN(model,
                           "receiver '%s' is on %s, so the tolerance does not hold for it; move it "
                           "a little",
                           station->name, where));
    }
    return AW_OK;
}

static aw_status place_points(aw_plan *plan, aw_error *error)
{
    aw_model *model = plan->model;
    aw_location *loads = NULL;
    AW_NEW(&plan->pool, loads, model->loads.count);
    AW_TRY(aw_loads_locate(model, &plan->regular, loads, error));
    AW_NEW(&plan->pool, plan->places, model->views.count);
    AW_TRY(aw_mesh_locate(model, &plan->regular, model->views.items, model->views.count,
                          plan->places, error));
    return list_columns(plan, error);
}

/* An estimate, until an explicit method's limit is found. */
static double steps_of(const aw_plan *plan)
{
    if (aw_is_explicit(plan->model) && !plan->stepped)
        return aw_method_leaps(&plan->planner, plan->planner.limit);
    aw_timeline timeline = aw_timeline_of(plan->model);
    return (double)timeline.steps * timeline.substeps;
}

aw_problem_size aw_prepare_size(const aw_plan *plan, const aw_margin *margin)
{
    const aw_survey *survey = &plan->survey;
    const aw_model *model = plan->model;
    double added = 0, rows[2] = {0, 0};
    for (int edge = 0; edge < AW_EDGES; edge++) {
        added += (double)survey->edge[edge].cells * margin->count[edge];
        rows[!aw_edge_is_radial(edge)] += survey->edge[edge].cells ? margin->count[edge] : 0;
    }
    added += rows[0] * rows[1] * model->sheets.count;
    double cells = plan->regular.cell_count + added;
    double across = model->mesh.file ? sqrt(cells)
                                     : fmin(model->mesh.lines[0].count + rows[0],
                                            model->mesh.lines[1].count + rows[1]);
    return (aw_problem_size){model->mesh.order, cells,         margin->absorbs ? added : 0, across,
                             survey->terms,     steps_of(plan)};
}

aw_status aw_prepare_far_margin(aw_pool *pool, const aw_plan *plan, double far, aw_margin *out,
                                aw_error *error)
{
    *out = (aw_margin){.absorbs = false};
    for (int edge = 0; edge < AW_EDGES; edge++) {
        aw_numbers ends;
        AW_TRY(aw_statics_rows(pool, &plan->planner, &plan->survey, edge, far, &ends, error));
        out->count[edge] = ends.count;
        out->ends[edge] = ends.items;
    }
    return AW_OK;
}

static aw_status add_margin(aw_plan *plan, aw_error *error)
{
    const aw_model *model = plan->model;
    aw_margin margin = {.absorbs = true};
    if (aw_is_static(model))
        AW_TRY(aw_prepare_far_margin(&plan->pool, plan, model->domain.far, &margin, error));
    for (int edge = 0; edge < AW_EDGES && margin.absorbs && model->pml.form != AW_DASHPOT; edge++)
        if (plan->survey.edge[edge].cells) {
            const aw_profile *profile = &model->pml.edge[edge];
            margin.count[edge] = profile->elements + model->setback;
            margin.thickness[edge] =
                profile->thickness + model->setback * profile->thickness / profile->elements;
        }
    plan->problem = aw_prepare_size(plan, &margin);
    AW_TRY(aw_cost_check(model, plan->problem, plan->resources, error));
    plan->mesh = plan->regular;
    return aw_mesh_extrude(&plan->mesh, &margin, error);
}

static aw_status fill_volume(const aw_recipe *recipe, aw_plan *plan, aw_error *error)
{
    aw_brick *brick = NULL;
    AW_NEW(&plan->pool, brick, 1);
    AW_TRY(aw_prepare_brick(&plan->planner, recipe->like ? &recipe->like->planner : NULL,
                            plan->resources, &plan->survey, brick, error));
    double cells = aw_box_cells(brick->all), regular = aw_box_cells(brick->regular);
    plan->mesh = (aw_mesh){.cell_count = (int)fmin(cells, INT_MAX),
                           .regular_count = (int)fmin(regular, INT_MAX),
                           .extent = {aw_brick_extent(brick, 0), aw_brick_extent(brick, 2)},
                           .brick = brick};
    plan->problem = (aw_problem_size){(int)fmax(plan->model->mesh.order, 1),
                                      cells,
                                      cells - regular,
                                      0,
                                      plan->survey.terms,
                                      steps_of(plan)};
    AW_TRY(aw_cost_check(plan->model, plan->problem, plan->resources, error));
    return list_columns(plan, error);
}

static void begin_planning(const aw_recipe *recipe, aw_plan *plan)
{
    aw_model *model = plan->model;
    const aw_plan *beside = recipe->beside;
    model->first_format = beside ? beside->model->first_format : recipe->first_format;
    if (beside) {
        model->output.energy = model->output.segy = model->output.snapshots =
            model->output.snapshot_times.count = 0;
        model->output.interval = beside->model->output.interval;
        plan->resources.memory -=
            aw_cost_of(beside->model, beside->problem, true).memory - AW_IDLE_BYTES;
    }
    if (recipe->like)
        aw_plan_inherit(model, recipe->like->model);
    aw_plan_begin(model, &recipe->fineness, recipe->like ? AW_NO_FREEDOM : aw_freedom_of(model),
                  &plan->planner);
}

/* What is said of a plan that may be delivered. */
static aw_status write_up(const aw_recipe *recipe, aw_plan *plan, aw_error *error)
{
    aw_model *model = plan->model;
    if (model->first_format && aw_energy_outgrows_store(model, &plan->mesh))
        AW_TRY(AW_WARN(model, "this run began with energy.csv in the scheme's own time, in which "
                              "short waves are late; for true time, run again without --resume"));
    if (recipe->folder) {
        AW_TRY(aw_model_fingerprint(model, plan->planned, error));
        AW_TRY(aw_model_write(model, &plan->pool, &plan->resolved, error));
    }
    AW_BUFFER(text);
    aw_describe(&plan->planner, &plan->survey, plan->problem, &text);
    return aw_buffer_keep(&text, &plan->pool, &plan->description, error);
}

static aw_status fill(aw_session *session, const aw_case *subject, const aw_recipe *recipe,
                      aw_plan *plan, aw_error *error)
{
    AW_TRY(aw_case_model(subject, &plan->pool, &plan->model, error));
    if (!recipe->beside)
        AW_TRY(aw_model_fingerprint(plan->model, plan->given, error));
    plan->resources =
        (aw_resources){session->memory, recipe->folder ? aw_disk_free(recipe->folder) : INFINITY};
    begin_planning(recipe, plan);
    bool still = aw_is_static(plan->model);
    if (still && plan->model->strata.count)
        AW_TRY(aw_plan_beds(&plan->planner, error));
    AW_TRY((still ? aw_plan_statics : aw_plan_band)(&plan->planner, error));
    AW_TRY(aw_plan_orders(&plan->planner, error));
    aw_method_settle(&plan->planner, aw_session_has_options());
    if (aw_is_3d(plan->model))
        return fill_volume(recipe, plan, error);
    AW_TRY(mesh_regular_domain(session, recipe, plan, error));
    if (still) {
        AW_TRY(aw_statics_check_solid(plan->model, &plan->survey, error));
        AW_TRY(aw_mesh_check_support(plan->model, &plan->regular, error));
    }
    AW_TRY(aw_plan_method(&plan->planner, &plan->survey, plan->regular.cell_count, error));
    AW_TRY(place_points(plan, error));
    AW_TRY((still ? aw_plan_far_edge : aw_plan_pml)(&plan->planner, &plan->survey, error));
    if (!still && !aw_is_explicit(plan->model))
        AW_TRY(aw_plan_time(&plan->planner, &plan->survey, error));
    return add_margin(plan, error);
}

/* Collective. An explicit method's step follows from its limit, which takes the whole mesh. */
static aw_status find_step(const aw_session *session, aw_plan *plan, aw_error *error)
{
    aw_model trial = *plan->model;
    double limit = 0;
    trial.time.step = plan->planner.limit;
    trial.single = true;
    AW_TRY(aw_solver_limit(&trial, &plan->mesh, &session->comm, &limit, error));
    plan->planner.limit = aw_rounded(0.995 * limit, 3);
    AW_TRY(aw_plan_time(&plan->planner, &plan->survey, error));
    plan->stepped = true;
    plan->problem.steps = steps_of(plan);
    return aw_cost_check(plan->model, plan->problem, plan->resources, error);
}

static aw_status finish(const aw_session *session, const aw_recipe *recipe, aw_plan *plan,
                        aw_error *error)
{
    if (aw_is_explicit(plan->model))
        AW_TRY(find_step(session, plan, error));
    AW_TRY(aw_traces_check(plan->model, error));
    return recipe->beside ? AW_OK : write_up(recipe, plan, error);
}

/* A wrong unit often shows as a model that is too large. */
static void add_suspects(const aw_model *model, aw_error *error)
{
    for (int i = 0; error && model && i < model->warnings.count; i++)
        if (strstr(model->warnings.items[i], "unit"))
            aw_say(error, "%s. Note that %s", error->message, model->warnings.items[i]);
}

static void release(void *plan)
{
    aw_plan_destroy(plan);
}

aw_status aw_prepare(aw_pool *owner, aw_session *session, const aw_case *subject,
                     const aw_recipe *recipe, aw_plan **out, aw_error *error)
{
    double start = aw_clock();
    *out = calloc(1, sizeof **out);
    aw_status status = *out ? fill(session, subject, recipe, *out, error) : AW_OUT_OF_MEMORY;
    status = aw_comm_agree(&session->comm, status, error);
    if (status == AW_OK)
        status = aw_comm_agree(&session->comm, finish(session, recipe, *out, error), error);
    if (status == AW_BAD_INPUT && *out)
        add_suspects((*out)->model, error);
    if (status != AW_OK) {
        aw_plan_destroy(*out);
        *out = NULL;
        return status;
    }
    (*out)->seconds = aw_clock() - start;
    return owner ? aw_pool_adopt(owner, release, *out, error) : AW_OK;
}

double aw_prepare_seconds(const aw_plan *plan)
{
    return aw_cost_of(plan->model, plan->problem, false).seconds;
}

/* A first guess that takes longer than this is made cheaper, if it can be. */
static const double dear_seconds = 3.5;

/* Replaces *plan, which may be NULL, if the recipe gives a plan. Returns the seconds of *plan. */
static double try_recipe(aw_session *session, const aw_case *subject, const aw_recipe *recipe,
                         aw_plan **plan)
{
    aw_plan *other = NULL;
    aw_error ignored;
    if (aw_prepare(NULL, session, subject, recipe, &other, &ignored) == AW_OK) {
        aw_plan_destroy(*plan);
        *plan = other;
    }
    return *plan ? aw_prepare_seconds(*plan) : INFINITY;
}

/* The waves that the receivers see may be far longer than the shortest that the ground carries,
 * and the check will tell. And a first solve that cannot be afforded aims less high. */
static void economise(aw_session *session, const aw_case *subject, aw_recipe recipe, aw_plan **plan)
{
    AW_SCRATCH(scratch);
    aw_model *model = NULL;
    aw_error ignored;
    if (aw_comm_agree(&session->comm, aw_case_model(subject, &scratch, &model, &ignored),
                      &ignored) ||
        !aw_model_is_checked(model))
        return;
    aw_fineness *fineness = &recipe.fineness;
    double seconds = *plan ? aw_prepare_seconds(*plan) : INFINITY;
    double aim = fmin(fmax(1.5, seconds / 30), 5);
    /* Such waves leave an interface at right angles, so they are long along it: the long way. */
    for (int tries = 0;
         tries < 8 && seconds > aim && aw_freedom_of(model).lines && !aw_is_3d(model); tries++) {
        const aw_numbers *lines = *plan ? (*plan)->model->mesh.lines : NULL;
        int axis = lines ? lines[1].count > lines[0].count : tries % 2;
        if (*plan && (*plan)->planner.fineness.thrift[axis] < fineness->thrift[axis])
            break;
        double balance = lines ? (double)lines[axis].count / lines[!axis].count : INFINITY;
        fineness->thrift[axis] *= fmin(fmax(fmin(seconds / aim, balance), 1.3), 16);
        seconds = try_recipe(session, subject, &recipe, plan);
    }
    while (seconds > aw_model_budget(model) && model->tolerance * fineness->slack < 0.03) {
        fineness->slack *= AW_LEVEL_GAIN;
        seconds = try_recipe(session, subject, &recipe, plan);
    }
}

aw_status aw_prepare_first(aw_session *session, const aw_case *subject, const aw_plan *like,
                           const char *folder, aw_plan **out, aw_error *error)
{
    aw_recipe recipe = {.fineness = AW_FIRST_GUESS, .like = like, .folder = folder};

    if (like) {
        recipe.fineness = like->planner.fineness;
        recipe.fineness.order = recipe.fineness.level[AW_CAUSE_MESH] = 0;
    }
    aw_status status = aw_prepare(NULL, session, subject, &recipe, out, error);
    if (like || (status != AW_OK && status != AW_BAD_INPUT) ||
        (*out && aw_prepare_seconds(*out) <= fmin(dear_seconds, aw_model_budget((*out)->model))))
        return status;
    economise(session, subject, recipe, out);
    return *out ? AW_OK : status;
}

aw_status aw_plan_create(aw_session *session, const aw_case *subject, aw_plan **out,
                         aw_error *error)
{
    return aw_prepare_first(session, subject, NULL, NULL, out, error);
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

double aw_plan_peak_load(const aw_plan *plan, int index)
{
    if (index < 0 || index >= plan->model->loads.count || aw_is_plane(plan->model))
        return NAN;
    const aw_load *load = &plan->model->loads.items[index];
    const aw_signal *signal = &load->signal.shape;
    return aw_load_size(load) *
           (signal->type == AW_RECORD ? signal->values[aw_record_peak(signal)] : 1);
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
    const aw_comm *comm = &session->comm;
    if (aw_is_3d(plan->model))
        return AW_REFUSE_AT(
            plan->model, "geometry",
            "mesh writes r-z meshes, and geometry: 3d has a grid; see it in a snapshot of run");
    return aw_comm_agree(
        comm, comm->rank ? AW_OK : aw_mesh_write(plan->model, &plan->mesh, path, error), error);
}
