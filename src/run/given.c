#include "run/given.h"

#include "case/case.h"
#include "methods/methods.h"

#include <stdlib.h>
#include <string.h>

static void let_go(void *context)
{
    aw_given_case *given = context;
    if (--given->holders > 0)
        return;
    aw_pool_clear(&given->pool);
    free(given);
}

aw_status aw_given_case_hold(aw_pool *holder, aw_given_case *given, aw_error *error)
{
    given->holders++;
    return aw_pool_adopt(holder, let_go, given, error);
}

void aw_add_suspect_units(const aw_model *model, aw_error *error)
{
    if (error && model)
        for (int i = 0; i < model->warnings.count; i++)
            if (aw_warning_is(&model->warnings.items[i], "suspect-unit"))
                aw_say(error, "%s. Note that %s", error->message, model->warnings.items[i].text);
}

static aw_status validate(aw_pool *pool, const aw_case *subject, aw_model **model, aw_error *error)
{
    aw_status status = aw_case_model(subject, pool, model, error);
    if (status == AW_OK)
        status = aw_methods_admit(*model, error);
    if (status == AW_BAD_INPUT)
        aw_add_suspect_units(*model, error);
    return status;
}

aw_status aw_given_case_begin(aw_pool *holder, aw_given_case **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    return *out ? aw_given_case_hold(holder, *out, error) : AW_OUT_OF_MEMORY;
}

aw_status aw_given_case_admit(aw_given_case *given, aw_model *model, aw_error *error)
{
    given->model = model;
    return aw_methods_admit(model, error);
}

aw_status aw_given_case_create(aw_pool *holder, const aw_case *subject, aw_given_case **out,
                               aw_error *error)
{
    aw_model *model = NULL;
    AW_TRY(aw_given_case_begin(holder, out, error));
    AW_TRY(validate(&(*out)->pool, subject, &model, error));
    (*out)->model = model;
    return aw_model_fingerprint(model, (*out)->fingerprint, error);
}

aw_status aw_case_check(const aw_case *subject, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = NULL;
    return validate(&scratch, subject, &model, error);
}

aw_status aw_case_fingerprint(const aw_case *subject, char digits[17], aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_given_case *given = NULL;
    AW_TRY(aw_given_case_create(&scratch, subject, &given, error));
    memcpy(digits, given->fingerprint, sizeof given->fingerprint);
    return AW_OK;
}
