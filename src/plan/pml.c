#include "plan/pml.h"

#include "plan/accuracy.h"
#include "plan/reflection.h"

typedef struct {
    aw_exposure exposure;
    double size;       /* of an element that resolves the slowest wave */
    double multiaxial; /* the least that the materials need */
    double lowest;     /* the lowest angular frequency that matters */
    double length;     /* of the regular domain, towards the edge */
    bool walled;       /* whether they cannot even leak away */
    bool guided;       /* whether waves can be trapped between boundaries */
    bool along_hole;   /* whether a solid edge runs beside a fluid region, and the waves that it
                          guides */
} edge_needs;

double aw_plan_load_gap(const aw_planner *planner, const aw_survey *survey, int edge)
{
    const aw_model *model = planner->model;
    int axis = !aw_edge_is_radial(edge);
    double sign = aw_edge_sign(edge), gap = INFINITY;
    double start = sign > 0 ? survey->extent[axis].high : survey->extent[axis].low;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        double x = axis ? load->z : sign > 0 ? aw_load_span(load).high : aw_load_span(load).low;
        if (aw_load_is_on_curve(load))
            x = sign > 0 ? survey->loaded[axis].high : survey->loaded[axis].low;
        gap = fmin(gap, sign * (start - x));
    }
    return gap;
}

static edge_needs needs_of(const aw_planner *p, const aw_survey *survey, int edge)
{
    const aw_model *model = p->model;
    int axis = !aw_edge_is_radial(edge), materials = 0;
    /* The error that a level is to cure may come from waves that are slower than expected. */
    int order = p->fineness.order, level = p->fineness.level[AW_CAUSE_EDGE];
    double crossing = aw_mesh_crossing(p, order), slower = pow(0.8, fmax(level, 0));
    double stiffness = 0, mass = 0;
    edge_needs needs = {.exposure.slow = INFINITY, .size = INFINITY};
    for (int m = 0; m < model->materials.count; m++) {
        double share = survey->edge[edge].widths[m] * model->materials.items[m].density;
        if (share == 0)
            continue;
        materials++;
        needs.exposure.tube = needs.exposure.tube || model->materials.items[m].type == AW_FLUID;
        mass += share;
        stiffness += share * pow(p->waves[m].fastest[axis], 2);
        needs.exposure.slow =
            fmin(needs.exposure.slow, fmax(p->slow[m][axis], p->floor[axis]) * slower *
                                          fmin(p->fineness.scale[axis], 1));
        needs.size = fmin(needs.size, crossing * slower *
                                          fmax(aw_mesh_speed(p, m, axis, order),
                                               p->floor[axis] * p->fineness.scale[axis]));
        needs.multiaxial = fmax(needs.multiaxial, p->waves[m].multiaxial[axis]);
    }
    /* A thin stiff layer carries no wave at its own speed: the layers stretch together. */
    needs.exposure.fast = sqrt(stiffness / mass);
    needs.walled = !survey->edge[axis ? AW_SIDE : AW_BOTTOM].cells;
    for (int i = 0; i < model->domain.regions.count && !axis && !needs.exposure.tube; i++)
        needs.along_hole |=
            model->materials.items[model->domain.regions.items[i].index].medium.fluid;
    needs.exposure.tube = needs.exposure.tube && materials > 1;
    needs.guided = materials > 1 || needs.walled;

    const aw_range *across = &survey->extent[axis], *beside = &survey->extent[!axis];
    double sign = aw_edge_sign(edge), start = sign > 0 ? across->high : across->low;
    double loads = aw_plan_load_gap(p, survey, edge),
           receivers = model->stations.count ? INFINITY : 0;
    for (int i = 0; i < model->views.count; i++) {
        aw_point at = model->views.items[i].at;
        receivers = fmin(receivers, sign * (start - (axis ? at.z : at.r)));
    }
    needs.exposure.gap = fmax(aw_is_3d(model) ? survey->edge[edge].gap : loads + receivers,
                              survey->edge[edge].size / 2);
    needs.exposure.along = beside->high - beside->low;
    if (!axis && aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED)
        needs.exposure.cutoff = M_PI / (2 * needs.exposure.along);
    needs.exposure.along = fmin(needs.exposure.along, p->fastest * model->time.duration);
    needs.lowest =
        aw_spectrum_edge(&p->spectrum, p->spectrum.signal, 1 - aw_plan_goal(p, AW_CAUSE_EDGE, 0.1));
    needs.length = across->high - across->low;
    return needs;
}

