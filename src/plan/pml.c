#include "plan/pml.h"

#include "plan/accuracy.h"
#include "plan/reflection.h"

/* A mode that grows by this many e-folds within the run spoils it. */
enum { GROWING_FOLDS = 2 };

double aw_plan_load_gap(const aw_planner *planner, const aw_mesh_facts *facts, int edge)
{
    const aw_model *model = planner->model;
    int axis = !aw_edge_is_radial(edge);
    double sign = aw_edge_sign(edge), gap = INFINITY;
    double start = sign > 0 ? facts->extent[axis].high : facts->extent[axis].low;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        double x = axis ? load->z : sign > 0 ? aw_load_span(load).high : aw_load_span(load).low;
        if (aw_load_is_on_curve(load))
            x = sign > 0 ? facts->loaded[axis].high : facts->loaded[axis].low;
        gap = fmin(gap, sign * (start - x));
    }
    return gap;
}

static aw_edge_needs needs_of(const aw_planner *p, const aw_mesh_facts *facts, int edge)
{
    const aw_model *model = p->model;
    int axis = !aw_edge_is_radial(edge), materials = 0;
    /* The error that a level is to cure may come from waves that are slower than expected. */
    int order = p->fineness.order, level = p->fineness.level[AW_CAUSE_EDGE];
    double crossing = aw_mesh_crossing(p, order), slower = pow(0.8, fmax(level, 0));
    double stiffness = 0, mass = 0;
    aw_edge_needs needs = {.exposure.slow = INFINITY, .size = INFINITY};
    for (int m = 0; m < model->materials.count; m++) {
        double share = facts->edge[edge].widths[m] * model->materials.items[m].density;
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
    needs.walled = !facts->edge[axis ? AW_SIDE : AW_BOTTOM].cells;
    if (!axis)
        for (int i = 0; i < model->domain.regions.count && !needs.exposure.tube; i++)
            needs.along_hole |=
                model->materials.items[model->domain.regions.items[i].index].medium.fluid;
    needs.exposure.tube = needs.exposure.tube && materials > 1;
    needs.guided = materials > 1 || needs.walled;

    const aw_range *across = &facts->extent[axis], *beside = &facts->extent[!axis];
    double sign = aw_edge_sign(edge), start = sign > 0 ? across->high : across->low;
    double loads = aw_plan_load_gap(p, facts, edge),
           receivers = model->stations.count ? INFINITY : 0;
    for (int i = 0; i < model->views.count; i++) {
        aw_point at = model->views.items[i].at;
        receivers = fmin(receivers, sign * (start - (axis ? at.z : at.r)));
    }
    needs.exposure.gap = fmax(aw_is_3d(model) ? facts->edge[edge].gap : loads + receivers,
                              facts->edge[edge].size / 2);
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
static double mean_damping(const aw_edge_needs *needs, const aw_pml_profile *p)
{
    return p->speed * log(1 / p->reflection) / 2 / (needs->length + p->thickness);
}

/* A shift keeps the phase of the layer's complex length small, which guided modes need to stay
 * damped. But it hides low frequencies from the layer, and they come back after ln(1/R)/shift. */
static double choose_shift(const aw_planner *planner, const aw_edge_needs *needs,
                           const aw_pml_profile *p)
{
    static const double usual = 0.125;             /* of the signals' central frequency */
    static const double in_tube = 0.6, guided = 2; /* times that */
    /* A backward mode grows at about a fifth of the damping. That shows once the damping has acted
     * for so many e-folds, and sooner between walls, where the mode cannot leak away. */
    static const double growth = 0.2, open_folds = 200, walled_folds = 25;
    static const double most_folds = 6; /* of the shift within the run, where nothing is guided */
    double duration = planner->model->time.duration, damping = mean_damping(needs, p);
    double boost = pow(2, fmin(planner->fineness.instabilities, AW_MOST_INSTABILITIES - 1));
    double shift = usual * planner->centre * boost;
    if (needs->guided) {
        shift *= needs->exposure.tube ? in_tube : guided;
        if (damping * duration * boost > (needs->walled ? walled_folds : open_folds))
            shift = fmax(shift, growth * damping * boost);
    } else {
        shift = fmin(shift, boost * fmax(needs->lowest, most_folds / duration));
    }
    if (needs->multiaxial * damping * duration >= GROWING_FOLDS && p->multiaxial == 0)
        shift = fmax(shift, planner->centre / 2);
    return aw_rounded_up(shift);
}

aw_pml_profile aw_pml_complete(const aw_planner *planner, const aw_edge_needs *needs,
                               const aw_pml_profile *given, aw_pml_profile own)
{
    bool split = planner->model->pml.form == AW_SPLIT;
    aw_pml_profile p = *given;
    own.thickness = aw_rounded_up(own.thickness);
    own.reflection = aw_rounded_up(own.reflection);
    own.speed = aw_rounded_up(needs->exposure.fast);
    own.scale_degree = aw_or(given->degree, own.degree);
    own.shift = split || planner->discretization->continuous_stress ? 0 : NAN;
    own.scale = split ? 1 : own.scale;
    aw_pml_profile_fill(&p, &own);
    p.shift = aw_or(p.shift, choose_shift(planner, needs, &p));
    return p;
}

/* The shapes that are tried: an element's size over the usual, the degree, and the real stretch. */
typedef struct {
    double size, degree, scale;
    bool only_near;     /* for elements that were made small for the near field */
    bool grows_if_soft; /* at a high Poisson's ratio, where spurious waves need a real stretch */
    bool grows_by_a_hole;
} shape;

static const shape on_lobatto_points[] = {
    {1, 2, 4},
    {1, 3, 4},
    {1, 2, 2},
    {1, 3, 16},
    {1, 4, 64},
    {1, 2, 1, .grows_if_soft = true},
    {0.5, 2, 1, .grows_if_soft = true, .grows_by_a_hole = true},
    {0}};
static const shape on_gauss_points[] = {{1, 2, 1},
                                        {0.5, 2, 1},
                                        {1, 3, 1},
                                        {1, 2, 4},
                                        {1, 3, 16},
                                        {1, 4, 64},
                                        {3, 2, 1, .only_near = true},
                                        {3, 3, 16, .only_near = true},
                                        {0}};

static bool is_usable(const aw_planner *p, const aw_edge_needs *needs, const shape *s)
{
    static const double soft_ratio = 2.6; /* of the fastest wave to the slowest */
    static const double near_scale = 0.7; /* of the elements, below which they are small */
    return !(s->grows_if_soft && needs->exposure.fast > soft_ratio * needs->exposure.slow) &&
           !(s->grows_by_a_hole && needs->along_hole) &&
           !(s->only_near && fmin(p->fineness.scale[0], p->fineness.scale[1]) >= near_scale);
}

typedef struct {
    const aw_planner *planner;
    const aw_edge_needs *needs;
    const aw_pml_profile *given;
    aw_incident_waves incident;
    double goal;
    aw_pml_profile best;
    double reflection; /* of the best */
} search;

/* Tries every shape with that many elements, from the weakest damping up, until one meets the goal.
 */
static void try_elements(search *s, int elements, int strengths)
{
    static const double weakest = 1.1,
                        stronger = 1.45; /* the damping over that which the goal asks */
    static const double gain =
        0.9; /* that a later shape must bring, as the earlier are the plainer */
    static const double widest = 1.5; /* element, over the way from a load to the edge and back */
    const shape *shapes = s->planner->model->chosen.leapfrog ? on_lobatto_points : on_gauss_points;
    double size = fmin(s->needs->size, widest * s->needs->exposure.gap);
    for (int strength = 0; strength < strengths && s->reflection > s->goal; strength++)
        for (const shape *own = shapes; own->size > 0; own++) {
            if (!is_usable(s->planner, s->needs, own))
                continue;
            aw_pml_profile tried = aw_pml_complete(
                s->planner, s->needs, s->given,
                (aw_pml_profile){.elements = elements,
                                 .thickness = elements * size * own->size,
                                 .reflection = pow(s->goal, weakest * pow(stronger, strength)),
                                 .degree = own->degree,
                                 .scale = own->scale});
            double found = aw_reflection(&s->incident, &tried, s->reflection);
            if (!(found >= gain * s->reflection)) {
                s->reflection = found;
                s->best = tried;
            }
        }
}

/* The fewest elements that meet the goal, and with them the weakest damping. */
static aw_pml_profile find_thinnest(const aw_planner *p, const aw_edge_needs *needs,
                                    const aw_pml_profile *given)
{
    enum { MOST_ADDED = 10 };
    /* Within so many times the goal, more elements are not worth a gain of less than this. */
    static const double near_goal = 15, slow_gain = 0.6;
    search s = {p,
                needs,
                given,
                aw_incident_waves_make(p, needs->exposure),
                .goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, p->shares.pml), 0.1),
                *given,
                INFINITY};
    int first = (int)fmin(fmax(ceil(aw_or(given->thickness, 0) / needs->size), 2 + needs->walled),
                          AW_MOST_PML_ELEMENTS);
    for (int n = given->elements > 0 ? given->elements : first; s.reflection > s.goal;
         n += 1 + n / 8) {
        double before = s.reflection;
        try_elements(&s, n, n > first + 1 ? 4 : 3);
        bool stalled =
            n > first + 2 && s.reflection > slow_gain * before && s.reflection < near_goal * s.goal;
        if (given->elements > 0 || n >= first + MOST_ADDED || stalled)
            break;
    }
    return s.best;
}

