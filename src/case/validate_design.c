#include "case/validate_design.h"

#include "case/validate_place.h"
#include "text/units.h"

#include <string.h>

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status check_criterion(const aw_model *model, int index, aw_error *error)
{
    const aw_criterion *all = model->design.criteria.items, *own = &all[index];
    const aw_phrase key = aw_phrase_of("design.criteria.%d", index);
    int material = 0;
    double factor = 1;
    AW_TRY(aw_validate_name(model, key.text, own->material, &material, error));
    if (!*own->name || strpbrk(own->name, "\n\r") || strlen(own->name) > 100)
        return REFUSE(key.text,
                      "this name cannot head a column; use one line of 1 to 100 characters");
    for (int k = 0; k < index; k++)
        if (strcmp(all[k].name, own->name) == 0)
            return REFUSE(key.text, "two criteria are called '%s'; rename one", own->name);
    if (own->law.unit ? aw_unit_factor(own->law.unit, "Pa", &factor, NULL) != AW_OK
                      : aw_or(own->law.k3, 0) != 0)
        return REFUSE(
            AW_KEY("%s.law", key.text),
            "a law with k3 needs the unit of its modulus; give one such as unit: psi or unit: MPa");
    return AW_OK;
}

aw_status aw_validate_design(const aw_model *model, aw_error *error)
{
    const aw_design_keys *design = &model->design;
    int material = 0;
    for (int i = 0; i < design->criteria.count; i++)
        AW_TRY(check_criterion(model, i, error));
    if (design->thickness.material) {
        AW_TRY(aw_validate_name(model, "design.thickness", design->thickness.material, &material,
                                error));
        if (!aw_given(design->passes))
            return REFUSE("design", "design.thickness needs design.passes; add how often the loads "
                                    "must be able to pass");
        if (design->thickness.to <= design->thickness.from)
            return REFUSE("design.thickness",
                          "design.thickness runs from %g m to %g m; make it rise",
                          design->thickness.from, design->thickness.to);
        if (design->thickness.to > 5)
            return REFUSE("design.thickness.to",
                          "design.thickness.to is %g m; if it is in mm, write that unit",
                          design->thickness.to);
    }
    if (!design->temperature.material)
        return AW_OK;
    AW_TRY(aw_validate_name(model, "design.temperature", design->temperature.material, &material,
                            error));
    if (aw_given(model->materials.items[material].wlf.c1))
        return REFUSE("design.temperature",
                      "'%s' has wlf, and so takes its own temperature; give it that, and remove "
                      "design.temperature",
                      design->temperature.material);
    return AW_OK;
}
