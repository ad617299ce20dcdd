#include "plan/describe.h"

#include "case/surfaces.h"
#include "physics/medium.h"
#include "physics/record.h"
#include "physics/signal.h"
#include "text/numbers.h"

#define SAY(...) aw_buffer_print(text, __VA_ARGS__)

static aw_phrase scheme_of(const aw_model *model)
{
    if (model->chosen.leapfrog)
        return aw_phrase_of("leapfrog in %s precision", model->chosen.single ? "single" : "double");
    if (model->time.scheme >= 0)
        return aw_phrase_of("%s", aw_scheme_names[model->time.scheme]);
    return aw_phrase_of("alpha %g, beta %g, gamma %g", model->time.alpha, model->time.beta,
                        model->time.gamma);
}

static void describe_material(const aw_material *m, aw_buffer *text)
{
    const aw_medium *c = &m->medium;
    SAY(aw_given(m->density) ? "  %s: density %.7g kg/m3, " : "  %s: ", m->name, m->density);
    if (c->general)
        SAY("a full stiffness, with normal moduli up to %.7g Pa and shear moduli from %.7g Pa",
            c->c11, c->c44);
    else if (aw_given(m->c11))
        SAY("c11 %.7g, c13 %.7g, c33 %.7g, c44 %.7g, c66 %.7g Pa", c->c11, c->c13, c->c33, c->c44,
            c->c66);
    else if (c->fluid)
        SAY("fluid, cp %.7g m/s", aw_medium_slow_speed(c));
    else
        SAY("%syoung %.7g Pa, poisson %.5g",
            aw_given(m->density) ? AW_KEY("cp %.7g m/s, cs %.7g m/s, ", sqrt(c->c11 / c->density),
                                          sqrt(c->c44 / c->density))
                                 : "",
            c->c44 * (3 * c->c11 - 4 * c->c44) / (c->c11 - c->c44), c->c13 / (c->c11 + c->c13));
    if (aw_given(m->reference_frequency) && !c->terms.count)
        SAY("\n    constant Q (qp %g, qs %g) at %g Hz", aw_or(m->qp, m->q),
            aw_or(m->qs, aw_or(m->q, m->qp)), m->reference_frequency);
    else if (aw_given(m->reference_frequency))
        SAY("\n    constant Q (qp %g, qs %g) at %g Hz: the fit of %d relaxation terms has an error "
            "of %.2g%%",
            aw_or(m->qp, m->q), aw_or(m->qs, aw_or(m->q, m->qp)), m->reference_frequency,
            c->terms.count, 100 * m->q_misfit);
    else if (aw_given(m->prony.long_term) && c->terms.count)
        SAY(" at first\n    a Prony series of %d terms, relaxing to %.7g Pa", c->terms.count,
            m->prony.long_term);
    else if (c->terms.count)
        SAY(" when relaxed\n    %d Zener terms", c->terms.count);
    if (m->curve.hertz.high > 0)
        SAY("\n    it fits the dynamic modulus within %s, from %.3g to %.3g Hz",
            aw_percent(m->curve.misfit).text, m->curve.hertz.low, m->curve.hertz.high);
    if (m->curve.phase_misfit > 0)
        SAY(", and its phase within %.2g degrees", m->curve.phase_misfit * 180 / M_PI);
    if (aw_given(m->temperature))
        SAY("\n    at %.5g degC, shifted from %.5g degC", m->temperature - 273.15,
            m->wlf.reference - 273.15);
    SAY("\n");
}

