#include "output/section.h"

int aw_section_orders(const aw_model *model)
{
    for (int k = 0; k < model->modes.count; k++)
        if (model->modes.items[k].order > 0)
            return model->orders.count;
    return 0;
}

/* A static run's far cells would dwarf the domain. */
static bool is_shown(const aw_space *space, const aw_batch *batch, int mode)
{
    return batch->mode == mode && !(batch->outside && aw_is_static(space->model));
}

static double factor_of(aw_pattern pattern, int quantity)
{
    return aw_quantity_is_across(quantity) ? pattern.across : pattern.along;
}

static void add_mode(const aw_model *model, const aw_fourier_mode *mode, const aw_reading *own,
                     aw_section *sum)
{
    static const int terms[AW_SECTION_TERMS] = {AW_UR, AW_UZ, AW_UT, AW_P};
    aw_pattern shown = aw_pattern_at(mode, aw_or(model->output.azimuth, 0));
    for (size_t p = 0; p < sum->points; p++) {
        sum->readings[p].at = own[p].at;
        for (int q = 0; q < AW_SOLVED_QUANTITIES; q++)
            sum->readings[p].values[q] += factor_of(shown, q) * own[p].values[q];
    }
    for (int k = 0; k < aw_section_orders(model); k++)
        if (model->orders.items[k] == mode->order)
            for (int sine = 0; sine <= (mode->order > 0); sine++) {
                aw_pattern crest = aw_pattern_at(mode, sine ? M_PI / 2 / mode->order : 0);
                for (size_t p = 0; p < sum->points; p++)
                    for (int t = 0; t < AW_SECTION_TERMS; t++)
                        sum->harmonics[k * sum->points + p].of[sine][t] +=
                            (float)(factor_of(crest, terms[t]) * own[p].values[terms[t]]);
            }
}

/* Every mode has the same batches on a process, in the same order. */
aw_status aw_section_read(aw_pool *pool, const aw_space *space, const aw_state *state,
                          aw_section *out, aw_error *error)
{
    const aw_model *model = space->model;
    const aw_batch *end = space->batches + space->batch_count;
    *out = (aw_section){.points = 0};
    for (const aw_batch *batch = space->batches; batch < end; batch++)
        if (is_shown(space, batch, 0))
            for (int lane = 0; lane < batch->count; lane++)
                AW_APPEND(pool, out->cells, &space->mesh->cells[batch->cell[lane]]);
    out->points = (size_t)out->cells.count * space->points;
    AW_NEW(pool, out->readings, out->points);
    AW_NEW(pool, out->harmonics, aw_section_orders(model) * out->points);
    aw_reading *own = out->readings;
    if (!aw_model_is_planar(model))
        AW_NEW(pool, own, out->points);
    for (int mode = 0; mode < model->modes.count; mode++) {
        aw_reading *next = own;
        for (const aw_batch *batch = space->batches; batch < end; batch++)
            if (is_shown(space, batch, mode)) {
                aw_probe_evenly(space, batch, state, next);
                next += (size_t)batch->count * space->points;
            }
        if (own != out->readings)
            add_mode(model, &model->modes.items[mode], own, out);
    }
    return AW_OK;
}
