/* The band of frequencies to resolve, and the speeds of the materials within it. */
#include "plan/accuracy.h"

/* The band at which unknowns times steps, roughly, reach what takes a few seconds. */
static double affordable_band(const aw_model *model)
{
    double span = fmax(aw_or(model->domain.radius, 0), -aw_or(model->domain.left, 0)),
           slowest = INFINITY;
    for (int i = 0; i < model->stations.count; i++)
        span = fmax(span, hypot(model->stations.items[i].at.r, model->stations.items[i].at.z));
    for (int m = 0; m < model->materials.count; m++) {
        const aw_medium *medium = &model->materials.items[m].medium;
        slowest =
            fmin(slowest, sqrt((medium->fluid ? medium->c11 : medium->c44) / medium->density));
    }
    return cbrt(1e5 / model->tolerance / (pow(span / slowest, 2) * model->time.duration));
}

static aw_status choose_band(aw_planner *p, aw_error *error)
{
    aw_model *model = p->model;
    const aw_spectrum *s = &p->spectrum;
    double duration = model->time.duration;
    double wanted = aw_spectrum_edge(s, s->response, pow(AW_BAND_SHARE * model->tolerance, 2));
    /* The spectrum of a jump or noise has no end, so the band stops well above its bulk. */
    double most = fmax(20 * aw_spectrum_edge(s, s->signal, 0.1), 200 / duration) *
                  fmax(cbrt(0.01 / model->tolerance), 1);
    if (wanted > most)
        most = fmin(most, fmax(affordable_band(model), 1.7 * aw_spectrum_edge(s, s->signal, 0.1)));
    p->chose_band = !aw_given(model->time.max_frequency);
    if (p->chose_band)
        model->time.max_frequency =
            aw_rounded(fmax(fmin(wanted, most), 20 / duration) / (2 * M_PI), 3);
    p->band = 2 * M_PI * model->time.max_frequency;
    p->centre = fmin(aw_spectrum_edge(s, s->signal, 0.4), p->band / 2);
    double lost = sqrt(aw_spectrum_above(s, s->response, p->band));
    double cut = sqrt(aw_spectrum_above(s, s->signal, p->band));
    lost = cut > 2 * model->tolerance ? fmax(lost, cut) : lost;
    if (lost > 0.7 * model->tolerance)
        return AW_WARN(
            model,
            "the band is limited to %s, and the response to the signal reaches beyond it%s: about "
            "%.2g%% may not be resolved; smooth the signal, or raise time.max_frequency",
            aw_prefixed(model->time.max_frequency, "Hz").text,
            p->chose_band ? " (it has a jump, a kink or noise)" : "", 100 * fmin(lost, 1));
    return AW_OK;
}

static aw_status fit_loss(const aw_planner *p, aw_material *m, aw_error *error)
{
    aw_model *model = p->model;
    aw_constant_q law = {aw_or(m->qp, m->q), aw_or(m->qs, aw_or(m->q, m->qp)),
                         2 * M_PI * m->reference_frequency};
    if (!aw_given(law.qp))
        return AW_OK;
    /* Over Q/π cycles a wave fades by e, and the fit's error in the loss becomes the wave's. */
    double low = fmin(0.5 / model->time.duration, p->band / 30),
           goal = fmin(0.25 * model->tolerance, 0.01);
    AW_TRY(aw_medium_fit_q(model->pool, &m->medium, law, low, p->band, goal, &m->q_misfit, error));
    if (!isfinite(m->q_misfit))
        return AW_REFUSE_AT(
            model, AW_KEY("materials.%s.q", m->name),
            "Q = %g is too low to fit with relaxation terms; give Q above 1, or use prony",
            fmin(law.qp, law.qs));
    if (m->q_misfit > model->tolerance)
        return AW_WARN(model, "the constant Q of '%s' is fitted only within %.2g%%", m->name,
                       100 * m->q_misfit);
    return AW_OK;
}

static aw_waves waves_in_band(const aw_planner *p, const aw_medium *medium)
{
    aw_medium soft = aw_medium_frozen(medium, p->centre), stiff = aw_medium_frozen(medium, p->band);
    aw_waves waves = aw_waves_of(&soft);
    if (medium->terms.count) {
        aw_waves quick = aw_waves_of(&stiff);
        waves.fastest[0] = quick.fastest[0];
        waves.fastest[1] = quick.fastest[1];
    }
    return waves;
}

static bool is_used(const aw_model *model, int material)
{
    bool used = model->mesh.file != NULL;
    for (int i = 0; i < model->domain.layers.count; i++)
        used = used || model->domain.layers.items[i].index == material;
    for (int i = 0; i < model->domain.regions.count; i++)
        used = used || model->domain.regions.items[i].index == material;
    return used;
}

/* The slowest wave in a solid is Rayleigh's. Beside a fluid, Stoneley's is slower still: it tends
 * to the tube wave at low frequencies, and to below both media's speeds at high ones. */
