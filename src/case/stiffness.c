#include "case/stiffness.h"

#include "base/lapack.h"
#include "text/units.h"

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("materials.%s." key, m->name), __VA_ARGS__)

static aw_status check_matrix(const aw_model *model, const aw_material *m, aw_error *error)
{
    enum { ROOM = 100 };
    const aw_numbers *rows = m->stiffness.matrix.items;
    for (int i = 0; i < 6; i++)
        if (i >= m->stiffness.matrix.count || rows[i].count != 6)
            return REFUSE("stiffness.matrix",
                          "the matrix of '%s' needs 6 rows of 6 numbers; complete row %d", m->name,
                          i + 1);
    double matrix[36], values[6], work[ROOM];
    for (int k = 0; k < 36; k++) {
        int i = k / 6, j = k % 6;
        matrix[k] = rows[i].items[j];
        if (fabs(matrix[k] - rows[j].items[i]) >
            1e-6 * sqrt(fabs(rows[i].items[i] * rows[j].items[j])))
            return REFUSE("stiffness.matrix",
                          "the stiffness of '%s' is not symmetric: row %d has %g in column %d, "
                          "and row %d has %g in column %d; make them equal",
                          m->name, i + 1, matrix[k], j + 1, j + 1, rows[j].items[i], i + 1);
    }
    int size = 6, room = ROOM, info = 0;
    aw_dsyev("N", "U", &size, matrix, &size, values, work, &room, &info);
    if (info || values[0] <= 1e-9 * values[5])
        return REFUSE(
            "stiffness.matrix",
            "the stiffness of '%s' is not positive definite: its least eigenvalue is %.3g; "
            "check its signs, and that its order is xx, yy, zz, yz, xz, xy",
            m->name, values[0]);
    return AW_OK;
}

aw_status aw_stiffness_apply(const aw_model *model, aw_material *m, aw_error *error)
{
    static const int voigt[] = {0, 1, 2, 4, 5, 3};
    double factor = 1;
    aw_error cause;
    if (m->stiffness.unit && aw_unit_factor(m->stiffness.unit, "Pa", &factor, &cause) != AW_OK)
        return REFUSE("stiffness.unit", "%s", cause.message);
    if (aw_given(m->qp) || m->zener.p.items || m->zener.s.items)
        return REFUSE("stiffness",
                      "the waves of a full stiffness are not P and shear waves; give '%s' its loss "
                      "as q or damping",
                      m->name);
    AW_TRY(check_matrix(model, m, error));
    aw_medium *c = &m->medium;
    const aw_numbers *rows = m->stiffness.matrix.items;
    for (int k = 0; k < 36; k++) {
        int i = voigt[k / 6], j = voigt[k % 6];
        c->stiffness[k / 6][k % 6] = factor * (rows[i].items[j] + rows[j].items[i]) / 2;
    }
    c->general = true;
    aw_medium_set_isotropic(c,
                            fmax(fmax(c->stiffness[0][0], c->stiffness[1][1]), c->stiffness[2][2]),
                            fmin(fmin(c->stiffness[3][3], c->stiffness[4][4]), c->stiffness[5][5]));
    if (!m->stiffness.unit && c->c11 < 1e6 && m->density > 100)
        return REFUSE("stiffness",
                      "the stiffness of '%s' is %g Pa at most, far from any ground's; add its "
                      "unit, such as GPa",
                      m->name, c->c11);
    return AW_OK;
}
