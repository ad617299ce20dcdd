#include "plan/cost.h"

#include "base/limits.h"
#include "physics/kinematics.h"

#include <limits.h>

double aw_cost_components(const aw_model *model)
{
    double components = AW_PLANAR;
    for (int k = 0; k < model->modes.count; k++)
        components += (double)model->modes.items[k].circumferential / model->modes.count;
    return components;
}

/* What would let a model in 3D fit. Its unknowns go as the tolerance to the power -3/order. */
static aw_status refuse_volume(const aw_model *model, aw_problem_size problem, aw_cost cost,
                               double memory, aw_error *error)
{
    double excess = fmax(cost.memory / memory, 1),
           tolerance = model->tolerance * pow(1.5 * excess, (problem.order + 1) / 3.0);
    bool symmetric = !model->domain.regions.count;
    for (int i = 0; i < model->domain.layers.count; i++)
        symmetric = symmetric && !model->domain.layers.items[i].top;
    for (int m = 0; m < model->materials.count; m++)
        symmetric = symmetric &&
                    (model->materials.items[m].unused || !model->materials.items[m].medium.general);
    return AW_REFUSE_AT(
        model, aw_given(model->mesh.size) ? "mesh.size" : "geometry",
        "the model needs about %.3g unknowns and %.3g GB of memory, and %.3g GB are there; use "
        "%.0f "
        "processes with 2 GB each, %s%s",
        cost.unknowns, cost.memory / 1e9, memory / 1e9, ceil(cost.memory / 1.8e9),
        aw_given(model->mesh.size) ? "or enlarge mesh.size"
        : tolerance < 0.3          ? AW_KEY("or a tolerance of %.2g", tolerance)
                                   : "as no tolerance would do",
        symmetric ? ". The ground is symmetric, so geometry: axisymmetric would solve it" : "");
}

void aw_cost_add_frames(const aw_model *model, aw_problem_size problem, aw_cost *cost)
{
    double components = aw_cost_components(model), points = pow(problem.order + 1, 2);
    double stresses = problem.terms > 0 ? 2 * components * points : 0;
    cost->frame = sizeof(double) * problem.cells * (components * pow(problem.order, 2) + stresses);
    cost->snapshot = problem.cells * (155 * points + 20);
}

/* The factors of these and of each method's own terms were fitted to timed runs on one core. */
aw_cost aw_cost_of(const aw_planner *planner, aw_problem_size problem, bool outputs)
{
    const aw_model *model = planner->model;
    aw_cost cost = planner->discretization->cost(model, problem);
    if (!outputs)
        return cost;
    double snapshots = fmax(model->output.snapshots, model->output.snapshot_times.count);
    double rows = aw_or(model->time.duration / model->output.interval, problem.steps) + 1;
    double values = rows * model->stations.count * fmax(model->output.quantities.count, 3);
    cost.memory += 64 * values;
    cost.disk = 20 * (values + 6 * rows) + snapshots * cost.snapshot;
    cost.seconds += 0.3 + 3e-7 * values + 2e-9 * cost.disk;
    if (model->chosen.leapfrog) {
        cost.memory += fmin(snapshots, 4) * 3 * cost.frame;
        return cost;
    }
    if (model->output.energy)
        cost.seconds +=
            5e-9 * rows * aw_cost_components(model) * pow(problem.order, 2) * problem.cells;
    if (model->time.dispersion_correction !=
        0) { /* which keeps fields, to bring them back to true time */
        double store =
            model->output.energy ? fmin(cost.frame * problem.steps, AW_FIELD_STORE_BYTES) : 0;
        cost.memory += store + 3 * snapshots * cost.frame;
        cost.seconds += 2.5e-11 * rows * store + 1e-10 * snapshots * cost.frame * problem.steps;
    }
    return cost;
}

/* Nested dissection of a grid, with `edge` unknowns along each side of a cell. */
aw_cost aw_cost_of_factoring(const aw_model *model, aw_problem_size problem, aw_factoring matrix)
{
    double components = aw_cost_components(model), cells = problem.cells;
    double order = problem.order, n = order + 1, points = n * n;
    double edge = matrix.node_unknowns * order, inner = components * pow(order - 1, 2);
    double sparse =
        matrix.triangles * cells * edge * edge * fmax(6.2 * log2(problem.across + 1) - 11, 6);
    double dense = matrix.triangles * cells * inner * (components * points - inner / 2);
    double histories = points * components * (27 * problem.pml_cells + 2 * problem.terms * cells);
    double assembled = cells * matrix.cell_entries;
    aw_cost cost = {.unknowns = matrix.node_unknowns * order * order * cells};
    cost.memory = AW_IDLE_BYTES + 10 * sparse + 8 * (dense + histories + 8 * points * cells) +
                  24 * assembled + 150 * cost.unknowns + 900 * cells;
    double step = 1.1 * sparse + 60 * components * (2 * order - 1) * cells + 0.45 * dense +
                  0.7 * histories + 1.75 * components * n * points * cells;
    step += order < AW_LEAST_ORDER ? 700 * cells : 0; /* MUMPS's work for each small front */
    double setup = 0.375 * n * pow(components * points, 2) * cells + 12 * assembled +
                   sparse * (15 + 0.03 * edge * problem.across);
    cost.seconds = 1.25e-9 * (setup + problem.steps * step);
    aw_cost_add_frames(model, problem, &cost);
    return cost;
}

aw_status aw_cost_check(const aw_planner *planner, aw_problem_size problem, aw_resources resources,
                        aw_error *error)
{
    const aw_model *model = planner->model;
    aw_cost cost = aw_cost_of(planner, problem, true);
    double memory = resources.memory;
    bool fits = cost.memory <= memory && (aw_is_3d(model) || cost.unknowns < INT_MAX / 4);
    if (fits && cost.disk > resources.disk)
        return AW_REFUSE_AT(model, "output.snapshots",
                            "the result needs about %.3g MB of disk, and %.3g MB are free; lower "
                            "output.snapshots, lengthen output.interval, or free some space",
                            cost.disk / 1e6, resources.disk / 1e6);
    if (fits)
        return AW_OK;
    if (aw_is_3d(model))
        return refuse_volume(model, problem, cost, memory, error);
    const char *key = aw_given(model->mesh.size) ? "mesh.size" : "loads.0.signal";
    return AW_REFUSE_AT(
        model, key,
        "the model needs about %.3g unknowns and %.3g GB of memory, and %.3g GB are there; %s, or "
        "lower output.snapshots",
        cost.unknowns, cost.memory / 1e9, memory / 1e9,
        aw_given(model->mesh.size)
            ? "enlarge mesh.size and mesh.refine, lower mesh.order, shrink domain.radius and the "
              "layers' thickness"
            : "check the units of the signal and the materials, loosen tolerance, lower "
              "time.max_frequency, shrink domain.radius and the layers' thickness");
}
