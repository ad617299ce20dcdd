#include "case/validate_material.h"

#include "case/dynamic_modulus.h"
#include "case/prony.h"
#include "case/quantity.h"
#include "case/stiffness.h"
#include "case/validate_static.h"
#include "case/wlf.h"

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("materials.%s." key, m->name), __VA_ARGS__)

static aw_status set_anisotropic(aw_model *model, aw_material *m, aw_error *error)
{
    bool plane = aw_is_plane(model);
    aw_medium *medium = &m->medium;
    *medium = (aw_medium){.density = medium->density,
                          .c11 = m->c11,
                          .c13 = m->c13,
                          .c33 = m->c33,
                          .c44 = m->c44,
                          .c66 = aw_or(m->c66, (m->c11 - m->c13) / 2),
                          .relaxed_p = 1,
                          .relaxed_s = 1};
    if (!plane && m->c66 >= m->c11)
        return REFUSE(
            "c66",
            "the stiffness of '%s' is not positive definite: c66 = %g; it must be below c11 = %g",
            m->name, m->c66, m->c11);
    double most = sqrt(m->c33 * (plane ? m->c11 : m->c11 - m->c66));
    if (fabs(m->c13) >= most)
        return REFUSE(
            "c13",
            "the stiffness of '%s' is not positive definite: c13 = %g; its size must be below %g",
            m->name, m->c13, most);
    if (!aw_given(m->c66) &&
        (aw_model_records(model, AW_STT, false) || aw_model_records(model, AW_SYY, false) ||
         aw_model_records(model, AW_P, false)))
        return REFUSE("c11",
                      "stt, syy and p in '%s' depend on c66; give it, or do not ask for them",
                      m->name);
    return AW_OK;
}

/* The shear modulus that two constants give. Of the two solids with one cp and one Young's modulus,
 * it is the one whose Poisson's ratio is positive. */
static double shear_of(const aw_material *m, double p_modulus)
{
    double young = m->young, bulk = m->bulk, poisson = m->poisson;
    if (aw_given(m->cs) || aw_given(m->shear))
        return aw_or(m->shear, m->density * m->cs * m->cs);
    if (aw_given(poisson))
        return aw_or(young / (2 + 2 * poisson),
                     aw_or(3 * bulk / (2 + 2 * poisson), p_modulus / (2 - 2 * poisson)) *
                         (1 - 2 * poisson));
    if (aw_given(bulk))
        return aw_or(0.75 * (p_modulus - bulk), 3 * bulk * young / (9 * bulk - young));
    return young > p_modulus
               ? NAN
               : 2 * young * p_modulus /
                     (3 * p_modulus + young + sqrt((p_modulus - young) * (9 * p_modulus - young)));
}

static aw_status set_isotropic(aw_model *model, aw_material *m, aw_error *error)
{
    double p_modulus = m->density * m->cp * m->cp, shear = shear_of(m, p_modulus);
    p_modulus = aw_or(p_modulus, aw_or(m->bulk + 4 * shear / 3,
                                       shear * (4 * shear - m->young) / (3 * shear - m->young)));
    if (aw_given(m->poisson))
        aw_medium_set_from_shear(&m->medium, shear, m->poisson);
    else
        aw_medium_set_isotropic(&m->medium, p_modulus, shear);
    if (shear > 0 && isfinite(m->medium.c11) && 3 * m->medium.c11 > 4 * shear)
        return AW_OK;
    if (aw_given(m->cp) && aw_given(m->cs))
        return REFUSE("cp", "no solid has cp = %g m/s with cs = %g m/s; cp must be above %.4g m/s",
                      m->cp, m->cs, m->cs * sqrt(4.0 / 3));
    return REFUSE("",
                  "no solid has the two elastic constants of '%s', as its Poisson's ratio would "
                  "not be between -1 and 0.5; check their units",
                  m->name);
}

static aw_status set_stiffness(aw_model *model, aw_material *m, aw_error *error)
{
    const double values[] = {
        m->cp,  m->bulk, m->cs,  m->shear, m->young, m->poisson, m->prony.long_term,
        m->c11, m->c13,  m->c33, m->c44,   m->c66};
    enum {
        CP = 1,
        BULK = 2,
        CS_AND_SHEAR = 12,
        POISSON = 32,
        PRONY = 64,
        PLANE = 15 << 7,
        C66 = 1 << 11
    };
    unsigned given = 0;
    for (int i = 0; i < AW_COUNT(values); i++)
        given |= (unsigned)aw_given(values[i]) << i;
    if (m->stiffness.matrix.items)
        return given
                   ? REFUSE("stiffness",
                            "'%s' has a stiffness matrix and other elastic constants; remove those",
                            m->name)
                   : aw_stiffness_apply(model, m, error);
    if (m->type == AW_FLUID && given != CP && given != BULK)
        return REFUSE(
            "type", "the fluid '%s' takes one stiffness; give only cp, its speed of sound, or bulk",
            m->name);
    if (m->type == AW_FLUID) {
        aw_medium_set_isotropic(&m->medium, aw_or(m->bulk, m->density * m->cp * m->cp), 0);
        return AW_OK;
    }
    if (given < PRONY && __builtin_popcount(given) == 2 && given != CS_AND_SHEAR)
        return set_isotropic(model, m, error);
    if (given == (PRONY | POISSON))
        return aw_prony_apply(model, m, error);
    if (given == (PLANE | C66) || (given == PLANE && aw_is_plane(model)))
        return set_anisotropic(model, m, error);
    return REFUSE("",
                  "the keys of '%s' do not make one stiffness; give exactly one of: two of cp, cs "
                  "or shear, young, bulk and poisson; c11, c13, c33, c44 and c66; poisson and "
                  "prony or dynamic_modulus; type: fluid and cp",
                  m->name);
}

