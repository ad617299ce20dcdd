#include "run/prepare.h"

#include "base/system.h"
#include "case/quantity.h"
#include "case/write.h"
#include "mesh/export.h"
#include "methods/methods.h"
#include "output/energy.h"
#include "output/traces.h"
#include "physics/record.h"
#include "plan/describe.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

/* A plan that is only compared with another has its rows, and no other output. */
static aw_status begin(const aw_session *session, aw_given_case *given, const aw_recipe *recipe,
                       aw_plan *plan, aw_error *error)
{
    const aw_plan *beside = recipe->beside;
    AW_TRY(aw_given_case_hold(&plan->pool, given, error));
    AW_TRY(aw_model_copy(&plan->pool, given->model, &plan->model, error));
    memcpy(plan->given, given->fingerprint, sizeof plan->given);
    aw_model *model = plan->model;
    plan->source = given;
    plan->planner.fineness = recipe->fineness;
    plan->resources =
        (aw_resources){session->memory, recipe->folder ? aw_disk_free(recipe->folder) : INFINITY};
    model->chosen.first_format = beside ? beside->model->chosen.first_format : recipe->first_format;
    model->chosen.as_if_checked =
        beside ? beside->model->chosen.as_if_checked : recipe->as_if_checked;
    if (beside) {
        model->output.energy = model->output.segy = model->output.snapshots =
            model->output.snapshot_times.count = 0;
        model->output.interval = beside->model->output.interval;
        plan->resources.memory -= aw_plan_cost(beside, true).memory - AW_IDLE_BYTES;
    }
    return AW_OK;
}

/* What is said of a plan that may be delivered. */
static aw_status write_up(const aw_recipe *recipe, aw_plan *plan, aw_error *error)
{
    aw_model *model = plan->model;
    AW_TRY(aw_traces_check(model, error));
    if (model->chosen.first_format && aw_energy_outgrows_store(model, &plan->mesh))
        AW_TRY(AW_WARN(model, "energy-in-scheme-time",
                       "this run began with energy.csv in the scheme's own time, in which "
                       "short waves are late; for true time, run again without --resume"));
    if (recipe->folder) {
        AW_TRY(aw_model_fingerprint(model, plan->planned, error));
        AW_TRY(aw_model_write(model, &plan->pool, &plan->resolved, error));
    }
    AW_TRY(aw_methods_advise(plan, plan->source->model, error));
    AW_BUFFER(text);
    aw_describe_case(model, &plan->facts, &text);
    plan->method->describe(plan, &text);
    aw_describe_outlook(model, aw_plan_cost(plan, true), &text);
    return aw_buffer_keep(&text, &plan->pool, &plan->description, error);
}

static aw_status fill(aw_session *session, aw_given_case *given, const aw_recipe *recipe,
                      aw_plan *plan, aw_error *error)
{
    const aw_comm *comm = &session->comm;
    const aw_planning_tools tools = {comm, &session->grids, aw_session_has_options(),
                                     aw_session_start_solvers, session};
    AW_TRY(aw_comm_agree(comm, plan ? begin(session, given, recipe, plan, error) : AW_OUT_OF_MEMORY,
                         error));
    /* A plan can only be followed by its own kind. */
    const aw_plan *like = recipe->like;
    if (like && aw_plan_is_meshless(like) != aw_methods_is_meshless(recipe->fineness.method))
        like = NULL;
    aw_status status = aw_methods_plan(plan, like, &tools, error);
    plan->description = "";
    if (status == AW_OK && !recipe->beside && !plan->model->is_trial)
        status = write_up(recipe, plan, error);
    status = aw_comm_agree(comm, status, error);
    if (status == AW_BAD_INPUT)
        aw_add_suspect_units(plan->model, error);
    return status;
}

static void release(void *plan)
{
    aw_plan_destroy(plan);
}

aw_status aw_prepare(aw_pool *owner, aw_session *session, aw_given_case *given,
                     const aw_recipe *recipe, aw_plan **out, aw_error *error)
{
    double start = aw_clock();
    *out = calloc(1, sizeof **out);
    aw_status status = fill(session, given, recipe, *out, error);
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
    return plan ? aw_plan_cost(plan, false).seconds : INFINITY;
}

