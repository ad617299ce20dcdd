#include "study/basin.h"

#include "base/buffer.h"

#include <math.h>
#include <string.h>

/* The sensors in use, from the nearest out. Returns their number. */
static int sort_used(const aw_basin *basin, int order[AW_MAX_SENSORS])
{
    int count = 0;
    for (int k = 0; k < basin->sensors; k++) {
        if (!basin->used[k])
            continue;
        int at = count++;
        for (; at > 0 && basin->offsets[order[at - 1]] > basin->offsets[k]; at--)
            order[at] = order[at - 1];
        order[at] = k;
    }
    return count;
}

/* Whether the further sensor reads more than the nearer by that share, and by more than rounding.
 */
static bool rises(const aw_basin *basin, int nearer, int further, double share)
{
    share += basin->offsets[further] < 1.05 * basin->offsets[nearer] ? 0.1 : 0;
    return basin->measured[further] > basin->measured[nearer] * (1 + share) + 0.15e-6;
}

/* Keeps the most sensors that fall with distance, or nearly so, and of such sets the smoothest. */
static void drop_wild(aw_basin *basin)
{
    int order[AW_MAX_SENSORS], before[AW_MAX_SENSORS], count = sort_used(basin, order), last = -1;
    double merit[AW_MAX_SENSORS];
    for (int i = 0; i < count; i++) {
        merit[i] = 1;
        before[i] = -1;
        for (int k = 0; k < i; k++) {
            double fall = log(basin->measured[order[k]] / basin->measured[order[i]]);
            double with =
                merit[k] + 1 -
                1e-4 * fall * fall / (basin->offsets[order[i]] - basin->offsets[order[k]] + 0.05);
            if (with > merit[i] && !rises(basin, order[k], order[i], 0.05)) {
                merit[i] = with;
                before[i] = k;
            }
        }
        last = last < 0 || merit[i] > merit[last] ? i : last;
        basin->used[order[i]] = false;
    }
    for (; last >= 0; last = before[last])
        basin->used[order[last]] = true;
}

aw_status aw_basin_inspect(aw_pool *pool, aw_basin *basin, aw_error *error)
{
    AW_BUFFER(text);
    double largest = 0;
    bool picked[AW_MAX_SENSORS], alive[AW_MAX_SENSORS] = {false}, falls = true;
    memcpy(picked, basin->used, sizeof picked);
    for (int k = 0; k < basin->sensors; k++)
        largest = fmax(largest, basin->used[k] ? basin->measured[k] : 0);
    for (int k = 0; k < basin->sensors; k++)
        basin->used[k] = alive[k] = picked[k] && basin->measured[k] > fmax(1e-3 * largest, 0.15e-6);
    int order[AW_MAX_SENSORS], count = sort_used(basin, order);
    for (int i = 1; i < count; i++)
        falls = falls && !rises(basin, order[i - 1], order[i], 0);
    drop_wild(basin);
    aw_buffer_print(&text, "%s", falls ? "" : "the basin does not fall with distance");
    for (int k = 0; k < basin->sensors; k++)
        if (picked[k] && !basin->used[k])
            aw_buffer_print(&text, "%ssensor %d (d%d) looks %s, and is left out",
                            text.length ? "; " : "", k + 1, k + 1, alive[k] ? "wild" : "dead");
    return aw_buffer_keep(&text, pool, &basin->flags, error);
}

/* A sensor within 2% of the place, as 12 in is of 300 mm, stands for it. Between two, the logarithm
 * of the deflection is taken as linear. */
static double deflection_at(const aw_basin *basin, double offset)
{
    int order[AW_MAX_SENSORS], count = sort_used(basin, order);
    for (int i = 0; i < count; i++)
        if (fabs(basin->offsets[order[i]] - offset) <= 0.02 * offset)
            return basin->measured[order[i]];
    for (int i = 1; i < count; i++) {
        int a = order[i - 1], b = order[i];
        if (basin->offsets[a] < offset && offset < basin->offsets[b])
            return basin->measured[a] *
                   pow(basin->measured[b] / basin->measured[a],
                       (offset - basin->offsets[a]) / (basin->offsets[b] - basin->offsets[a]));
    }
    return NAN;
}

/* The indices are those of the sensors in front of the plate, unless offsets count the other way.
 */
void aw_basin_indices(const aw_basin *basin, double out[AW_INDICES])
{
    aw_basin ahead = *basin;
    bool any_ahead = false;
    for (int k = 0; k < basin->sensors; k++)
        any_ahead = any_ahead || (!basin->aside[k] && basin->offsets[k] > 0);
    if (any_ahead)
        for (int k = 0; k < basin->sensors; k++)
            ahead.used[k] = basin->used[k] && !basin->aside[k];
    double d[4];
    for (int k = 0; k < 4; k++)
        d[k] = deflection_at(&ahead, 0.3 * k);
    for (int k = 0; k < 3; k++)
        out[k] = d[k] - d[k + 1];
    out[3] = 0.15 * (d[0] + 2 * d[1] + 2 * d[2] + d[3]) / d[0];
}
