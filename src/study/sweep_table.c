#include "study/sweep_table.h"

#include "study/handles.h"
#include "text/csv.h"
#include "text/json.h"
#include "text/numbers.h"

/* A row of sweep.csv but for its peaks. A value is its number in SI where it has one. */
static void describe_case(const aw_sweeper *s, int index, const aw_outcome *outcome,
                          aw_buffer *text)
{
    AW_SCRATCH(scratch);
    aw_buffer_print(text, "%04d", index + 1);
    for (int k = 0; k < s->factors.count; k++) {
        const aw_factor *f = &s->factors.items[k];
        aw_case *subject = NULL;
        double number = NAN;
        if (!aw_owned_case(&scratch, s->base, &subject, NULL) &&
            !aw_case_set(subject, f->key, aw_factor_value(f, index), NULL))
            aw_case_get_number(subject, f->key, &number, NULL);
        aw_buffer_print(text, ",");
        aw_buffer_cell(text, isnan(number) ? aw_factor_value(f, index) : aw_exact(number).text);
    }
    aw_buffer_print(text, ",%s",
                    aw_outcome_has_result(outcome)      ? "ok"
                    : outcome->state == AW_CASE_PENDING ? "pending"
                                                        : "failed");
}

/* The cases may differ in their receivers, so the table has every column that any has. */
static aw_status list_columns(const aw_sweeper *s, aw_outcome *outcomes, json_t *columns,
                              aw_error *error)
{
    for (int index = 0; index < s->count; index++) {
        AW_SCRATCH(scratch);
        aw_outcome *own = &outcomes[index];
        json_t *peaks = aw_outcome_has_result(own)
                            ? json_object_get(aw_sweep_summary(&scratch, s, index), "peaks")
                            : NULL;
        if (!peaks && own->state != AW_CASE_FAILED && own->state != AW_CASE_PENDING)
            *own = (aw_outcome){AW_CASE_FAILED, false,
                                "its worker died or its result has gone; run the sweep again"};
        if (peaks && json_object_update_missing(columns, peaks) != 0)
            return AW_OUT_OF_MEMORY;
    }
    return AW_OK;
}

aw_status aw_sweep_write_table(const aw_sweeper *s, aw_outcome *outcomes, aw_folder *folder,
                               aw_error *error)
{
    json_t *columns = json_object(), *unused = NULL;
    const char *name = NULL;
    AW_TRY(aw_json_keep(s->pool, columns, error));
    AW_TRY(list_columns(s, outcomes, columns, error));
    AW_BUFFER(text);
    aw_buffer_print(&text, "case");
    for (int k = 0; k < s->factors.count; k++) {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, s->factors.items[k].key);
    }
    aw_buffer_print(&text, ",status");
    json_object_foreach(columns, name, unused)
    {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, name);
    }
    aw_buffer_print(&text, ",message,error\n");
    for (int index = 0; index < s->count; index++) {
        AW_SCRATCH(scratch);
        bool good = aw_outcome_has_result(&outcomes[index]);
        const json_t *summary = good ? aw_sweep_summary(&scratch, s, index) : NULL;
        describe_case(s, index, &outcomes[index], &text);
        json_object_foreach(columns, name, unused)
        {
            const json_t *peak =
                json_object_get(json_object_get(json_object_get(summary, "peaks"), name), "value");
            aw_buffer_print(&text, peak ? ",%.12g" : ",", json_number_value(peak));
        }
        const char *warning =
            json_string_value(json_array_get(json_object_get(summary, "warnings"), 0));
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, warning ? warning : outcomes[index].message);
        const json_t *estimate = json_object_get(json_object_get(summary, "error"), "estimate");
        aw_buffer_print(&text, json_is_number(estimate) ? ",%.12g\n" : ",\n",
                        json_number_value(estimate));
    }
    AW_TRY(text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "sweep.csv", text.text, error));
    return aw_folder_commit(folder, error);
}
