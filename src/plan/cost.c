#include "plan/cost.h"

#include "base/limits.h"
#include "physics/kinematics.h"

#include <limits.h>

/* Of the average sheet. */
static double components_of(const aw_model *model)
{
    double components = AW_PLANAR;
    for (int k = 0; k < model->sheets.count; k++)
        components += (double)model->sheets.items[k].twisted / model->sheets.count;
    return components;
}

/* A pack's spare lanes cost as much as the others. */
static aw_cost explicit_cost(const aw_model *model, aw_problem_size problem)
{
    double components = components_of(model), points = pow(problem.order + 1, 2);
    double values = components * points * (problem.cells + 25.0 * model->sheets.count),
           wide = model->single ? 1 : 2.2;
    double filtered = 6 * components * points * problem.pml_cells,
           remembered = 2 * problem.terms * values;
    aw_cost cost = {.unknowns = components * pow(problem.order, 2) * problem.cells};
    cost.memory = AW_IDLE_BYTES + (75 + 22 * wide) * cost.unknowns +
                  4 * wide * (filtered + remembered) + 1500 * problem.cells;
    double step =
        wide * (values * (1.9 + 3.0 / problem.order) + 0.45 * filtered + 0.3 * remembered);
    cost.seconds = 1e-9 * (250 * values + (problem.steps + 50) * (step + 3000));
    return cost;
}

static aw_cost volume_cost(const aw_model *model, aw_problem_size problem)
{
    double wide = model->single ? 1 : 2.2, layered = problem.pml_cells / problem.cells;
    if (model->method == AW_FINITE_DIFFERENCE)
        return (aw_cost){
            3 * problem.cells,
            AW_IDLE_BYTES + problem.cells * (90 + 24 * problem.terms + 70 * layered), 0,
            1e-9 * problem.cells * problem.steps * (24 + 8 * problem.terms + 16 * layered)};
    double unknowns = 3 * pow(problem.order, 3) * problem.cells,
           values = 3 * pow(problem.order + 1, 3) * problem.cells;
    bool multiaxial = false; /* which filters along all three axes, with taps at every point */
    for (int edge = 0; edge < AW_EDGES; edge++)
        multiaxial = multiaxial || model->pml.edge[edge].multiaxial > 0;
    layered *= multiaxial ? 2.5 : 1;
    return (aw_cost){
        unknowns,
        AW_IDLE_BYTES + (35 + 17 * wide) * unknowns +
            values * (12 + wide * (4 + 12 * layered + 10 * problem.terms)),
        0,
        1e-9 * values *
            (200 + (problem.steps + 45) * wide * (5.5 + 4 * layered + 2 * problem.terms))};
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

static aw_cost implicit_cost(const aw_model *model, aw_problem_size problem)
{
    double components = components_of(model);
    double order = problem.order, n = order + 1, points = n * n;
    bool nodal = model->formulation == AW_NODAL,
         unsymmetric = nodal || model->pml.form == AW_NEARLY;
    double unknowns = components * order * order * problem.cells,
           skeleton = components * (2 * order - 1) * problem.cells;
    /* Nested dissection of a grid, with `edge` unknowns along each side of a cell. */
    double edge = (components + nodal * AW_PLANAR_TENSOR) * order, sides = 1 + unsymmetric;
    double sparse =
        sides * problem.cells * edge * edge * fmax(6.2 * log2(problem.across + 1) - 11, 6);
    double inner = components * pow(order - 1, 2),
           dense = sides * problem.cells * inner * (components * points - inner / 2);
    double histories =
        points * components * (27 * problem.pml_cells + 2 * problem.terms * problem.cells);
    double assembled =
        problem.cells * (nodal ? 70 * points * points : sides * 8 * pow(components * order, 2));

    aw_cost cost = {.unknowns = (nodal ? 3 : 1) * unknowns};
    cost.memory = AW_IDLE_BYTES + 10 * sparse +
                  8 * (dense + histories + 8 * points * problem.cells) + 24 * assembled +
                  150 * cost.unknowns + 900 * problem.cells;
    double step = 1.1 * sparse + 60 * skeleton + 0.45 * dense + 0.7 * histories +
                  1.75 * components * n * points * problem.cells + (nodal ? assembled : 0);
    double setup = 0.375 * n * pow(components * points, 2) * problem.cells + 12 * assembled +
                   sparse * (15 + 0.03 * edge * problem.across);
    cost.seconds = 1e-9 * (setup + problem.steps * step);
    return cost;
}

aw_cost aw_cost_of(const aw_model *model, aw_problem_size problem, bool outputs)
{
    aw_cost cost = (aw_is_3d(model)         ? volume_cost
                    : aw_is_explicit(model) ? explicit_cost
                                            : implicit_cost)(model, problem);
    if (!outputs)
        return cost;
    double components = components_of(model), points = pow(problem.order + 1, 2);
    double unknowns = components * pow(problem.order, 2) * problem.cells;
    double snapshots = fmax(model->output.snapshots, model->output.snapshot_times.count);
    double state =
        8 * (unknowns + (problem.terms > 0 ? 2 * components * points * problem.cells : 0));
    double rows = aw_or(model->time.duration / model->output.interval, problem.steps) + 1;
    double values = rows * model->stations.count * fmax(model->output.quantities.count, 3);
    cost.memory += 64 * values;
    cost.disk = 20 * (values + 6 * rows) + snapshots * problem.cells * (155 * points + 20);
    if (aw_is_3d(model)) { /* a snapshot is of the regular domain, and of a million nodes in
                              differences */
        double nodes = (problem.cells - problem.pml_cells) * pow(problem.order, 3);
        nodes = model->method == AW_FINITE_DIFFERENCE ? fmin(nodes, 1e6) : nodes;
        cost.disk = 20 * (values + 6 * rows) + 110 * snapshots * nodes;
        state = 30 * nodes;
    }
    cost.seconds += 0.3 + 3e-7 * values + 2e-9 * cost.disk +
                    (model->output.energy && !aw_is_explicit(model) ? 5e-9 * rows * unknowns : 0);
    if (aw_is_explicit(model)) {
        cost.memory += fmin(snapshots, 4) * 3 * state;
    } else if (model->time.dispersion_correction != 0) {
        double store = model->output.energy ? fmin(state * problem.steps, AW_FIELD_STORE_BYTES) : 0;
        cost.memory += store + 3 * snapshots * state;
        cost.seconds += 1e-11 * rows * store + 1e-10 * snapshots * state * problem.steps;
    }
    return cost;
}

aw_status aw_cost_check(const aw_model *model, aw_problem_size problem, aw_resources resources,
                        aw_error *error)
{
    aw_cost cost = aw_cost_of(model, problem, true);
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