aw_pml_profile aw_pml_multiaxial(const aw_planner *p, const aw_edge_needs *needs,
                                 const aw_pml_profile *given, aw_pml_profile limits)
{
    static const double least_wavelengths = 0.65, reflection_share = 0.3;
    double tolerance = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 1), 0.5),
           wavelength = 2 * M_PI * needs->exposure.fast / p->centre;
    double thickness = aw_or(given->thickness, least_wavelengths * wavelength *
                                                   fmax(cbrt(given->multiaxial / tolerance), 1));
    double elements = ceil(thickness / fmax(needs->size, limits.thickness));
    return aw_pml_complete(
        p, needs, given,
        (aw_pml_profile){.elements = (int)fmin(elements, AW_MOST_PML_ELEMENTS),
                         .thickness = thickness,
                         .reflection = fmin(reflection_share * tolerance, limits.reflection),
                         .degree = limits.degree,
                         .scale = 1});
}

void aw_pml_choose_multiaxial(aw_planner *p, const aw_edge_needs *needs, bool possible,
                              bool at_once, aw_pml_profile *profile)
{
    static const double margin = 1.1; /* on the least ratio that the slowness curves call for */
    bool split = p->model->pml.form == AW_SPLIT; /* which has no shift to try first */
    bool may_damp =
        !aw_given(profile->multiaxial) && (split || (possible && needs->multiaxial > 0));
    bool may_shift = !aw_given(profile->shift) && !split && !p->discretization->continuous_stress;
    p->has_safer_pml = p->has_safer_pml || may_damp || may_shift;
    if (may_damp && (p->fineness.instabilities || at_once)) {
        double ratio = margin * needs->multiaxial + (split ? 0.1 : 0.01);
        profile->multiaxial = fmin(aw_rounded_up(ratio * (1 + p->fineness.instabilities) / 2), 1);
    }
}

