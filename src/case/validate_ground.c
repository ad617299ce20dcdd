#include "case/validate_ground.h"

#include "case/beds.h"
#include "case/lookup.h"
#include "case/strata.h"
#include "case/validate_place.h"
#include "text/words.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

/* The planner sees a void as the last layer, or as the profile's first stratum. */
static aw_status add_void(aw_model *model, const char *key, aw_error *error)
{
    if (aw_is_3d(model))
        return REFUSE(key, "a void is not built for geometry: 3d; solve it about an axis, or fill "
                           "it with a fluid");
    aw_material m = {0};
    aw_phrase unused;
    if (model->strata.count) {
        aw_key_clear(&(aw_key){.kind = AW_KEY_GROUP, .keys = aw_keys_of_material()}, &m);
        m.type = AW_FLUID;
        m.density = model->strata.items->density;
        m.cp = model->strata.items->cp;
        m.medium = (aw_medium){.fluid = true, .density = m.density, .relaxed_p = 1, .relaxed_s = 1};
        aw_medium_set_isotropic(&m.medium, m.density * m.cp * m.cp, 0);
    } else if (model->materials.items) {
        int like = aw_model_find_material(
            model, model->domain.layers.items[model->domain.layers.count - 1].material, &unused);
        m = model->materials.items[like < 0 ? 0 : like];
    }
    m.name = "void";
    m.hidden = m.hollow = true;
    AW_APPEND(model->pool, model->materials, m);
    return AW_OK;
}

aw_status aw_validate_ground(aw_model *model, aw_error *error)
{
    bool profile = model->domain.profile.file != NULL;
    if (profile && model->domain.layers.items)
        return REFUSE("domain.profile", "the domain has both layers and a profile; remove one");
    if (!profile && !model->materials.count)
        return REFUSE("materials", "%s (such as soil: {density: 1800, cs: 150, poisson: 0.3})",
                      model->materials.items ? "materials is empty; fill it in"
                                             : "the case lacks the key 'materials'; add it");
    if (!profile && !model->domain.layers.count && aw_node_child(model->root, "domain"))
        return REFUSE(
            "domain.layers",
            "%s (a list of {material, thickness}, from the surface down), or give a profile",
            model->domain.layers.items ? "domain.layers is empty; fill it in"
                                       : "domain lacks the key 'layers'; add it");
    const __typeof__(model->materials) given = model->materials;
    model->materials = (__typeof__(given)){0}; /* a list that can grow */
    for (int m = 0; m < given.count; m++)
        AW_APPEND(model->pool, model->materials, given.items[m]);
    if (profile && !model->strata.count)
        AW_TRY(aw_strata_read(model, error));
    aw_phrase unused;
    for (int i = 0; i < model->domain.regions.count; i++)
        if (aw_same_word(model->domain.regions.items[i].material, "void") &&
            aw_model_find_material(model, "void", &unused) < 0)
            AW_TRY(add_void(model, AW_KEY("domain.regions.%d", i), error));
    /* The planner lays the beds again, once it knows the waves. */
    return profile ? aw_beds_lay(model, 0, INFINITY, error) : AW_OK;
}

static bool is_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

aw_status aw_validate_grading(aw_model *model, int index, aw_error *error)
{
    aw_layer *layer = &model->domain.layers.items[index];
    const aw_phrase key = aw_phrase_of("domain.layers.%d.to", index);
    int lower = 0;
    AW_TRY(aw_validate_name(model, key.text, layer->to, &lower, error));
    const aw_material *a = &model->materials.items[layer->index],
                      *b = &model->materials.items[lower];
    const aw_phrase form =
        aw_phrase_of("pml.form: %s", !aw_is_timed(model) ? "" : aw_form_names[model->pml.form]);
    const char *other = aw_is_3d(model)                                         ? "geometry: 3d"
                        : model->pml.form != AW_STRETCHED && aw_is_timed(model) ? form.text

                                                                                : NULL;
    if (other)
        return REFUSE(
            key.text,
            "a graded layer is not built for %s; remove that, or give the layer as slices", other);
    if (!aw_given(layer->thickness))
        return REFUSE(key.text, "a graded layer needs a thickness, over which it changes; add it");
    if (a->medium.fluid || b->medium.fluid || a->hollow || b->hollow)
        return REFUSE(key.text, "only solids can be graded; give this layer as slices");
    if (a->medium.terms.count || b->medium.terms.count || !is_same(a->q, b->q) ||
        !is_same(a->qp, b->qp) || !is_same(a->qs, b->qs) ||
        !is_same(a->reference_frequency, b->reference_frequency))
        return REFUSE(key.text,
                      "a graded layer has one loss; give '%s' and '%s' the same q or damping, and "
                      "no relaxation terms, or give the layer as slices",
                      a->name, b->name);
    aw_material m =
        *(a->medium.c44 / a->medium.density <= b->medium.c44 / b->medium.density ? a : b);
    aw_medium *ends = NULL;
    AW_NEW(model->pool, ends, 2);
    ends[0] = a->medium;
    ends[1] = b->medium;
    AW_TRY(aw_pool_print(model->pool, &m.name, error, "%s to %s", a->name, b->name));
    double top = 0;
    for (int i = 0; i < index; i++)
        top -= model->domain.layers.items[i].thickness;
    m.hidden = true;
    m.medium.ends = ends;
    m.medium.heights = (aw_range){top - layer->thickness, top};
    layer->index = model->materials.count;
    AW_APPEND(model->pool, model->materials, m);
    return AW_OK;
}
