/* The PML of each absorbing edge. */
#include "plan/accuracy.h"
#include "plan/reflection.h"

static const char *const edge_names[] = {"side", "left", "bottom", "top"};

void aw_profile_fill(aw_profile *p, const aw_profile *defaults)
{
    *p = (aw_profile){.elements = p->elements > 0 ? p->elements : defaults->elements,
                      .thickness = aw_or(p->thickness, defaults->thickness),
                      .reflection = aw_or(p->reflection, defaults->reflection),
                      .degree = aw_or(p->degree, defaults->degree),
                      .speed = aw_or(p->speed, defaults->speed),
                      .scale = aw_or(p->scale, defaults->scale),
                      .scale_degree = aw_or(p->scale_degree, defaults->scale_degree),
                      .shift = aw_or(p->shift, defaults->shift),
                      .shift_degree = aw_or(p->shift_degree, defaults->shift_degree),
                      .multiaxial = aw_or(p->multiaxial, defaults->multiaxial)};
}

typedef struct {
    aw_exposure exposure;
    double size;       /* of an element that resolves the slowest wave */
    double multiaxial; /* the least that the materials need */
    bool guided;       /* whether waves can be trapped between boundaries */
} edge_needs;

double aw_plan_load_gap(const aw_planner *planner, const aw_survey *survey, int edge)
{
    const aw_model *model = planner->model;
    int axis = !aw_edge_is_radial(edge);
    double sign = aw_edge_sign(edge), gap = INFINITY;
    double start = sign > 0 ? survey->extent[axis].high : survey->extent[axis].low;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        double x = axis ? load->z : load->type == AW_DISK ? sign * load->radius : load->r;
        if (load->type == AW_BOUNDARY)
            x = sign > 0 ? survey->loaded[axis].high : survey->loaded[axis].low;
        gap = fmin(gap, sign * (start - x));
    }
    return gap;
}

static edge_needs needs_of(const aw_planner *p, const aw_survey *survey, int edge)
{
    const aw_model *model = p->model;
    int axis = !aw_edge_is_radial(edge), materials = 0;
    double crossing = aw_mesh_crossing(p, model->mesh.order, AW_MESH_SHARE * model->tolerance);
    edge_needs needs = {.exposure.slow = INFINITY, .size = INFINITY};
    for (int m = 0; m < model->materials.count; m++)
        if (survey->edge[edge].materials[m]) {
            materials++;
            needs.exposure.slow = fmin(needs.exposure.slow, p->slow[m][axis]);
            needs.exposure.fast = fmax(needs.exposure.fast, p->waves[m].fastest[axis]);
            needs.size = fmin(needs.size, crossing * aw_mesh_speed(p, m, axis, model->mesh.order));
            needs.multiaxial = fmax(needs.multiaxial, p->waves[m].multiaxial[axis]);
        }
    needs.guided = materials > 1 || !survey->edge[axis ? AW_SIDE : AW_BOTTOM].cells;

    const aw_range *across = &survey->extent[axis], *beside = &survey->extent[!axis];
    double sign = aw_edge_sign(edge), start = sign > 0 ? across->high : across->low;
    double loads = aw_plan_load_gap(p, survey, edge), receivers = model->stations.count ? INFINITY : 0;
    for (int i = 0; i < model->stations.count; i++) {
        aw_point at = model->stations.items[i].at;
        receivers = fmin(receivers, sign * (start - (axis ? at.z : at.r)));
    }
    needs.exposure.gap = fmax(loads + receivers, survey->edge[edge].size / 2);
    needs.exposure.along = beside->high - beside->low;
    return needs;
}

/* Completes a profile from a number of elements, their size, a degree and a strength ln(1/R). */
static aw_profile candidate(const aw_profile *given, int elements, double size, double degree, double strength)
{
    aw_profile p = *given;
    aw_profile_fill(&p, &(aw_profile){.elements = elements, .thickness = aw_rounded_up(elements * size),
                                      .reflection = aw_rounded_up(exp(-strength)), .degree = degree,
                                      .scale_degree = aw_or(given->degree, degree)});
    return p;
}

/* The fewest elements that meet the goal, with the size, degree and strength that suit them best. */
static aw_profile search(const aw_planner *p, const aw_trial_waves *trial, const edge_needs *needs,
                         const aw_profile *given)
{
    double goal = AW_PML_SHARE * p->model->tolerance, least = INFINITY;
    double size = fmin(needs->size, 1.5 * needs->exposure.gap);
    int first = (int)fmin(fmax(ceil(aw_or(given->thickness, 0) / needs->size), 2 + p->lessons.caution), 1000);
    aw_profile best = candidate(given, first, size, 2, -log(goal));
    for (int n = given->elements > 0 ? given->elements : first; least > goal; n += 1 + n / 8) {
        double before = least;
        for (int k = 0; k < 18; k++) {
            double width = k % 2 ? size / 2 : size, strength = -log(goal) * pow(1.7, k / 6 % 3);
            aw_profile p_k = candidate(given, n, width, 2 + k / 2 % 3, 1.15 * strength);
            double found = aw_reflection(trial, &p_k, least);
            if (found < least) {
                least = found;
                best = p_k;
            }
        }
        if (given->elements > 0 || n >= first + 40 || (n > first + 4 && least > 0.97 * before))
            break;
    }
    return best;
}