static void describe_load(const aw_model *model, const aw_load *load, aw_buffer *text)
{
    enum { FIRST_SIZE = 7 }; /* the keys before it give the place */
    const char *per = !aw_is_plane(model) ? "" : "/m";
    const struct {
        const char *name, *unit, *per;
        double value;
    } keys[] = {{"radius", "m", "", load->radius},
                {"r", "m", "", load->r},
                {"x", "m", "", load->x},
                {"y", "m", "", load->y},
                {"z", "m", "", load->z},
                {"order", "", "", load->order < 0 ? NAN : (double)load->order},
                {"direction", "deg", "", load->direction * 180 / M_PI},
                {"pressure", "Pa", "", load->pressure},
                {"force", "N", per, load->force},
                {"horizontal", "N", per, load->horizontal},
                {"moment", "N m", per, load->moment},
                {"torque", "N m", "", load->torque},
                {"xx", "N m", "", load->xx},
                {"yy", "N m", "", load->yy},
                {"zz", "N m", "", load->zz},
                {"xy", "N m", "", load->xy},
                {"xz", "N m", "", load->xz},
                {"yz", "N m", "", load->yz}};
    SAY("  %s%s%s", aw_load_names[load->type], load->name ? " " : "", load->name ? load->name : "");
    for (int k = 0; k < AW_COUNT(keys); k++)
        if (aw_given(keys[k].value))
            SAY(", %s %.7g%s%s%s", keys[k].name, keys[k].value, *keys[k].unit ? " " : "",
                keys[k].unit, keys[k].per);
    if (load->material)
        SAY(", in %s", load->material);
    SAY(load->repeats ? "; it shares the solution of an earlier load\n" : "\n");
    if (aw_given(load->mass))
        SAY("    the plate's mass is %.7g kg\n", load->mass);
    if (aw_given(load->drop.mass))
        SAY("    %.7g kg meets a spring of %.7g N/m at %.4g m/s; the force above and this signal "
            "are "
            "those on rigid ground:\n",
            load->drop.mass, load->drop.stiffness, aw_drop_speed(load));
    if (aw_is_timed(model))
        SAY("    times a %s\n", aw_signal_text(&load->signal.shape).text);
    if (load->signal.shape.type == AW_RECORD)
        for (int k = FIRST_SIZE; k < AW_COUNT(keys); k++)
            if (aw_given(keys[k].value))
                SAY("    so the %s peaks at %s%s\n", keys[k].name,
                    aw_prefixed(keys[k].value *
                                    load->signal.shape.values[aw_record_peak(&load->signal.shape)],
                                keys[k].unit)
                        .text,
                    keys[k].per);
}

/* The beds of a long profile are summed up. */
static bool has_many_beds(const aw_model *model)
{
    enum { MOST_LISTED = 12 };
    return model->strata.count && model->domain.layers.count > MOST_LISTED;
}

static bool is_listed(const aw_model *model, int material)
{
    return !(model->materials.items[material].profiled && has_many_beds(model));
}

static void describe_beds(const aw_model *model, aw_buffer *text)
{
    static const char *const names[][2] = {
        {"thickness", "m"}, {"density", "kg/m3"}, {"vertical cp", "m/s"}, {"vertical cs", "m/s"}};
    SAY("  %d beds from the profile, which the result's case.yaml will list\n",
        model->domain.layers.count);
    for (int k = 0; k < AW_COUNT(names); k++) {
        aw_range all = {INFINITY, -INFINITY};
        for (int i = k == 0; i < model->domain.layers.count; i++) { /* the first starts at z = 0 */
            const aw_layer *layer = &model->domain.layers.items[i];
            const aw_medium *m = &model->materials.items[layer->index].medium;
            const double values[] = {layer->thickness, m->density, sqrt(m->c33 / m->density),
                                     sqrt(m->c44 / m->density)};
            all = (aw_range){fmin(all.low, values[k]), fmax(all.high, values[k])};
        }
        SAY("    %s from %.4g to %.4g %s\n", names[k][0], all.low, all.high, names[k][1]);
    }
}

static void describe_layer(const aw_model *model, int index, aw_buffer *text)
{
    const aw_layer *layer = &model->domain.layers.items[index];
    aw_range real = aw_layer_thicknesses(model, index);
    SAY("  layer of %s", model->materials.items[layer->index].name);
    if (real.low < real.high)
        SAY(", from %.4g to %.4g m thick", real.low, real.high);
    else if (aw_given(real.low))
        SAY(", %.7g m", real.low);
    SAY("\n");
    if (layer->top)
        SAY("    whose top lies from z = %.7g to %.7g m\n", layer->top->range.low,
            layer->top->range.high);
    if (aw_given(layer->bond))
        SAY(layer->bond > 0 ? "    on a bond of %.7g Pa/m\n" : "    which slides freely\n",
            layer->bond);
}

