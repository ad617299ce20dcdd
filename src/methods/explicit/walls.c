#include "methods/explicit/walls.h"

typedef struct {
    aw_pool *pool;
    const aw_plane *plane;
    aw_leapfrog *leapfrog;
    int cell, side, k; /* the k-th node along a cell's side */
    aw_point normal;   /* out of the cell, times the area that the node stands for */
    aw_recurrence filter;
} wall;

/* In every form of PML the vectors carry the stretch along a wall, and one too many across it. */
static void move_to(wall *w, int cell, int side, int k)
{
    const aw_space *space = w->plane->space;
    const aw_cell *own = &space->mesh->cells[cell];
    const aw_basis *rule = aw_space_rule(space, own, side % 2);
    const aw_kinematics *kinematics = aw_cell_kinematics(space, own);
    aw_point out, at = aw_shape_on_side(&own->shape, side, rule->nodes[k], &out);
    bool axis = rule != &space->lobatto && k == (rule == &space->jacobi[0] ? 0 : rule->n - 1);
    double area = kinematics->measure * rule->weights[k] *
                  (axis ? fabs(out.z) : aw_kinematics_radius(kinematics, at.r));
    aw_stretch stretch = aw_stretch_at(w->plane->absorber, own->layers, at.r, at.z);
    aw_newmark scheme = aw_lattice_scheme(&w->plane->lattice);
    *w = (wall){w->pool,
                w->plane,
                w->leapfrog,
                cell,
                side,
                k,
                {area * out.r, area * out.z},
                aw_filter_stepped(
                    aw_filter_inverse(fabs(out.r) > fabs(out.z) ? stretch.r : stretch.z), &scheme)};
}

static int unknown_of(const wall *w, int kind)
{
    return aw_space_unknown(w->plane->space, w->cell,
                            aw_side_node(w->side, w->k, w->plane->space->basis.n), kind);
}

static aw_status add_link(const wall *w, aw_link_kind kind, int to, int from, double factor,
                          bool stores, aw_error *error)
{
    aw_link link = {
        to, from, factor, w->filter, .key = w->leapfrog->link_total++, .stores = stores};
    return aw_leapfrog_link(w->pool, w->leapfrog, kind, link, error);
}

/* The wall's cell is the solid. */
static aw_status link_wet(const wall *w, aw_error *error)
{
    for (int c = 0; c < AW_PLANAR; c++) {
        double along = c == AW_RADIAL ? w->normal.r : w->normal.z;
        AW_TRY(add_link(w, AW_BY_VALUE, unknown_of(w, AW_POTENTIAL), unknown_of(w, c), -along,
                        false, error));
        AW_TRY(add_link(w, AW_BY_BEND, unknown_of(w, c), unknown_of(w, AW_POTENTIAL), along, false,
                        error));
    }
    return AW_OK;
}

static aw_status link_bond(const wall *w, aw_bond bond, aw_error *error)
{
    const aw_space *space = w->plane->space;
    const aw_cell *cell = &space->mesh->cells[w->cell];
    for (int around = 0; around <= aw_cell_kinematics(space, cell)->circumferential; around++) {
        aw_spring spring = aw_space_spring(space, bond, around);
        for (int k = 0; k < 4; k++)
            AW_TRY(add_link(
                w, AW_BY_VALUE, spring.unknowns[w->k][k / 2], spring.unknowns[w->k][k % 2],
                (k % 3 ? -1 : 1) * bond.stiffness * fabs(w->normal.z), !cell->outside, error));
    }
    return AW_OK;
}

static aw_status link_dashpot(const wall *w, aw_error *error)
{
    const aw_space *space = w->plane->space;
    const aw_cell *cell = &space->mesh->cells[w->cell];
    const aw_medium *medium = aw_cell_medium(space->model, cell);
    if (w->plane->lattice.step > 0)
        for (int c = 0; c < aw_cell_components(space, cell); c++) {
            int own = unknown_of(w, aw_medium_kind(medium, c));
            double impedance =
                aw_medium_impedance(space->model, medium, fabs(w->normal.r) > fabs(w->normal.z), c);
            AW_TRY(add_link(w, AW_BY_CHANGE, own, own, impedance * hypot(w->normal.r, w->normal.z),
                            false, error));
        }
    return AW_OK;
}

aw_status aw_walls_link(aw_pool *pool, const aw_plane *plane, aw_leapfrog *leapfrog,
                        aw_error *error)
{
    const aw_space *space = plane->space;
    wall w = {pool, plane, leapfrog};
    for (int e = 0; e < space->mesh->edge_count; e++) {
        aw_joint joint = space->mesh->joints[e];
        aw_bond bond;
        int carrier = aw_space_carrier(space, e, &bond);
        if (carrier >= 0)
            for (int k = 0; k < space->basis.n; k++) {
                move_to(&w, joint.cell[carrier], joint.side[carrier], k);
                AW_TRY(aw_bond_is_spring(bond) ? link_bond(&w, bond, error)
                       : joint.cell[1] >= 0    ? link_wet(&w, error)
                                               : link_dashpot(&w, error));
            }
    }
    return AW_OK;
}
