#include "physics/reading.h"

#include "physics/medium.h"

const int aw_stress_quantities[AW_TENSOR] = {AW_SRR, AW_STT, AW_SZZ, AW_SRZ, AW_SRT, AW_STZ},
          aw_strain_quantities[AW_TENSOR] = {AW_ERR, AW_ETT, AW_EZZ, AW_ERZ, AW_ERT, AW_ETZ};

static void set_pressure(const aw_medium *medium, double pressure, const double *carried,
                         double *out)
{
    out[AW_P] = pressure;
    double compression = medium->terms.count ? carried[0] : pressure / medium->c11;
    for (int i = 0; i < AW_TENSOR; i++) {
        out[aw_stress_quantities[i]] = i >= AW_RZ ? 0 : -pressure;
        out[aw_strain_quantities[i]] = i >= AW_RZ ? 0 : -compression / 3;
    }
}

static void set_strain(const aw_medium *medium, const double *strain, const double *carried,
                       double *out)
{
    double stress[AW_TENSOR];
    aw_medium_stress(medium, strain, stress);
    for (int i = 0; i < AW_TENSOR; i++) {
        out[aw_stress_quantities[i]] = medium->terms.count ? carried[i] : stress[i];
        out[aw_strain_quantities[i]] = i >= AW_RZ ? strain[i] / 2 : strain[i];
    }
    out[AW_P] = -(out[AW_SRR] + out[AW_STT] + out[AW_SZZ]) / 3;
}

static void fluid_quantities(const aw_medium *medium, const aw_local_state *state, double *out)
{
    for (int k = 0; k < 3; k++) {
        aw_jet chi = state->field[k][0];
        out[AW_UR + 2 * k] = -chi.dr / medium->density;
        out[AW_UZ + 2 * k] = -chi.dz / medium->density;
        out[AW_UT + k] = -state->order * aw_jet_over_r(chi, state->radius) / medium->density;
    }
    set_pressure(medium, state->field[2][0].value, state->carried, out);
}

static void solid_quantities(const aw_medium *medium, const aw_local_state *state, double *out)
{
    for (int k = 0; k < 3; k++) {
        out[AW_UR + 2 * k] = state->field[k][AW_RADIAL].value;
        out[AW_UZ + 2 * k] = state->field[k][AW_VERTICAL].value;
        out[AW_UT + k] = state->field[k][AW_HOOP].value;
    }
    double strain[AW_TENSOR], over_r[AW_COMPONENTS];
    for (int c = 0; c < AW_COMPONENTS; c++)
        over_r[c] = aw_jet_over_r(state->field[0][c], state->radius);
    AW_STRAIN_OF(true, state->order, state->field[0], over_r, strain);
    set_strain(medium, strain, state->carried, out);
}

/* On the axis a component has only the orders that its horizontal directions turn with. */
static bool vanishes_on_axis(int quantity, int order)
{
    const char *name = aw_quantity_names[quantity];
    int horizontal = 0;
    for (const char *along = name + 1; *along; along++)
        horizontal += *along != 'z';
    return order != horizontal && (order != 0 || horizontal != 2 || name[1] != name[2]);
}

void aw_quantities_at(const aw_medium *medium, const aw_local_state *state,
                      double out[AW_SOLVED_QUANTITIES])
{
    (medium->fluid ? fluid_quantities : solid_quantities)(medium, state, out);
    if (state->radius == 0)
        for (int q = 0; q < AW_SOLVED_QUANTITIES; q++)
            out[q] = vanishes_on_axis(q, state->order) ? 0 : out[q];
}

void aw_quantities_in(const aw_medium *medium, const aw_local_volume *state,
                      double out[AW_SOLVED_QUANTITIES])
{
    for (int k = 0; k < 3; k++) {
        const int along[] = {AW_UR + 2 * k, AW_UT + k, AW_UZ + 2 * k};
        for (int c = 0; c < 3; c++)
            out[along[c]] =
                medium->fluid ? -state->slopes[k][0][c] / medium->density : state->value[k][c];
    }
    double strain[AW_TENSOR];
    AW_STRAIN_IN_3D(state->slopes[0], strain);
    if (medium->fluid)
        set_pressure(medium, state->value[2][0], state->carried, out);
    else
        set_strain(medium, strain, state->carried, out);
}