/* The search for a cheaper first plan. `plan` is the last that could be made; or NULL. */
typedef struct {
    aw_session *session;
    aw_given_case *given;
    aw_recipe recipe;
    aw_plan *plan;
} economy;

static void try_recipe(economy *e)
{
    aw_plan *other = NULL;
    aw_error ignored;
    if (aw_prepare(NULL, e->session, e->given, &e->recipe, &other, &ignored) == AW_OK) {
        aw_plan_destroy(e->plan);
        e->plan = other;
    }
}

/* The waves that the receivers see may be far longer than the shortest that the ground carries, and
 * the check will tell. So the slowest are left unresolved along the axis with the most lines: they
 * leave an interface at right angles, and are long along it. */
static void leave_slow_waves_out(economy *e)
{
    enum { MOST_TRIES = 8 };
    /* It aims at this share of the first guess's time, within these seconds. */
    static const double share = 1.0 / 30, least_aim = 1.5, most_aim = 5;
    /* What one try may raise the slowest resolved speed by. */
    static const double least_rise = 1.3, most_rise = 16;
    double aim = fmin(fmax(share * aw_prepare_seconds(e->plan), least_aim), most_aim);
    double *floors = e->recipe.fineness.speed_floor;
    for (int tries = 0; tries < MOST_TRIES && aw_prepare_seconds(e->plan) > aim; tries++) {
        const aw_numbers *lines = e->plan ? e->plan->model->mesh.lines : NULL;
        int axis = lines ? lines[1].count > lines[0].count : tries % 2;
        if (e->plan && e->plan->planner.fineness.speed_floor[axis] < floors[axis])
            return; /* the planner has capped it, at the waves of the loads and the receivers */
        double balance = lines ? (double)lines[axis].count / lines[!axis].count : INFINITY;
        floors[axis] *=
            fmin(fmax(fmin(aw_prepare_seconds(e->plan) / aim, balance), least_rise), most_rise);
        try_recipe(e);
    }
}

/* A first solve that passes the budget aims less high. */
static void loosen_to_budget(economy *e)
{
    static const double loosest = 0.03; /* tolerance that is still loosened by a level */
    const aw_model *model = e->given->model;
    while (aw_prepare_seconds(e->plan) > aw_model_budget(model) &&
           model->tolerance * e->recipe.fineness.slack < loosest) {
        e->recipe.fineness.slack *= AW_LEVEL_GAIN;
        try_recipe(e);
    }
}

/* Without a mesh nothing else is worth giving up, so then the band is narrowed until the solve and
 * its companion fit. The check says what that costs. */
static void narrow_to_budget(economy *e)
{
    enum { MOST_LEVELS = 40 };
    const aw_model *model = e->given->model;
    int32_t *level = &e->recipe.fineness.level[AW_CAUSE_TIME];
    if (aw_is_timed(model) && !aw_given(model->time.max_frequency))
        while (2 * aw_prepare_seconds(e->plan) > aw_model_budget(model) && --*level > -MOST_LEVELS)
            try_recipe(e);
}

/* The margins that stand in for a check may cost more than the check would. Then the plan is that
 * of a checked run's first solve. */
static void drop_dear_margins(economy *e)
{
    static const double least_seconds = 0.3, with_check = 1.6; /* the second is a ratio of costs */
    economy other = {e->session, e->given, e->recipe};
    if (aw_prepare_seconds(e->plan) < least_seconds)
        return;
    other.recipe.as_if_checked = true;
    try_recipe(&other);
    if (with_check * aw_prepare_seconds(other.plan) < aw_prepare_seconds(e->plan)) {
        aw_plan_destroy(e->plan);
        *e = other;
    } else {
        aw_plan_destroy(other.plan);
    }
}