/* Multi-axial damping is not perfectly matched. It reflects less the more gently it sets in, so
 * the layer is some wavelengths thick, and no stronger than it must be. */
static aw_profile gentle(const aw_planner *p, const edge_needs *needs, const aw_profile *given)
{
    double tolerance = p->model->tolerance, wavelength = 2 * M_PI * needs->exposure.fast / p->centre;
    double thickness = aw_or(given->thickness, wavelength * fmax(cbrt(given->multiaxial / tolerance), 1));
    int elements = (int)fmin(ceil(thickness / needs->size), 1000);
    return candidate(given, elements, thickness / elements, 2, -log(0.3 * tolerance));
}

static aw_status judge(const aw_planner *p, const aw_trial_waves *trial, const edge_needs *needs,
                       int edge, aw_error *error)
{
    aw_model *model = p->model;
    const aw_profile *profile = &model->pml.edge[edge];
    double reflection = aw_reflection(trial, profile, INFINITY);
    if (reflection > model->tolerance)
        AW_TRY(AW_WARN(model, "the %s PML may reflect about %.2g%%, above the tolerance; give it more "
                       "elements or a smaller reflection, or leave its keys out", edge_names[edge], 100 * reflection));
    if (profile->multiaxial < needs->multiaxial)
        AW_TRY(AW_WARN(model, "the %s PML may be unstable: a material's slowness curves call for "
                       "pml.multiaxial of %.2g or more, with the stretched form and the condensed "
                       "formulation", edge_names[edge], aw_rounded_up(needs->multiaxial)));
    if (profile->multiaxial > 0)
        AW_TRY(AW_WARN(model, "the PML has multi-axial damping, which is not perfectly matched, so the "
                              "tolerance is not assured; measure the error with axiwave verify"));
    if (profile->shift == 0 && needs->guided && aw_edge_is_radial(edge) && model->domain.bottom == AW_FIXED)
        AW_TRY(AW_WARN(model, "over a fixed bottom a PML without a shift may be unstable; leave "
                              "pml.shift out"));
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
                                  own->thickness - all->thickness, own->reflection - all->reflection,
                                  own->degree - all->degree, own->speed - all->speed, own->scale - all->scale,
                                  own->scale_degree - all->scale_degree, own->shift - all->shift,
                                  own->shift_degree - all->shift_degree, own->multiaxial - all->multiaxial};
        unsigned changed = 0;
        for (int k = 0; k < AW_COUNT(changes); k++)
            changed |= (unsigned)(aw_or(changes[k], 0) != 0) << k;
        everywhere &= survey->edge[edge].cells ? changed : ~0U;
    }
    return everywhere != 0 && everywhere != ~0U;
}

aw_status aw_plan_pml(aw_planner *planner, const aw_survey *survey, aw_error *error)
{
    aw_model *model = planner->model;
    bool nodal = model->formulation == AW_NODAL;
    for (int edge = 0; edge < AW_EDGES; edge++) {
        if (!survey->edge[edge].cells)
            continue;
        if (model->pml.form == AW_DASHPOT)
            return AW_WARN(model, "a dashpot reflects oblique and surface waves, so the tolerance is "
                                  "not assured; measure the error with axiwave verify");
        edge_needs needs = needs_of(planner, survey, edge);
        aw_profile *profile = &model->pml.edge[edge];
        aw_profile_fill(profile, &model->pml.all);
        planner->chose_pml = planner->chose_pml || (!aw_given(profile->shift) && !nodal);
        /* Guided modes whose energy and phase travel in opposite directions grow in a PML. A shift
         * bounds what the layer can do to them. */
        double shift = planner->centre * (needs.guided ? 0.25 : 0.125) * pow(2, planner->lessons.caution);
        double lent = needs.multiaxial > 0 && !nodal && model->pml.form == AW_STRETCHED
                          ? fmin(aw_rounded_up((1.1 * needs.multiaxial + 0.01) * (1 + 0.5 * planner->lessons.caution)), 1) : 0;
        aw_profile_fill(profile, &(aw_profile){-1, NAN, NAN, NAN, aw_rounded_up(needs.exposure.fast), 1, NAN,
                                               nodal ? 0 : aw_rounded_up(shift), 0, lent});
        aw_trial_waves trial = aw_trial_waves_make(planner, needs.exposure);
        if (profile->elements < 0 || !aw_given(profile->thickness + profile->reflection + profile->degree))
            *profile = profile->multiaxial > 0 ? gentle(planner, &needs, profile) : search(planner, &trial, &needs, profile);
        profile->scale_degree = aw_or(profile->scale_degree, profile->degree);
        AW_TRY(judge(planner, &trial, &needs, edge, error));
    }
    if (is_overridden(model, survey))
        return AW_WARN(model, "a key of pml has no effect, as every edge gives its own value; change "
                              "it under pml.side, pml.bottom and so on");
    return AW_OK;
}
