#include "solve/patch.h"

#include "base/lapack.h"
#include "case/quantity.h"
#include "mesh/bond.h"
#include "physics/medium.h"

enum { MOST_DEGREE = AW_LINE, MOST_TERMS = (MOST_DEGREE + 1) * (MOST_DEGREE + 2) / 2 };

typedef struct {
    aw_location place;
    aw_point offset; /* from the source; that of a mirror image lies beyond r = 0 */
    bool mirrored;
    double root; /* of its volume times the window */
} sample;

typedef AW_LIST(sample) samples;

static double longest_side(const aw_cell *cell)
{
    return fmax(aw_shape_side_length(&cell->shape, 0), aw_shape_side_length(&cell->shape, 1));
}

/* Wide enough for the elements, clear of the receivers, and short beside the waves. */
static double radius_for(const aw_space *space, const aw_cell *host, aw_point centre)
{
    const aw_model *model = space->model;
    const aw_medium *medium = aw_cell_medium(model, host);
    double band = 2 * M_PI * aw_or(model->time.max_frequency, 0);
    aw_medium frozen = aw_medium_frozen(medium, band);
    double speed = aw_medium_slow_speed(&frozen);
    double radius = fmin(2 * longest_side(host), 0.8 * space->basis.n * speed / band);
    for (int i = 0; i < model->views.count; i++) {
        aw_point at = model->views.items[i].at;
        if (model->views.items[i].group == model->modes.items[host->mode].group &&
            !aw_view_singularity(model, &model->views.items[i], AW_UZ))
            radius = fmin(radius, 0.8 * hypot(at.r - centre.r, at.z - centre.z));
    }
    return radius;
}

static aw_status sample_cell(aw_pool *pool, const aw_space *space, int cell, aw_point centre,
                             double radius, samples *out, aw_error *error)
{
    const aw_basis *basis = &space->basis;
    for (int q = 0; q < space->points; q++) {
        int i = q % basis->n, j = q / basis->n;
        aw_location place = {cell, basis->points[i], basis->points[j]};
        aw_frame f = aw_shape_frame(&space->mesh->cells[cell].shape, place.xi, place.eta);
        double volume = basis->weights[i] * basis->weights[j] * f.jacobian *
                        aw_kinematics_radius(space->kinematics, f.at.r);
        for (int side = 1; side >= (space->mesh->axis ? -1 : 1); side -= 2) {
            aw_point offset = {side * f.at.r - centre.r, f.at.z - centre.z};
            double window = 1 - pow(hypot(offset.r, offset.z) / radius, 2);
            if (window > 0)
                AW_APPEND(pool, *out,
                          (sample){place, offset, side < 0, sqrt(volume * pow(window, basis->n))});
        }
    }
    return AW_OK;
}

static bool comes_within(const aw_cell *cell, aw_point centre, double radius)
{
    double xi = 0, eta = 0;
    return aw_shape_nearest(&cell->shape, centre, &xi, &eta) < radius;
}

/* The field is smooth only within one body of one material, so the patch spreads through that. */
static aw_status gather(aw_pool *pool, const aw_space *space, int host, aw_point centre,
                        double radius, samples *out, aw_error *error)
{
    const aw_mesh *mesh = space->mesh;
    AW_LIST(int) reached = {0};
    bool *seen = NULL;
    AW_NEW(pool, seen, mesh->cell_count);
    AW_APPEND(pool, reached, host);
    seen[host] = true;
    for (int k = 0; k < reached.count; k++) {
        const aw_cell *cell = &mesh->cells[reached.items[k]];
        AW_TRY(sample_cell(pool, space, reached.items[k], centre, radius, out, error));
        for (int side = 0; side < 8; side++) {
            int next = mesh->joints[cell->edge[side / 2]].cell[side % 2];
            if (next < 0 || next >= mesh->regular_count || seen[next] ||
                isfinite(aw_bond_at(space->model, mesh, cell->edge[side / 2]).stiffness))
                continue;
            seen[next] = true;
            if (mesh->cells[next].material == cell->material &&
                comes_within(&mesh->cells[next], centre, radius))
                AW_APPEND(pool, reached, next);
        }
    }
    return AW_OK;
}

/* Products of Chebyshev polynomials over the box, up to that degree in all. */
static void polynomials(aw_point at, const aw_range box[2], int degree, double times, double *out)
{
    double along[2][MOST_DEGREE + 2];
    for (int axis = 0; axis < 2; axis++) {
        double x =
            2 * ((axis ? at.z : at.r) - box[axis].low) / (box[axis].high - box[axis].low) - 1;
        along[axis][0] = 1;
        along[axis][1] = x;
        for (int k = 2; k <= degree; k++)
            along[axis][k] = 2 * x * along[axis][k - 1] - along[axis][k - 2];
    }
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            *out++ = times * along[0][i] * along[1][j];
}

/* The least shares, as the window weighs them, that have the moments of the point. *found is
 * NULL if the samples are too few for that degree. */
static aw_status match_moments(aw_pool *pool, const samples *all, int degree, double **found,
                               aw_error *error)
{
    int terms = (degree + 1) * (degree + 2) / 2, count = all->count, one = 1, info = 0;
    int room = 2 * (count + MOST_TERMS);
    double *matrix = NULL, *shares = NULL, *work = NULL, size = 0;
    *found = NULL;
    if (count < 2 * terms)
        return AW_OK;
    AW_NEW(pool, matrix, (size_t)terms * count);
    AW_NEW(pool, shares, count);
    AW_NEW(pool, work, room);
    aw_range box[2] = {{0, 0}, {0, 0}};
    for (const sample *s = all->items; s < all->items + count; s++) {
        box[0] = (aw_range){fmin(box[0].low, s->offset.r), fmax(box[0].high, s->offset.r)};
        box[1] = (aw_range){fmin(box[1].low, s->offset.z), fmax(box[1].high, s->offset.z)};
    }
    for (int k = 0; k < count; k++)
        polynomials(all->items[k].offset, box, degree, all->items[k].root,
                    matrix + (size_t)k * terms);
    polynomials((aw_point){0, 0}, box, degree, 1, shares);
    aw_dgels("N", &terms, &count, &one, matrix, &terms, shares, &count, work, &room, &info);
    for (int k = 0; k < count; k++)
        size += fabs(shares[k] *= all->items[k].root);
    /* Shares that nearly cancel would magnify all that is not a polynomial. */
    *found = info == 0 && size < 6 ? shares : NULL;
    return AW_OK;
}

aw_status aw_patch_create(aw_pool *pool, const aw_space *space, aw_location source, aw_patch *out,
                          aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_cell *host = &space->mesh->cells[source.cell];
    aw_point centre = aw_shape_frame(&host->shape, source.xi, source.eta).at;
    samples all = {0};
    double *shares = NULL;
    if (!space->model->chosen.first_format) {
        AW_TRY(gather(&scratch, space, source.cell, centre, radius_for(space, host, centre), &all,
                      error));
        /* Where the patch lies to one side of the source, the highest degrees cancel too much. */
        for (int degree = space->basis.n; !shares && degree >= fmax(space->basis.order - 2, 1);
             degree--)
            AW_TRY(match_moments(&scratch, &all, degree, &shares, error));
    }
    *out = (aw_patch){0};
    if (!shares)
        AW_APPEND(pool, *out, (aw_patch_point){source, 1});
    for (int k = 0; shares && k < all.count; k++)
        AW_APPEND(pool, *out,
                  (aw_patch_point){all.items[k].place, shares[k], all.items[k].mirrored});
    return AW_OK;
}