/* `method` is as in aw_fineness. */
static aw_status first_plan(economy *e, int method, aw_error *error)
{
    static const double expensive_seconds = 3.5; /* beyond which a first guess is made cheaper */
    const aw_model *model = e->given->model;
    const aw_plan *like = e->recipe.like;
    bool meshless = aw_methods_is_meshless(method);
    e->recipe.fineness = AW_FIRST_GUESS;
    e->recipe.fineness.method = method;
    if (like && aw_plan_is_meshless(like) != meshless)
        like = NULL;
    if (like)
        e->recipe.fineness = like->planner.fineness;
    if (like && !meshless)
        e->recipe.fineness.order = e->recipe.fineness.level[AW_CAUSE_MESH] = 0;
    aw_status status = aw_prepare(NULL, e->session, e->given, &e->recipe, &e->plan, error);
    if (!like && (status == AW_OK || (status == AW_BAD_INPUT && !meshless)) &&
        aw_model_is_checked(model) &&
        aw_prepare_seconds(e->plan) > fmin(expensive_seconds, aw_model_budget(model))) {
        if (aw_model_leaves_lines(model) && !aw_is_3d(model) && !meshless)
            leave_slow_waves_out(e);
        loosen_to_budget(e);
        if (meshless && aw_prepare_seconds(e->plan) > aw_model_budget(model))
            narrow_to_budget(e);
    }
    if (!like && e->plan && !meshless && !aw_model_is_checked(model) && aw_model_is_heard(model))
        drop_dear_margins(e);
    return e->plan ? AW_OK : status;
}

aw_status aw_prepare_first(aw_session *session, aw_given_case *given, const aw_recipe *recipe,
                           aw_plan **out, aw_error *error)
{
    /* The elements take about this long to start, so they are not even planned against less. */
    static const double brief_seconds = 0.3;
    economy direct = {session, given, *recipe}, meshed = direct;
    aw_meshless without = {0};
    if (!recipe->needs_mesh)
        without = aw_methods_without_mesh(given->model, recipe->like, aw_session_has_options());
    aw_status status = without.method ? first_plan(&direct, without.method, error) : AW_OK;
    *out = direct.plan;
    if (without.method &&
        (without.certain || status > AW_BAD_INPUT || aw_prepare_seconds(*out) < brief_seconds))
        return status;
    status = first_plan(&meshed, 0, error);
    bool faster = !direct.plan ||
                  brief_seconds + aw_prepare_seconds(meshed.plan) < aw_prepare_seconds(direct.plan);
    aw_plan_destroy(faster ? direct.plan : meshed.plan);
    *out = faster ? meshed.plan : direct.plan;
    return *out ? AW_OK : status;
}

aw_status aw_plan_create(aw_session *session, const aw_case *subject, aw_plan **out,
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_given_case *given = NULL;
    *out = NULL;
    AW_TRY(aw_comm_agree(&session->comm, aw_given_case_create(&scratch, subject, &given, error),
                         error));
    return aw_prepare_first(session, given, &(aw_recipe){.like = NULL}, out, error);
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
    return plan->model->warnings.items[index].text;
}

const char *aw_plan_warning_code(const aw_plan *plan, int index)
{
    return plan->model->warnings.items[index].code;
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

const char *aw_plan_first_column(const aw_plan *plan)
{
    return aw_analysis_of(plan->model)->first_column;
}

int aw_plan_row_count(const aw_plan *plan)
{
    return aw_model_rows(plan->model);
}

double aw_plan_row(const aw_plan *plan, int row)
{
    return aw_model_row(plan->model, row);
}

const char *aw_column_unit(const char *name)
{
    aw_phrase own = aw_phrase_of("%s", name);
    char *dot = strrchr(own.text, '.');
    if (dot && (aw_same_word(dot, ".real") || aw_same_word(dot, ".imag")))
        *dot = '\0';
    dot = strrchr(own.text, '.');
    for (int quantity = 0; quantity < AW_ALL_QUANTITIES; quantity++)
        if (quantity != AW_QUANTITIES && (dot || quantity > AW_QUANTITIES) &&
            aw_same_word(dot ? dot + 1 : own.text, aw_quantity_names[quantity])) {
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
    AW_SCRATCH(scratch);
    if (aw_plan_is_meshless(plan)) {
        aw_plan *meshed = NULL;
        AW_TRY(aw_prepare_first(session, plan->source, &(aw_recipe){.needs_mesh = true}, &meshed,
                                error));
        AW_TRY(aw_pool_adopt(&scratch, release, meshed, error));
        plan = meshed;
    }
    return aw_comm_agree(
        comm, comm->rank ? AW_OK : aw_mesh_write(plan->model, &plan->mesh, path, error), error);
}