/* The rate at which a layer damps a wave that bounces to and fro through it and the domain. A mode
 * whose energy and phase travel in opposite directions grows at a part of that rate instead. */
static double mean_damping(const edge_needs *needs, const aw_profile *p)
{
    return p->speed * log(1 / p->reflection) / 2 / (needs->length + p->thickness);
}

/* Completes a profile with `own`, whose thickness and reflection need not be round. A shift keeps
 * the phase of the layer's complex length small, which is what guided modes need to stay damped. */
static aw_profile candidate(const aw_planner *planner, const edge_needs *needs,
                            const aw_profile *given, aw_profile own)
{
    aw_profile p = *given;
    own.thickness = aw_rounded_up(own.thickness);
    own.reflection = aw_rounded_up(own.reflection);
    own.speed = aw_rounded_up(needs->exposure.fast);
    own.scale_degree = aw_or(given->degree, own.degree);
    bool split = planner->model->pml.form == AW_SPLIT;
    own.shift = split ? 0 : NAN;
    own.scale = split ? 1 : own.scale;
    aw_profile_fill(&p, &own);
    double damping = mean_damping(needs, &p),
           caution = pow(2, fmin(planner->fineness.caution, AW_MOST_CAUTION - 1));
    double shift = 0.125 * planner->centre * caution;
    if (needs->guided)
        shift = fmax((needs->exposure.tube ? 0.6 : 2) * shift,
                     damping * planner->model->time.duration * caution > (needs->walled ? 25 : 200)
                         ? damping * caution / 5
                         : 0);
    else /* a shift hides low frequencies from the layer; they come back after ln(1/R)/shift */
        shift = fmin(shift, caution * fmax(needs->lowest, 6 / planner->model->time.duration));
    if (needs->multiaxial * damping * planner->model->time.duration >= 2 && p.multiaxial == 0)
        shift = fmax(shift, planner->centre / 2);
    p.shift = aw_or(p.shift, planner->model->formulation == AW_NODAL ? 0 : aw_rounded_up(shift));
    return p;
}

typedef struct {
    double size, degree, scale;
} shape;

/* The fewest elements that meet the goal, and with them the weakest damping. */
static aw_profile search(const aw_planner *p, const aw_incident_waves *incident,
                         const edge_needs *needs, const aw_profile *given)
{
    static const shape lobatto[] = {{1, 2, 4},  {1, 3, 4}, {1, 2, 2},  {1, 3, 16},
                                    {1, 4, 64}, {1, 2, 1}, {0.5, 2, 1}};
    static const shape gauss[] = {{1, 2, 1},  {0.5, 2, 1}, {1, 3, 1}, {1, 2, 4},
                                  {1, 3, 16}, {1, 4, 64},  {3, 2, 1}, {3, 3, 16}};
    /* Elements that were made smaller for the near field would need very many of the first shapes.
     * On Lobatto's points, at a high Poisson's ratio, spurious waves grow unless there is a scale;
     * and a hole's waves grow in the last shape.
     */
    bool near = fmin(p->fineness.scale[0], p->fineness.scale[1]) < 0.7,
         explicit = aw_is_explicit(p->model);
    const shape *shapes = explicit ? lobatto : gauss;
    int tries =
        explicit ? AW_COUNT(lobatto) -
                       (needs->exposure.fast > 2.6 * needs->exposure.slow ? 2 : needs->along_hole)
                 : AW_COUNT(gauss) - (near ? 0 : 2);
    double goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, p->shares.pml), 0.1), least = INFINITY;
    double size = fmin(needs->size, 1.5 * needs->exposure.gap);
    int first =
        (int)fmin(fmax(ceil(aw_or(given->thickness, 0) / needs->size), 2 + needs->walled), 1000);

    aw_profile best = *given;
    for (int n = given->elements > 0 ? given->elements : first; least > goal; n += 1 + n / 4) {
        double before = least;
        for (int strength = 0; strength < (n > first + 1 ? 4 : 3) && least > goal; strength++)
            for (int k = 0; k < tries; k++) {
                aw_profile tried =
                    candidate(p, needs, given,
                              (aw_profile){.elements = n,
                                           .thickness = n * size * shapes[k].size,
                                           .reflection = pow(goal, 1.1 * pow(1.45, strength)),
                                           .degree = shapes[k].degree,
                                           .scale = shapes[k].scale});
                double found = aw_reflection(incident, &tried, least);
                if (!(found >= 0.9 * least)) {
                    least = found;
                    best = tried;
                }
            }
        if (given->elements > 0 || n >= first + 10 ||
            (n > first + 2 && least > 0.6 * before && least < 15 * goal))
            break;
    }
    return best;
}

