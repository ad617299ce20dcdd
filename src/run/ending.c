#include "run/ending.h"

#include "case/quantity.h"
#include "physics/record.h"
#include "physics/signal.h"

/* Under a load that stays on, the ground may creep to the end of any run. */
static bool has_lasting_load(const aw_model *model)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_signal *signal = &model->loads.items[i].signal.shape;
        if (signal->type == AW_STEP ||
            (signal->type == AW_RECORD && fabs(aw_signal_at(signal, model->time.duration)) >
                                              0.5 * fabs(signal->values[aw_record_peak(signal)])))
            return true;
    }
    return false;
}

/* Whether a column is the largest component of its vector or tensor at its receiver. */
static bool leads(const aw_result *result, const double *peaks, int column)
{
    const aw_column *all = result->columns.items, *own = &all[column];
    int first = column;
    while (first > 0 && all[first - 1].station == own->station)
        first--;
    for (int c = first; c < result->columns.count && all[c].station == own->station; c++)
        if (aw_quantities_alike(all[c].quantity, own->quantity) && peaks[c] > peaks[column])
            return false;
    return true;
}

aw_status aw_warn_of_early_end(const aw_model *model, aw_result *result, aw_error *error)
{
    /* Below this share of the largest receiver, a peak may be the solve's own error. */
    static const double faintest = 1e-3;
    AW_SCRATCH(scratch);
    double *peaks = NULL, *times = NULL, largest[AW_ALL_QUANTITIES] = {0};
    if (!aw_is_timed(model) || result->rows < 3 || has_lasting_load(model))
        return AW_OK;
    AW_NEW(&scratch, peaks, result->columns.count);
    AW_NEW(&scratch, times, result->columns.count);
    for (int c = 0; c < result->columns.count; c++) {
        double *most = &largest[result->columns.items[c].quantity];
        peaks[c] = fabs(aw_result_peak(result, c, &times[c]));
        *most = fmax(*most, peaks[c]);
    }
    /* The last crest of a wave that is still growing lies within half a period of the end. */
    double end = result->times[result->rows - 1],
           half_period = 0.5 / aw_signal_centre(&model->loads.items->signal.shape, end),
           late = end - fmin(half_period, 0.08 * end);
    int count = 0, first = -1, last_station = -1;
    for (int c = 0; c < result->columns.count; c++) {
        const aw_column *column = &result->columns.items[c];
        if (times[c] < late || peaks[c] <= faintest * largest[column->quantity] ||
            column->station == last_station || !leads(result, peaks, c))
            continue;
        first = count++ ? first : c;
        last_station = column->station;
    }
    if (!count)
        return AW_OK;
    return AW_WARN_IN(
        result, "ends-early",
        "receiver '%s'%s at the very end of the run, so the waves are still arriving, "
        "and peaks and spectra from this record may be wrong; lengthen time.duration",
        model->stations.items[result->columns.items[first].station].name,
        count > 1 ? AW_KEY(" and %d more peak", count - 1) : " peaks");
}
