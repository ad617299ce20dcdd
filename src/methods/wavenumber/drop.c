#include "methods/wavenumber/drop.h"

/* While the mass is on the spring all is linear. The force on rigid ground is a sine, and only what
 * the ground adds to that is transformed. */
aw_status aw_drop_signal(aw_pool *pool, const aw_window *window, const aw_model *model,
                         const double complex *stiffness, size_t stride, aw_signal *out,
                         aw_error *error)
{
    static const double samples_per_radian = 3;
    const aw_load *load = model->loads.items;
    int count = (int)window->frequencies;
    double spring = load->drop.stiffness, omega = sqrt(spring / load->drop.mass),
           step = fmin(1 / (samples_per_radian * count * window->step),
                       sqrt(model->integration.accuracy) / omega);
    double complex *added = NULL;
    aw_numbers values = {0};
    AW_NEW(pool, added, count);
    for (int j = 0; j < count; j++) {
        double complex s = aw_window_s(window, j), free = s * s + omega * omega,
                       yielding =
                           spring * s * s / (stiffness[j * stride] + aw_or(load->mass, 0) * s * s);
        added[j] =
            (j ? 2 : 1) * aw_window_filter(window, j) * omega * (1 / (free + yielding) - 1 / free);
    }
    *out = (aw_signal){AW_RECORD, NAN, NAN, NAN, NAN, NAN};
    double time = 0, force = 0, last = 0, end = (model->time.duration + window->period) / 2;
    for (int i = 1; time < end && (force >= 0 || omega * time < M_PI_2); i++) {
        AW_APPEND(pool, out->times, time);
        AW_APPEND(pool, values, force);
        last = force;
        time = i * step;
        double complex sum = 0, turn = cexp(I * window->step * time);
        for (int j = count - 1; j >= 0; j--)
            sum = sum * turn + added[j];
        force = sin(omega * time) + creal(sum) * exp(window->sigma * time) / window->period;
    }
    AW_APPEND(pool, out->times,
              force < 0 && last > 0 ? time - step * force / (force - last) : time);
    AW_APPEND(pool, values, fmax(force, 0));
    out->values = values.items;
    return AW_OK;
}