static void describe_domain(const aw_model *model, const aw_mesh_facts *facts, aw_buffer *text)
{
    if (aw_is_3d(model))
        SAY("Domain: 3d, x from %.7g to %.7g m, y from %.7g to %.7g m, z from %.7g to %.7g m\n",
            model->domain.x.low, model->domain.x.high, model->domain.y.low, model->domain.y.high,
            facts->extent[1].low, facts->extent[1].high);
    else
        SAY("Domain: %s, r from %.7g to %.7g m, z from %.7g to %.7g m\n",
            aw_is_axisymmetric(model) ? "axisymmetric"
            : facts->mirrored         ? "plane strain, mirrored in r = 0"
                                      : "plane strain",
            facts->extent[0].low, facts->extent[0].high, facts->extent[1].low,
            facts->extent[1].high);
    if (has_many_beds(model))
        describe_beds(model, text);
    else
        for (int i = 0; i < model->domain.layers.count; i++)
            describe_layer(model, i, text);
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        const aw_range spans[] = {region->r, region->x, region->y, region->z};
        SAY("  region of %s", region->material);
        for (int k = 0; k < AW_COUNT(spans); k++)
            if (aw_given(spans[k].low))
                SAY(", %c from %.7g to %.7g m", "rxyz"[k], spans[k].low, spans[k].high);
        SAY("\n");
    }
    int bottom = aw_model_edge_kind(model, AW_BOTTOM);
    if (bottom == AW_FIXED || model->domain.side == AW_FIXED)
        SAY("  fixed:%s%s\n", bottom == AW_FIXED ? " bottom" : "",
            model->domain.side == AW_FIXED ? " side" : "");
    if (bottom == AW_FREE)
        SAY("  free: bottom\n");
    if (model->domain.z.high < 0 && !aw_is_3d(model))
        SAY("  the ground above z = %.7g m is left out\n", model->domain.z.high);
}

static void describe_pml(const aw_planner *planner, const aw_mesh_facts *facts, aw_buffer *text)
{
    const aw_model *model = planner->model;
    int count = 0;
    for (int edge = 0; edge < AW_EDGES; edge++)
        count += facts->edge[edge].cells > 0;
    SAY("PML: %s\n", count ? aw_form_names[model->pml.form] : "none, as no edge absorbs");
    if (model->pml.form != AW_DASHPOT)
        for (int edge = 0; edge < AW_EDGES; edge++) {
            const aw_pml_profile *p = &model->pml.edge[edge];
            if (facts->edge[edge].cells)
                SAY("  %s: %g m in %d %s, reflection %g, degree %g, speed %g m/s, scale %g, "
                    "shift %g/s, multiaxial %g\n",
                    aw_edge_names[edge], p->thickness, p->elements,
                    planner->discretization->fixed_rate ? "cells" : "elements", p->reflection,
                    p->degree, p->speed, p->scale, p->shift, p->multiaxial);
        }
}

void aw_describe_cost(aw_cost cost, aw_buffer *text)
{
    SAY(cost.unknowns > 0 ? "about %.0f unknowns, " : "about ", cost.unknowns);
    SAY("%.0f MB of memory, %.2g MB of disk, and a time of %s on one core", cost.memory / 1e6,
        cost.disk / 1e6, aw_duration(cost.seconds).text);
}

static void describe_receivers(const aw_model *model, aw_buffer *text)
{
    SAY("Receivers: %d\n", model->stations.count);
    for (int i = 0; i < model->stations.count && i < 24; i++) {
        const aw_station *s = &model->stations.items[i];
        SAY("  %s: r %.7g m, ", s->name, s->at.r);
        if (s->azimuth != 0)
            SAY("azimuth %.7g deg, ", s->azimuth * 180 / M_PI);
        SAY("z %.7g m\n", s->at.z);
    }
}

static void describe_modes(const aw_model *model, aw_buffer *text)
{
    if (model->modes.count > 1)
        SAY("  in %d copies, one for each %s\n", model->modes.count,
            aw_model_is_planar(model) ? "distinct load" : "pattern of the loads around the axis");
    for (int k = 0; k < model->orders.count; k++)
        SAY("%s%d%s", k ? ", " : "  azimuthal orders: ", model->orders.items[k],
            k + 1 == model->orders.count ? "\n" : "");
}

