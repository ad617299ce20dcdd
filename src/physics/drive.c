#include "physics/drive.h"

#include "physics/coefficients.h"
#include "physics/signal.h"
#include "physics/warp.h"

/* Three Gauss points on every piece in which both the signal and the last Laguerre function are
 * smooth. That function's phase is at most 2√(n y), so its pieces are even in √t. */
static aw_status sample(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                        aw_numbers *times, aw_numbers *weights, aw_error *error)
{
    static const double node[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double start = 0, end = 0;
    aw_signal_span(signal, &start, &end);
    double horizon =
        timeline->step * (timeline->steps + 8 * cbrt(timeline->steps)) - timeline->lead;
    double root_width = 0.3 * sqrt(timeline->step / timeline->steps);
    /* A record that stops with the run is held at its last value, which causality allows: the
     * jump to zero would ring back into the last rows. */
    double held = end >= timeline->duration * (1 - 1e-9) ? aw_signal_at(signal, end) : 0;
    double stop = fabs(held) > 1e-14 ? horizon : fmin(end, horizon);
    double b = fmax(start, -timeline->lead);
    while (b < stop) {
        double a = b;
        b = fmin(pow(sqrt(a + timeline->lead) + root_width, 2) - timeline->lead, stop);
        if (a < end)
            b = fmin(fmin(b, end), aw_signal_piece_end(signal, a));
        for (int k = 0; k < 3; k++) {
            double time = a + (b - a) * node[k];
            AW_APPEND(pool, *times, time);
            AW_APPEND(pool, *weights,
                      (b - a) * weight[k] * (a < end ? aw_signal_at(signal, time) : held));
        }
    }
    return AW_OK;
}

aw_status aw_drive_create(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                          aw_drive *out, aw_error *error)
{
    *out = (aw_drive){timeline->still ? NULL : signal, timeline->step / timeline->substeps, NULL};
    if (timeline->warp.stencil)
        return aw_warp_signal(pool, timeline, signal, &out->warped, error);
    if (!timeline->corrected)
        return AW_OK;
    AW_NEW(pool, out->warped, timeline->steps + 2);
    AW_SCRATCH(scratch);
    aw_numbers times = {0}, weights = {0};
    AW_TRY(sample(&scratch, timeline, signal, &times, &weights, error));
    return aw_coefficients_add(timeline, (aw_impulses){times.items, weights.items, times.count},
                               out->warped + 1, error);
}

double aw_drive_at(const aw_drive *drive, int step)
{
    if (step <= 0 || !drive->signal)
        return step > 0;
    return drive->warped ? drive->warped[step] : aw_signal_at(drive->signal, step * drive->step);
}
