#include "plan/spectrum.h"

#include "case/quantity.h"
#include "physics/signal.h"

/* The power that reaches the far field, for each unit of the signal's. Surface waves from a ring
 * or a disk gain one power of the frequency, until the disk is wider than a wavelength. */
static double radiation(const aw_model *model, const aw_load *load, double omega)
{
    bool surface = aw_is_axisymmetric(model) || (aw_is_3d(model) && model->domain.top == AW_FREE);
    double gain = surface && !aw_load_kind_of(load).in_fluid ? omega : 1;
    if (aw_load_kind_of(load).on_gradient)
        return gain * omega * omega;
    if (!aw_load_is_disk(load))
        return gain;
    /* A stiff top layer spreads the load, and its own inertia resists the high frequencies. */
    const aw_layer *layers = model->domain.layers.items;
    int last = model->domain.layers.count - 1;
    if (last > 0 && model->materials.items[layers[0].index].medium.c44 >
                        10 * model->materials.items[layers[last].index].medium.c44)
        gain = pow(gain, 0.3);
    double fastest = 0;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_medium *medium = &model->materials.items[m].medium;
        if (!model->materials.items[m].unused)
            fastest = fmax(fastest, sqrt(medium->c44 / medium->density));
    }
    return gain / (1 + pow(omega * load->radius / (2 * fastest), 2 + aw_is_axisymmetric(model)));
}

/* Far from the load a gradient is a rate over a speed; near it, a static field. A sound's signal is
 * a pressure: in open water that goes as the velocity, and in a hole as the wall's displacement. */
static double derivatives(const aw_model *model)
{
    bool sound = aw_load_kind_of(model->loads.items).in_fluid;
    bool open = sound && aw_is_3d(model) && !model->domain.regions.count;
    double most = open && model->stations.count ? -1 : 0;
    for (int q = 0; q < AW_QUANTITIES; q++) {
        aw_quantity_kind kind = aw_quantity_kind_of(q);
        if (aw_model_records(model, q, false))
            most = fmax(most, kind.time_derivatives + (open    ? kind.space_derivatives - 1
                                                       : sound ? 0
                                                               : 0.5 * kind.space_derivatives));
    }
    return most;
}

/* Scales `power` to a sum of 1, and raises `envelope` to it. False if there is no power. */
static bool envelop(double *power, double *envelope)
{
    double total = 0;
    for (int b = 0; b < AW_BINS; b++)
        total += power[b];
    if (!(total > 0 && isfinite(total)))
        return false;
    for (int b = 0; b < AW_BINS; b++) {
        power[b] /= total;
        envelope[b] = fmax(envelope[b], power[b]);
    }
    return true;
}

aw_status aw_spectrum_expect(const aw_model *model, double fading, aw_spectrum *out,
                             aw_error *error)
{
    double duration = model->time.duration, low = 1 / duration, high = 400 * low;
    for (int i = 0; i < model->loads.count; i++) {
        aw_range band = aw_signal_band(&model->loads.items[i].signal.shape, duration);
        low = fmin(low, band.low);
        high = fmax(high, band.high);
    }
    *out = (aw_spectrum){.omega = {0}};
    for (int b = 0; b < AW_BINS; b++)
        out->omega[b] = low * pow(high / low, (double)b / (AW_BINS - 1));
    double order = derivatives(model);
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        const aw_signal *signal = &load->signal.shape;
        double own[AW_BINS], felt[AW_BINS], start = 0, end = 0;
        for (int b = 0; b < AW_BINS; b++) {
            double omega = out->omega[b];
            own[b] = omega * aw_signal_power(signal, omega, duration);
            felt[b] = own[b] * radiation(model, load, omega) * pow(omega / low, 2 * order) *
                      exp(-fmin(omega * fading, 100));
        }
        aw_signal_span(signal, &start, &end);
        if (start >= duration || !envelop(own, out->signal))
            return AW_REFUSE_AT(model, AW_KEY("loads.%d.signal", i),
                                "this signal is zero throughout the run's %g s; check its times "
                                "and column, or time.duration",
                                duration);
        envelop(felt, out->response);
    }
    return AW_OK;
}

double aw_spectrum_edge(const aw_spectrum *spectrum, const double *power, double share)
{
    double above = 0, ratio = spectrum->omega[1] / spectrum->omega[0];
    for (int b = AW_BINS - 1; b >= 0; b--) {
        if (above + power[b] > share)
            return spectrum->omega[b] * pow(ratio, 0.5 - (share - above) / power[b]);
        above += power[b];
    }
    return spectrum->omega[0];
}

double aw_spectrum_above(const aw_spectrum *spectrum, const double *power, double omega)
{
    double above = 0, width = log(spectrum->omega[1] / spectrum->omega[0]);
    for (int b = 0; b < AW_BINS; b++)
        above += power[b] * fmin(fmax(0.5 + log(spectrum->omega[b] / omega) / width, 0), 1);
    return above;
}