static void find_slow_speeds(aw_planner *p)
{
    const aw_model *model = p->model;
    int count = model->materials.count;
    for (int m = 0; m < count; m++)
        for (int axis = 0; axis < 2; axis++)
            p->slow[m][axis] = fmin(p->waves[m].slowest[axis], p->waves[m].rayleigh);
    for (int pair = 0; pair < count * count; pair++) {
        int f = pair / count, s = pair % count;
        const aw_medium *fluid = &model->materials.items[f].medium,
                        *solid = &model->materials.items[s].medium;
        if (!fluid->fluid || solid->fluid || !is_used(model, f) || !is_used(model, s))
            continue;
        double sound = p->waves[f].rayleigh,
               shear = solid->density * pow(p->waves[s].slowest[1], 2);
        double stoneley = fmin(0.9 * fmin(sound, p->waves[s].rayleigh),
                               sound / sqrt(1 + fluid->density * sound * sound / shear));
        for (int axis = 0; axis < 2; axis++) {
            p->slow[f][axis] = fmin(p->slow[f][axis], stoneley);
            p->slow[s][axis] = fmin(p->slow[s][axis], 0.9 * p->waves[s].rayleigh);
        }
    }
}

/* A wave gathers error until it has passed the receivers. Where there is something to echo from,
 * that is most of the run, unless it fades first. */
static double travel_time(const aw_planner *p)
{
    const aw_model *model = p->model;
    double travel = 0.6 * model->time.duration, quality = 0, slowest = INFINITY, reach = 0;
    for (int m = 0; m < model->materials.count; m++)
        if (is_used(model, m)) {
            quality =
                fmax(quality, aw_medium_quality(&model->materials.items[m].medium, p->centre));
            slowest = fmin(slowest, fmin(p->slow[m][0], p->slow[m][1]));
        }
    for (int i = 0; i < model->stations.count; i++)
        for (int k = 0; k < model->loads.count; k++) {
            const aw_load *load = &model->loads.items[k];
            aw_point at = model->stations.items[i].at;
            reach = fmax(reach, hypot(fabs(at.r) + fabs(aw_or(load->radius, aw_or(load->r, 0))),
                                      at.z - aw_or(load->z, 0)));
        }
    bool echoes = model->mesh.file || model->domain.layers.count > 1 ||
                  model->domain.regions.count || model->domain.bottom == AW_FIXED ||
                  model->domain.side == AW_FIXED;
    travel = fmin(travel, fmax(2 * quality / p->centre, reach / slowest));
    return echoes || !model->stations.count ? travel : fmin(model->time.duration, reach / slowest);
}

aw_status aw_plan_band(aw_model *model, const aw_lessons *lessons, aw_planner *out, aw_error *error)
{
    *out = (aw_planner){.model = model, .lessons = *lessons, .rim_size = INFINITY};
    AW_TRY(aw_spectrum_expect(model, &out->spectrum, error));
    for (int b = 0; b < AW_BINS; b++)
        out->spectrum.response[b] = fmax(out->spectrum.response[b], lessons->observed[b]);
    AW_TRY(choose_band(out, error));
    AW_NEW(model->pool, out->waves, model->materials.count);
    AW_NEW(model->pool, out->slow, model->materials.count);
    for (int m = 0; m < model->materials.count; m++) {
        AW_TRY(fit_loss(out, &model->materials.items[m], error));
        out->waves[m] = waves_in_band(out, &model->materials.items[m].medium);
    }
    find_slow_speeds(out);
    out->travel = travel_time(out);
    for (int q = 0; q < AW_QUANTITIES; q++) {
        /* A fluid's pressure is its unknown, and its motion the gradient. */
        bool sound = model->loads.items[0].type == AW_MONOPOLE;
        bool gradient = sound ? q != AW_P : aw_quantity_kind_of(q).space_derivatives > 0;
        out->gradients = out->gradients || (gradient && aw_model_records(model, q, false));
    }
    return AW_OK;
}

void aw_plan_inherit(aw_model *model, const aw_model *like)
{
    model->mesh.order = like->mesh.order;
    model->time.max_frequency = aw_or(model->time.max_frequency, like->time.max_frequency);
    if (!aw_given(model->time.step)) {
        model->time.step = like->time.step;
        model->time.dispersion_correction = like->time.dispersion_correction;
    }
    model->output.interval = aw_or(model->output.interval, like->output.interval);
    for (int edge = 0; edge < AW_EDGES; edge++)
        aw_profile_fill(&model->pml.edge[edge], &model->pml.all);
    for (int edge = 0; edge < AW_EDGES; edge++)
        aw_profile_fill(&model->pml.edge[edge], &like->pml.edge[edge]);
}

double aw_rounded_up(double x)
{
    double unit = pow(10, floor(log10(x)) - 1);
    return aw_rounded(ceil(x / unit - 1e-9) * unit, 2);
}
