#include "methods/implicit/faces.h"

#include <string.h>

static void set_dashpot(const aw_faces *faces, const aw_medium *medium, bool radial, bool around,
                        double weight, aw_face_point *point)
{
    const aw_model *model = faces->space->model;
    if (medium->fluid)
        point->damping[AW_POTENTIAL] =
            -faces->scheme->to_a * weight * aw_medium_impedance(model, medium, radial, 0);
    if (!medium->fluid)
        for (int slot = 0; slot < (around ? 1 : AW_PLANAR); slot++)
            point->damping[slot] =
                weight * aw_medium_impedance(model, medium, radial, around ? AW_HOOP : slot);
}

static aw_face make_face(const aw_faces *faces, const aw_absorber *absorber, int c, int side,
                         bool coupled, bool around)
{
    const aw_space *space = faces->space;
    const aw_cell *cell = &space->mesh->cells[c];
    int n = space->basis.n;
    aw_face face = {.coupled = coupled, .rule = aw_space_rule(space, cell, side % 2)};
    for (int k = 0; k < n; k++) {
        for (int kind = 0; kind < AW_FACE_SLOTS; kind++)
            face.unknowns[k * AW_FACE_SLOTS + kind] =
                around && kind ? space->skeleton
                               : aw_space_unknown(space, c, aw_side_node(side, k, n),
                                                  around ? AW_AROUND : kind);
        aw_point out, at = aw_shape_on_side(&cell->shape, side, face.rule->points[k], &out);
        double weight = aw_cell_kinematics(space, cell)->measure * face.rule->weights[k];
        bool radial = fabs(out.r) > fabs(out.z);
        /* A nearly-PML's unknown carries the wall's stretch already. */
        aw_stretch stretch = aw_stretch_at(
            absorber, space->model->pml.form == AW_NEARLY ? 0 : cell->layers, at.r, at.z);
        face.points[k] =
            (aw_face_point){{-weight * out.r, -weight * out.z},
                            aw_filter_stepped(stretch.radius, faces->scheme),
                            aw_filter_stepped(radial ? stretch.z : stretch.r, faces->scheme)};
        if (!coupled)
            set_dashpot(faces, aw_cell_medium(space->model, cell), radial, around,
                        weight * hypot(out.r, out.z) * stretch.radius.gain, &face.points[k]);
    }
    return face;
}

static aw_face make_bond(const aw_faces *faces, const aw_absorber *absorber, aw_bond bond,
                         bool around)
{
    aw_face face = make_face(faces, absorber, bond.cell, bond.side, true, false);
    aw_spring spring = aw_space_spring(faces->space, bond, around);
    face.coupled = false;
    face.bonded = true;
    for (int k = 0; k < faces->space->basis.n; k++) {
        for (int slot = 0; slot < AW_FACE_SLOTS; slot++)
            face.unknowns[k * AW_FACE_SLOTS + slot] =
                slot < 2 ? spring.unknowns[k][slot] : faces->space->skeleton;
        face.points[k].spring = bond.stiffness * fabs(face.points[k].normal.z);
    }
    return face;
}

aw_status aw_faces_create(aw_pool *pool, const aw_space *space, const aw_newmark *scheme,
                          const aw_absorber *absorber, aw_faces *out, aw_error *error)
{
    *out = (aw_faces){.space = space, .scheme = scheme};
    AW_LIST(int64_t) keys = {0};
    int each = AW_FACE_HISTORIES * space->basis.n;
    for (int e = 0; e < space->mesh->edge_count; e++) {
        aw_joint joint = space->mesh->joints[e];
        aw_bond bond;
        int k = aw_space_carrier(space, e, &bond);
        bool bonded = aw_bond_is_spring(bond);
        if (k < 0)
            continue;
        bool coupled = !bonded && joint.cell[1] >= 0;
        int faces = 1 + (!coupled &&
                         aw_cell_components(space, &space->mesh->cells[joint.cell[k]]) > AW_HOOP);
        for (int around = 0; around < faces; around++) {
            out->layout.total += each;
            if (space->slot[joint.cell[k]] < 0)
                continue;
            AW_APPEND(
                pool, out->list,
                bonded ? make_bond(out, absorber, bond, around)
                       : make_face(out, absorber, joint.cell[k], joint.side[k], coupled, around));
            for (int i = each; i > 0; i--)
                AW_APPEND(pool, keys, out->layout.total - i);
        }
    }
    out->layout.keys = keys.items;
    out->layout.count = (size_t)keys.count;
    AW_NEW(pool, out->history, keys.count);
    for (int f = 0; f < out->list.count; f++)
        out->list.items[f].history = out->history + f * each;
    return AW_OK;
}

