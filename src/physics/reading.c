#include "physics/reading.h"

#include "physics/medium.h"

static void fluid_quantities(const aw_medium *medium, const aw_local_state *state, double *out)
{
    for (int k = 0; k < 3; k++) {
        out[AW_UR + 2 * k] = state->radius != 0 ? -state->field[k][0].dr / medium->density : 0;
        out[AW_UZ + 2 * k] = -state->field[k][0].dz / medium->density;
    }
    out[AW_P] = state->field[2][0].value;
    double compression = medium->terms.count ? state->carried[0] : out[AW_P] / medium->c11;
    for (int i = 0; i < AW_TENSOR; i++) {
        out[AW_SRR + i] = i == AW_RZ ? 0 : -out[AW_P];
        out[AW_ERR + i] = i == AW_RZ ? 0 : -compression / 3;
    }
}

void aw_quantities_at(const aw_medium *medium, const aw_local_state *state,
                      double out[AW_SOLVED_QUANTITIES])
{
    if (medium->fluid) {
        fluid_quantities(medium, state, out);
        return;
    }
    bool on_axis = state->radius == 0;
    for (int k = 0; k < 3; k++) {
        out[AW_UR + 2 * k] = on_axis ? 0 : state->field[k][AW_RADIAL].value;
        out[AW_UZ + 2 * k] = state->field[k][AW_VERTICAL].value;
    }
    const aw_jet *u = state->field[0];
    double *strain = out + AW_ERR, *stress = out + AW_SRR;
    AW_STRAIN_OF(u, on_axis ? u[AW_RADIAL].dr : u[AW_RADIAL].value / state->radius, strain);
    AW_HOOKE(medium, strain, strain, stress);
    for (int i = 0; i < AW_TENSOR && medium->terms.count; i++)
        stress[i] = state->carried[i];
    strain[AW_RZ] /= 2;
    if (on_axis)
        strain[AW_RZ] = stress[AW_RZ] = 0;
    out[AW_P] = -(stress[AW_RR] + stress[AW_TT] + stress[AW_ZZ]) / 3;
}
