/* The steady motion on the elements: one factorisation for each frequency. The processes share out
 * the frequencies. */
#include "methods/plane_mesh.h"
#include "plan/cost.h"
#include "solve/steady.h"

typedef struct {
    aw_integration shown;
    const aw_plan *plan;
    const aw_comm *comm;
    int motions, width;
    aw_steady *systems[AW_STIFFNESSES];
    double complex
        *values; /* frequency by frequency: the columns, and then a plate's stiffnesses */
} sweep;

static aw_status start(aw_pool *pool, const aw_plan *plan, const aw_comm *comm, int threads,
                       aw_integration **out, aw_error *error)
{
    sweep *own = NULL;
    (void)threads;
    AW_NEW(pool, own, 1);
    *own = (sweep){{.total = plan->model->hertz.count},
                   plan,
                   comm,
                   aw_has_plate(plan->model) ? AW_STIFFNESSES : 1,
                   plan->solved.count + AW_STIFFNESSES};
    *out = &own->shown;
    AW_NEW(pool, own->values, (size_t)own->shown.total * own->width);
    for (int m = 0; m < own->motions; m++)
        AW_TRY(aw_steady_create(pool, plan->model, &plan->mesh, plan->places,
                                AW_VERTICAL_STIFFNESS + m, &own->systems[m], error));
    own->shown.work = aw_steady_report(*own->systems);
    own->shown.work.factorizations = own->shown.total * own->motions;
    return AW_OK;
}

static aw_status solve(sweep *own, int row, aw_error *error)
{
    double complex *values = own->values + (size_t)row * own->width;
    for (int m = 0; m < own->motions; m++)
        AW_TRY(aw_steady_solve(own->systems[m], 2 * M_PI * I * own->plan->model->hertz.items[row],
                               values + own->plan->solved.count + m, error));
    aw_steady_read(*own->systems, &own->plan->solved, values);
    own->shown.work = aw_steady_report(*own->systems);
    return AW_OK;
}

static aw_status advance(aw_integration *shown, aw_error *error)
{
    sweep *own = (sweep *)shown;
    int count = (int)fmin(own->comm->size, shown->total - shown->done);
    AW_TRY(aw_comm_agree(
        own->comm,
        own->comm->rank < count ? solve(own, shown->done + own->comm->rank, error) : AW_OK, error));
    aw_comm_sum(own->comm, (double *)(own->values + (size_t)shown->done * own->width),
                2 * count * own->width);
    shown->done += count;
    return AW_OK;
}

static aw_status archive_values(aw_integration *shown, aw_archive *archive, aw_error *error)
{
    const sweep *own = (sweep *)shown;
    return aw_integration_archive(shown, archive, own->values, sizeof *own->values * own->width,
                                  error);
}

static aw_status finish(aw_integration *shown, double *solved, double *of_plate, aw_error *error)
{
    const sweep *own = (sweep *)shown;
    size_t rows = (size_t)shown->total, columns = (size_t)own->plan->solved.count;
    for (size_t c = 0; c < columns + (own->motions > 1 ? AW_STIFFNESSES : 0); c++)
        for (size_t row = 0; row < rows; row++) {
            double complex value = own->values[row * own->width + c];
            double *real =
                c < columns ? solved + 2 * c * rows : of_plate + 2 * (c - columns) * rows;
            if (!isfinite(cabs(value)))
                return AW_FAIL("the solution is not finite at %g Hz; give the ground some loss, or "
                               "check the units of the materials",
                               own->plan->model->hertz.items[row]);
            real[row] = creal(value);
            real[rows + row] = cimag(value);
        }
    return AW_OK;
}

static bool is_asked_for(const aw_model *model)
{
    return model->analysis == AW_HARMONIC && aw_method_is_named(model, "implicit");
}

static aw_status admit(aw_model *model, aw_error *error)
{
    (void)model, (void)error; /* it takes every case on an r-z mesh */
    return AW_OK;
}

static aw_cost cost(const aw_model *model, aw_problem_size problem)
{
    static const double slower = 1.5; /* than a real system of the doubled size */
    double components = aw_has_plate(model) ? 3 : aw_cost_components(model),
           frequencies = problem.steps, systems = aw_has_plate(model) ? AW_STIFFNESSES : 1;
    problem.steps = 1;
    aw_cost own = aw_cost_of_factoring(
        model, problem, (aw_factoring){2 * components, 32 * pow(components * problem.order, 2), 1});
    own.seconds *= slower * systems * frequencies;
    own.memory += (systems - 1) * (own.memory - AW_IDLE_BYTES);
    own.unknowns /= 2;
    return own;
}

static const aw_discretization steady = {.name = "implicit", .number = 1, .cost = cost};
static const aw_integrator by_frequencies = {start, advance, archive_values, finish};

const aw_method aw_harmonic_method = {.name = "implicit",
                                      .is_asked_for = is_asked_for,
                                      .admit = admit,
                                      .plan = aw_plan_on_plane,
                                      .cost = aw_mesh_plan_cost,
                                      .describe = aw_mesh_plan_describe,
                                      .discretization = &steady,
                                      .integrator = &by_frequencies};