/* Turns other ways of saying a thing into the one that the written-out case has. */
static aw_status settle_keys(aw_model *model, aw_material *m, aw_error *error)
{
    if (m->cs == 0 || m->shear == 0) {
        const aw_node *type = aw_node_find(model->root, AW_KEY("materials.%s.type", m->name));
        if ((type && m->type == AW_SOLID) || aw_given(m->qs) || m->cs > 0 || m->shear > 0)
            return REFUSE("cs",
                          "without shear stiffness '%s' is a fluid; remove the keys of a solid, or "
                          "give it some",
                          m->name);
        m->type = AW_FLUID;
        m->cs = m->shear = NAN;
    }
    if (!aw_given(m->damping))
        return AW_OK;
    if (aw_material_has_q(m) || aw_given(m->qs))
        return REFUSE("damping", "'%s' has both damping and Q; keep one", m->name);
    m->q = m->damping > 0 ? 1 / (2 * m->damping) : NAN;
    if (m->damping == 0)
        m->reference_frequency = m->q_tolerance = NAN;
    m->damping = NAN;
    return AW_OK;
}

static aw_status add_zener(aw_model *model, aw_material *m, const aw_ranges *times, bool shear,
                           aw_error *error)
{
    for (int k = 0; k < times->count; k++) {
        aw_range pair = times->items[k];
        if (pair.low < pair.high)
            return REFUSE("zener",
                          "the relaxation times [%g, %g] would make energy; the first, of strain, "
                          "must be the longer",
                          pair.low, pair.high);
        double strength = pair.low / pair.high - 1;
        AW_APPEND(model->pool, m->medium.terms,
                  (aw_relaxation){1 / pair.high, shear ? 0 : strength, shear ? strength : 0});
    }
    return AW_OK;
}

static aw_status check_loss(const aw_model *model, const aw_material *m, aw_error *error)
{
    bool split = aw_given(m->qp) || aw_given(m->qs), constant = split || aw_given(m->q);
    bool zener = m->zener.p.items || m->zener.s.items;
    if (constant + zener + aw_given(m->prony.long_term) > 1)
        return REFUSE("",
                      "'%s' has more than one kind of loss; keep one of q, damping, zener, prony "
                      "and dynamic_modulus",
                      m->name);
    if (split && (aw_given(m->q) || (m->type == AW_SOLID && !(aw_given(m->qp) && aw_given(m->qs)))))
        return REFUSE("qp", "'%s' needs either q, or both qp and qs; give one of those", m->name);
    if (constant && !aw_given(m->reference_frequency) && !m->profiled &&
        !(aw_is_timed(model) && aw_node_find(model->root, AW_KEY("materials.%s.damping", m->name))))
        return REFUSE("q",
                      "with Q the speeds of '%s' depend on the frequency; add reference_frequency, "
                      "at which they hold",
                      m->name);
    const char *idle = aw_given(m->reference_frequency) ? "reference_frequency"
                       : aw_given(m->q_tolerance)       ? "q_tolerance"
                                                        : NULL;
    if (!constant && idle)
        return AW_REFUSE_AT(model, AW_KEY("materials.%s.%s", m->name, idle),
                            "%s means nothing without Q; add q, or remove it", idle);
    if (m->type == AW_FLUID && m->zener.s.items)
        return REFUSE("zener.s", "a fluid has no shear modulus; remove zener.s");
    return AW_OK;
}

aw_status aw_validate_material(aw_model *model, aw_material *m, aw_error *error)
{
    AW_TRY(settle_keys(model, m, error));
    /* A static case may give no density. Its mesh is planned from speeds all the same. */
    static const double any_density = 2000;
    if (!aw_given(m->density) && (aw_given(m->cp) || aw_given(m->cs)))
        return REFUSE("", "'%s' has wave speeds, which need the key 'density'; add it", m->name);
    m->medium = (aw_medium){.fluid = m->type == AW_FLUID,
                            .density = aw_or(m->density, any_density),
                            .relaxed_p = 1,
                            .relaxed_s = 1};
    if (aw_is_static(model))
        AW_TRY(aw_static_drop_loss(model, m, error));
    AW_TRY(aw_dynamic_modulus_fit(model, m, error));
    AW_TRY(check_loss(model, m, error));
    AW_TRY(set_stiffness(model, m, error));
    AW_TRY(add_zener(model, m, &m->zener.p, false, error));
    AW_TRY(add_zener(model, m, &m->zener.s, true, error));
    AW_TRY(aw_wlf_apply(model, m, error));
    return aw_is_static(model) ? aw_static_relax(model, m, error) : AW_OK;
}