void aw_face_matrix(const aw_faces *faces, const aw_face *face, double *matrix)
{
    int n = faces->space->basis.n, size = AW_FACE_SLOTS * n;
    memset(matrix, 0, (size_t)size * size * sizeof *matrix);
    for (int q = 0; q < n; q++) {
        const aw_face_point *p = &face->points[q];
        const double *shape = &face->rule->at_points.value[q * n];
        double wall = face->coupled ? -faces->scheme->to_a * p->radius.gain * p->along.gain : 0;
        double to_v = faces->scheme->to_v, spring = p->spring * p->radius.gain * p->along.gain;
        const double block[AW_FACE_SLOTS][AW_FACE_SLOTS] = {
            {to_v * p->damping[AW_RADIAL] + spring, -spring, wall * p->normal.r},
            {-spring, to_v * p->damping[AW_VERTICAL] + spring, wall * p->normal.z},
            {wall * p->normal.r, wall * p->normal.z, to_v * p->damping[AW_POTENTIAL]}};
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                matrix[i * size + j] += shape[i / AW_FACE_SLOTS] * shape[j / AW_FACE_SLOTS] *
                                        block[i % AW_FACE_SLOTS][j % AW_FACE_SLOTS];
    }
}

/* u, v and a of each kind at a face's point. */
static void sample(const aw_faces *faces, const aw_face *face, int q, const aw_state *state,
                   double out[AW_FACE_SLOTS][3])
{
    int n = faces->space->basis.n;
    memset(out, 0, AW_FACE_SLOTS * sizeof *out);
    for (int i = 0; i < AW_FACE_SLOTS * n; i++)
        for (int k = 0; k < 3; k++)
            out[i % AW_FACE_SLOTS][k] += face->rule->at_points.value[q * n + i / AW_FACE_SLOTS] *
                                         state->field[k][face->unknowns[i]];
}

void aw_faces_advance(const aw_faces *faces, const aw_state *state)
{
    for (int f = 0; f < faces->list.count; f++) {
        const aw_face *face = &faces->list.items[f];
        if (face->coupled || face->bonded)
            for (int q = 0; q < faces->space->basis.n; q++) {
                const aw_face_point *p = &face->points[q];
                double x[AW_FACE_SLOTS][3], *h = face->history + AW_FACE_HISTORIES * q;
                sample(faces, face, q, state, x);
                if (face->bonded) {
                    aw_recurrence_advance(
                        &p->along, aw_recurrence_advance(&p->radius, x[0][0] - x[1][0], &h[0]),
                        &h[1]);
                    continue;
                }
                double outflow = p->normal.r * x[AW_RADIAL][0] + p->normal.z * x[AW_VERTICAL][0];
                aw_recurrence_advance(
                    &p->along, aw_recurrence_advance(&p->radius, x[AW_POTENTIAL][2], &h[0]), &h[1]);
                aw_recurrence_advance(&p->along, aw_recurrence_advance(&p->radius, outflow, &h[2]),
                                      &h[3]);
            }
    }
}

void aw_faces_recall(const aw_faces *faces, const aw_state *state, double *right_side)
{
    const aw_newmark *scheme = faces->scheme;
    int n = faces->space->basis.n;
    for (int index = 0; index < faces->list.count * n; index++) {
        const aw_face *face = &faces->list.items[index / n];
        int q = index % n;
        const aw_face_point *p = &face->points[q];
        double x[AW_FACE_SLOTS][3], force[AW_FACE_SLOTS], predicted = 0;
        sample(faces, face, q, state, x);
        for (int kind = 0; kind < AW_FACE_SLOTS; kind++) {
            predicted = AW_PREDICT_U(scheme, x[kind][0], x[kind][1], x[kind][2]);
            force[kind] = p->damping[kind] *
                          (AW_PREDICT_V(scheme, x[kind][1], x[kind][2]) - scheme->to_v * predicted);
        }
        const double *h = face->history + AW_FACE_HISTORIES * q;
        if (face->bonded) {
            force[0] = p->spring * (p->along.gain * h[0] + h[1]);
            force[1] = -force[0];
        }
        if (face->coupled) {
            double pressure =
                p->along.gain * (p->radius.gain * -scheme->to_a * predicted + h[0]) + h[1];
            force[AW_RADIAL] = -pressure * p->normal.r;
            force[AW_VERTICAL] = -pressure * p->normal.z;
            force[AW_POTENTIAL] = -scheme->to_a * (p->along.gain * h[2] + h[3]);
        }
        for (int i = 0; i < AW_FACE_SLOTS * n; i++)
            right_side[face->unknowns[i]] -=
                face->rule->at_points.value[q * n + i / AW_FACE_SLOTS] * force[i % AW_FACE_SLOTS];
    }
}