static void describe_mesh(const aw_planner *planner, const aw_mesh_facts *facts,
                          aw_problem_size problem, aw_buffer *text)
{
    const aw_model *model = planner->model;
    double in_beds[2] = {0, 0};
    const char *across = aw_is_3d(model) ? "x and y" : "r";
    SAY("Mesh: %.0f elements of order %d", problem.cells, problem.order);
    if (aw_is_timed(model))
        SAY(", %.0f of them in the PML", problem.pml_cells);
    if (aw_is_timed(model) && !model->chosen.leapfrog)
        SAY("; %s formulation", planner->discretization->continuous_stress ? "nodal" : "condensed");
    SAY("\n");
    describe_modes(model, text);
    for (int m = 0; m < model->materials.count; m++) {
        const double *largest = facts->largest[m];
        if (!is_listed(model, m))
            for (int axis = 0; axis < 2; axis++)
                in_beds[axis] = fmax(in_beds[axis], largest[axis]);
        else if (largest[0] > 0)
            SAY("  %s: element size up to %.3g m along %s and %.3g m along z\n",
                model->materials.items[m].name, largest[0], across, largest[1]);
    }
    if (in_beds[0] > 0)
        SAY("  the beds: element size up to %.3g m along %s and %.3g m along z\n", in_beds[0],
            across, in_beds[1]);
}

static void describe_time(const aw_model *model, double steps, aw_buffer *text)
{
    SAY("Time: %.7g s in %.0f steps of %.7g s, %s, %s dispersion correction; a row every %.7g s\n",
        model->time.duration, steps, model->time.step, scheme_of(model).text,
        model->time.dispersion_correction ? "with" : "without", model->output.interval);
    if (aw_given(model->time.late_frequency))
        SAY("  the band narrows to %.3g Hz at the end, as the ground's loss takes the rest\n",
            model->time.late_frequency);
}

void aw_describe_case(const aw_model *model, const aw_mesh_facts *facts, aw_buffer *text)
{
    if (model->title)
        SAY("%s\n\n", model->title);
    SAY("Materials\n");
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].hidden && is_listed(model, m))
            describe_material(&model->materials.items[m], text);
    describe_domain(model, facts, text);
    SAY(model->loads.count ? "Loads\n" : "Modes\n");
    for (int i = 0; i < model->loads.count; i++)
        describe_load(model, &model->loads.items[i], text);
    if (model->hertz.count)
        SAY("  at %d frequencies, from %.7g to %.7g Hz\n", model->hertz.count, *model->hertz.items,
            model->hertz.items[model->hertz.count - 1]);
    if (aw_given(model->speed))
        SAY("  moving along x at %.7g m/s\n", model->speed);
    describe_receivers(model, text);
    if (model->seeks)
        SAY("  the run finds the places of those with largest or least\n");
    for (int i = 0; i < model->notes.count; i++)
        SAY("Note: %s\n", model->notes.items[i]);
    SAY(aw_model_is_checked(model) ? "\nThe first solve\n" : "\nThe solve\n");
}

void aw_describe_mesh_plan(const aw_planner *planner, const aw_mesh_facts *facts,
                           aw_problem_size problem, aw_buffer *text)
{
    const aw_model *model = planner->model;
    SAY("Tolerance: %g", model->tolerance);
    SAY(!aw_is_timed(model) ? "\n" : ", with a band limit of %g Hz\n", model->time.max_frequency);
    if (planner->discretization->fixed_rate)
        SAY("Grid: %.0f cubic cells of %g m, %.0f of them in the PML; second-order staggered "
            "differences\n",
            problem.cells, model->mesh.size, problem.pml_cells);
    else
        describe_mesh(planner, facts, problem, text);
    if (aw_is_static(model)) {
        SAY("Static: where the ground goes on, it is held %g m beyond the domain\n",
            model->domain.far);
    } else if (!aw_is_timed(model)) {
        SAY("Harmonic: where the ground goes on, a PML of %g m absorbs\n", model->domain.far);
    } else {
        describe_pml(planner, facts, text);
        describe_time(model, problem.steps, text);
        SAY("Method: %s, %s\n", planner->discretization->name, planner->method_reason);
        if (model->chosen.leapfrog)
            SAY("  its steps are stable up to %.3g s\n", planner->limit);
    }
}

void aw_describe_outlook(const aw_model *model, aw_cost cost, aw_buffer *text)
{
    SAY("Expected cost: ");
    aw_describe_cost(cost, text);
    if (aw_model_is_checked(model))
        SAY("\n\nThis is a first guess. A second solve will measure its error at the receivers. If "
            "that is\nabove the tolerance, more solves follow, each finer, up to a budget of %s "
            "for one solve.\n",
            aw_duration(aw_model_budget(model)).text);
    else if (model->analysis == AW_MODES)
        SAY("\n");
    else
        SAY("\n\nThe error will not be measured, as %s.\n",
            model->error_check ? "there are no receivers" : "error_check is false");
}