/* In 3D the layer is most of the work, so it starts thin, and the measured error thickens it. Its
 * unknown is the displacement times the stretch, which the elements follow badly if that is strong
 * or has a scale. Smaller elements would shorten the step. */
static aw_profile for_hexahedra(const aw_planner *p, const edge_needs *needs,
                                const aw_profile *given)
{
    double goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 0.1), 0.03), size = 0.9 * needs->size;
    double more =
        fmax(p->fineness.level[AW_CAUSE_EDGE] + ceil(log10(0.1 / p->tolerance) - 1e-9), 0);
    double slant = hypot(1, needs->exposure.along / needs->exposure.gap);
    int elements =
        given->elements > 0
            ? given->elements
            : (int)fmin(ceil(aw_or(given->thickness / size, 2 + needs->walled + more)), 1000);
    return candidate(
        p, needs, given,
        (aw_profile){.elements = elements,
                     .thickness = elements * size,
                     .reflection = fmax(pow(goal, slant), pow(0.01, fmin(elements, 8))),
                     .degree = 2,
                     .scale = 1});
}

/* Multi-axial damping is not perfectly matched. It reflects less the more gently it sets in, so
 * the layer is some wavelengths thick, and no stronger than it must be. */
static aw_profile gentle(const aw_planner *p, const edge_needs *needs, const aw_profile *given)
{
    double tolerance = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 1), 0.5),
           wavelength = 2 * M_PI * needs->exposure.fast / p->centre;
    double thickness =
        aw_or(given->thickness, 0.65 * wavelength * fmax(cbrt(given->multiaxial / tolerance), 1));
    /* In 3D that would be too dear on elements for the slowest waves, which die in the first few.
     */
    bool volume = aw_is_3d(p->model);
    double size = fmax(needs->size, volume * wavelength * p->fineness.order / 22);
    int elements = (int)fmin(ceil(thickness / size), 1000);
    return candidate(
        p, needs, given,
        (aw_profile){.elements = elements,
                     .thickness = thickness,
                     .reflection = volume ? fmin(0.3 * tolerance, 0.003) : 0.3 * tolerance,
                     .degree = volume ? 2.5 : 2,
                     .scale = 1});
}

/* Growth may end a run before its error can be measured, so it is warned of beforehand. */
static aw_status warn_of_growth(const aw_planner *p, const edge_needs *needs, int edge,
                                aw_error *error)
{
    aw_model *model = p->model;
    const aw_profile *profile = &model->pml.edge[edge];
    double lacking = needs->multiaxial - profile->multiaxial;
    if (lacking * mean_damping(needs, profile) * model->time.duration >= 2 && !p->can_calm &&
        profile->shift < p->centre / 3)
        AW_TRY(AW_WARN(
            model,
            "the %s PML may be unstable: a material's slowness curves call for pml.multiaxial of "
            "%.2g or more, with the stretched form and the condensed formulation",
            aw_edge_names[edge], aw_rounded_up(needs->multiaxial)));
    if (profile->shift == 0 && needs->guided && aw_edge_is_radial(edge) &&
        aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED)
        AW_TRY(AW_WARN(
            model,
            "over a fixed bottom a PML without a shift may be unstable; leave pml.shift out"));
    return AW_OK;
}

/* A resolved case gives every edge its own values, which a key for all edges cannot override. */
static bool is_overridden(const aw_model *model, const aw_survey *survey)
{
    unsigned everywhere = ~0U;
    const aw_profile *all = &model->pml.all;
    for (int edge = 0; edge < AW_EDGES; edge++) {
        const aw_profile *own = &model->pml.edge[edge];
        const double changes[] = {all->elements > 0 ? own->elements - all->elements : 0,
                                  own->thickness - all->thickness,
                                  own->reflection - all->reflection,
                                  own->degree - all->degree,
                                  own->speed - all->speed,
                                  own->scale - all->scale,
                                  own->scale_degree - all->scale_degree,
                                  own->shift - all->shift,
                                  own->shift_degree - all->shift_degree,
                                  own->multiaxial - all->multiaxial};
        unsigned changed = 0;
        for (int k = 0; k < AW_COUNT(changes); k++)
            changed |= (unsigned)(aw_or(changes[k], 0) != 0) << k;
        everywhere &= survey->edge[edge].cells ? changed : ~0U;
    }
    return everywhere != 0 && everywhere != ~0U;
}