aw_status aw_pml_design(aw_planner *p, const aw_edge_needs *needs, aw_pml_profile *profile,
                        aw_error *error)
{
    /* Spurious short waves of an explicit mesh grow at a few hundredths of the damping. */
    static const double spurious_growth = 0.02;
    const aw_model *model = p->model;
    (void)error;
    aw_pml_choose_multiaxial(p, needs,
                             !p->discretization->continuous_stress && model->pml.form != AW_NEARLY,
                             false, profile);
    if (profile->multiaxial > 0) {
        *profile =
            aw_pml_multiaxial(p, needs, profile, (aw_pml_profile){.reflection = 1, .degree = 2});
        return AW_OK;
    }
    if (model->chosen.leapfrog && model->pml.form == AW_STRETCHED &&
        !aw_given(profile->multiaxial) && p->fineness.instabilities > 1)
        profile->multiaxial = spurious_growth * (p->fineness.instabilities - 1);
    *profile = find_thinnest(p, needs, profile);
    return AW_OK;
}

/* Growth may end a run before its error can be measured, so it is warned of beforehand. */
static aw_status warn_of_growth(const aw_planner *p, const aw_edge_needs *needs, int edge,
                                aw_error *error)
{
    aw_model *model = p->model;
    const aw_pml_profile *profile = &model->pml.edge[edge];
    double lacking = needs->multiaxial - profile->multiaxial;
    if (lacking * mean_damping(needs, profile) * model->time.duration >= GROWING_FOLDS &&
        !p->has_safer_pml && profile->shift < p->centre / 3)
        AW_TRY(AW_WARN(
            model, "unstable",
            "the %s PML may be unstable: a material's slowness curves call for pml.multiaxial of "
            "%.2g or more, with the stretched form and the condensed formulation",
            aw_edge_names[edge], aw_rounded_up(needs->multiaxial)));
    if (profile->shift == 0 && needs->guided && aw_edge_is_radial(edge) &&
        aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED)
        AW_TRY(AW_WARN(
            model, "unstable",
            "over a fixed bottom a PML without a shift may be unstable; leave pml.shift out"));
    return AW_OK;
}

/* A resolved case gives every edge its own values, which a key for all edges cannot override. */
static bool is_overridden(const aw_model *model, const aw_mesh_facts *facts)
{
    unsigned everywhere = ~0U;
    const aw_pml_profile *all = &model->pml.all;
    for (int edge = 0; edge < AW_EDGES; edge++) {
        const aw_pml_profile *own = &model->pml.edge[edge];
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
        everywhere &= facts->edge[edge].cells ? changed : ~0U;
    }
    return everywhere != 0 && everywhere != ~0U;
}

aw_status aw_plan_pml(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error)
{
    aw_model *model = planner->model;
    if (model->pml.form != AW_DASHPOT)
        for (int edge = 0; edge < AW_EDGES; edge++) {
            if (!facts->edge[edge].cells)
                continue;
            aw_edge_needs needs = needs_of(planner, facts, edge);
            aw_pml_profile *profile = &model->pml.edge[edge];
            aw_pml_profile_fill(profile, &model->pml.all);
            AW_TRY(planner->discretization->design_pml(planner, &needs, profile, error));
            AW_TRY(warn_of_growth(planner, &needs, edge, error));
        }
    if (is_overridden(model, facts))
        return AW_WARN(model, "no-effect",
                       "a key of pml has no effect, as every edge gives its own value; "
                       "change it under pml.side, pml.bottom and so on");
    return AW_OK;
}