/* Zhuang's layer, in whole cells. */
static aw_profile for_differences(const aw_planner *p, const edge_needs *needs, aw_profile given)
{
    double size = p->model->mesh.size, goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 0.01), 0.01);
    int cells = given.elements > 0
                    ? given.elements
                    : (int)fmin(ceil(aw_or(given.thickness / size, -1.2 * log(goal)) - 1e-6), 1000);
    given.elements = cells;
    given.thickness = cells * size;
    aw_profile_fill(&given, &(aw_profile){.reflection = aw_rounded_up(goal),
                                          .degree = 3,
                                          .speed = aw_rounded_up(needs->exposure.fast),
                                          .scale = 1,
                                          .scale_degree = 3,
                                          .shift = aw_rounded_up(p->centre / 2),
                                          .shift_degree = 1});
    return given;
}

/* Multi-axial damping is not perfectly matched, so it is used only once a shift has failed. */
static aw_profile design(aw_planner *p, const edge_needs *needs, aw_profile given)
{
    const aw_model *model = p->model;
    bool condensed = model->formulation != AW_NODAL;
    bool may_damp = needs->multiaxial > 0 && !aw_given(given.multiaxial) && condensed &&
                    (model->pml.form != AW_NEARLY || aw_is_3d(model));
    bool split = model->pml.form == AW_SPLIT; /* which has no shift to try first */
    may_damp = may_damp || (split && !aw_given(given.multiaxial));
    p->can_calm = p->can_calm || may_damp || (condensed && !split && !aw_given(given.shift));
    /* A 3D solve is too dear to spend on a layer that is sure to grow. */
    bool at_once = aw_is_3d(model) && needs->multiaxial > 0.1;
    if (may_damp && (p->fineness.caution || at_once)) {
        double safety = 0.5 + 0.5 * p->fineness.caution;
        given.multiaxial =
            fmin(aw_rounded_up((1.1 * needs->multiaxial + (split ? 0.1 : 0.01)) * safety), 1);
    }
    /* Spurious short waves of an explicit mesh grow at a few hundredths of the damping. */
    bool spurious =
        aw_is_explicit(model) && model->pml.form == AW_STRETCHED && !aw_given(given.multiaxial);
    if (given.multiaxial > 0)
        return gentle(p, needs, &given);
    if (aw_is_3d(model))
        return for_hexahedra(p, needs, &given);
    aw_incident_waves incident = aw_incident_waves_make(p, needs->exposure);
    given.multiaxial =
        spurious && p->fineness.caution > 1 ? 0.02 * (p->fineness.caution - 1) : given.multiaxial;
    return search(p, &incident, needs, &given);
}

aw_status aw_plan_pml(aw_planner *planner, const aw_survey *survey, aw_error *error)
{
    aw_model *model = planner->model;
    for (int edge = 0; edge < AW_EDGES && model->pml.form != AW_DASHPOT; edge++) {
        if (!survey->edge[edge].cells)
            continue;
        edge_needs needs = needs_of(planner, survey, edge);
        aw_profile *profile = &model->pml.edge[edge];
        aw_profile_fill(profile, &model->pml.all);
        if (model->method == AW_FINITE_DIFFERENCE && !planner->freedom.follows &&
            profile->elements > 0 &&
            fabs(profile->thickness / (profile->elements * model->mesh.size) - 1) > 1e-6 &&
            !planner->fineness.replaced[AW_CAUSE_MESH])
            return AW_REFUSE_AT(model, "pml",
                                "with method: finite-difference the PML's thickness is its "
                                "elements times mesh.size; remove one");
        if (planner->fineness.replaced[AW_CAUSE_MESH] && model->method == AW_FINITE_DIFFERENCE &&
            aw_given(profile->thickness))
            profile->elements = -1;
        *profile = model->method == AW_FINITE_DIFFERENCE
                       ? for_differences(planner, &needs, *profile)
                       : design(planner, &needs, *profile);
        AW_TRY(warn_of_growth(planner, &needs, edge, error));
    }
    if (is_overridden(model, survey))
        return AW_WARN(model, "a key of pml has no effect, as every edge gives its own value; "
                              "change it under pml.side, pml.bottom and so on");
    return AW_OK;
}
