/* The forces of elements in the r-z plane, in every form of PML. */
#ifndef AW_METHODS_EXPLICIT_KERNELS_PLANE_H
#define AW_METHODS_EXPLICIT_KERNELS_PLANE_H

#include "methods/explicit/kernels/vectors.h"
#include "methods/explicit/plane_layout.h"

typedef struct {
    vec dr, dz;
} slopes;

/* Turns a point's gradient and values over r into what multiplies a test function's. With a
 * `blend`, `m` is the two ends of a graded solid. */
AW_INLINE void plane_point(const moduli *m, const vec *blend, int components, bool lossy,
                           real order, slopes *g, vec *over_r, vec **history, vec *stress)
{
    static const int radial[] = {AW_RR, AW_RZ, AW_RT}, vertical[] = {AW_RZ, AW_ZZ, AW_TZ};
    if (components == 1) {
        *g = (slopes){m->inverse_density * g->dr, m->inverse_density * g->dz};
        *over_r *= order * order * m->inverse_density;
        return;
    }
    bool circumferential = components == AW_COMPONENTS;
    vec strain[AW_TENSOR], felt[AW_TENSOR], sheared[AW_TENSOR];
    AW_STRAIN_OF(circumferential, order, g, over_r, strain);
    remember_strain(m, aw_tensor_size(circumferential), lossy, strain, history, felt, sheared);
    AW_HOOKE(circumferential, m, felt, sheared, stress);
    if (blend) {
        vec lower[AW_TENSOR];
        AW_HOOKE(circumferential, m + 1, felt, sheared, lower);
        for (int i = 0; i < aw_tensor_size(circumferential); i++)
            stress[i] += *blend * (lower[i] - stress[i]);
    }
    over_r[AW_VERTICAL] = (vec){0};
    AW_HOOP_TERMS_OF(circumferential, order, stress, over_r);
    for (int c = 0; c < components; c++)
        g[c] = (slopes){stress[radial[c]], stress[vertical[c]]};
}

/* Takes the values, and the derivatives by ξ and η. Leaves in place of those, and in `force`, what
 * multiplies a test function's. On the axis, a value over r is its slope. */
AW_INLINE void plane_points_of(worker *w, bool graded, int components, bool lossy, bool aligned,
                               const vec *values, vec *restrict xi, vec *restrict eta, vec *force)
{
    int n = w->engine->n, points = w->engine->points, on_axis = w->pack->kind.on_axis;
    const vec *volumes = w->pack->constants, *shape = volumes + points;
    const aw_law *law = w->pack->law;
    const aw_medium *ends = graded ? law->medium->ends : law->medium;
    const moduli m[] = {moduli_of(law, ends), moduli_of(law, ends + graded)};
    real order = (real)w->pack->kind.order;
    vec *history = w->history, *carried = w->carried;
    for (int j = 0, q = 0; j < n; j++)
        for (int i = 0; i < n; i++, q++) {
            const vec *column = shape + i * AW_ALIGNED_SIZE, *row = shape + j * AW_ALIGNED_SIZE,
                      *any = shape + q * AW_ANY_SIZE;
            vec xi_r = aligned ? column[AW_XI_R] : any[AW_ANY_XI_R],
                eta_z = aligned ? row[AW_ETA_Z] : any[AW_ANY_ETA_Z];
            vec hoop = aligned ? column[AW_COLUMN_HOOP] : any[AW_ANY_HOOP];
            vec volume = aligned ? column[AW_COLUMN] * row[AW_ROW] : volumes[q];
            vec over_r[AW_COMPONENTS], stress[AW_TENSOR];
            slopes g[AW_COMPONENTS];
            bool axis = __builtin_expect(on_axis && i == 0, 0);
            UNROLLED
            for (int c = 0; c < components; c++) {
                vec a = xi[c * points + q], b = eta[c * points + q];
                g[c] = aligned ? (slopes){xi_r * a, eta_z * b}
                               : (slopes){xi_r * a + any[AW_ANY_ETA_R] * b,
                                          any[AW_ANY_XI_Z] * a + eta_z * b};
                over_r[c] = axis ? g[c].dr : hoop * values[c * points + q];
            }
            plane_point(m, graded ? blend_of(w->engine, w->pack) + q : NULL, components, lossy,
                        order, g, over_r, &history, stress);
            if (lossy)
                for (int k = 0; carried && k < aw_tensor_size(components == AW_COMPONENTS); k++)
                    carried[k * points + q] = stress[k];
            UNROLLED
            for (int c = 0; c < components; c++) {
                vec dr = axis ? g[c].dr + over_r[c] : g[c].dr;
                force[c * points + q] = volume * hoop * over_r[c];
                xi[c * points + q] = aligned ? volume * xi_r * dr
                                             : volume * (xi_r * dr + any[AW_ANY_XI_Z] * g[c].dz);
                eta[c * points + q] = aligned ? volume * eta_z * g[c].dz
                                              : volume * (any[AW_ANY_ETA_R] * dr + eta_z * g[c].dz);
            }
        }
    w->history = history;
}

AW_INLINE void plane_points_in(worker *w, bool aligned, const vec *values, vec *xi, vec *eta,
                               vec *force)
{
    int components = w->pack->kind.components;
    bool lossy = w->pack->law->medium->terms.count > 0;
    if (components == 1)
        plane_points_of(w, false, 1, false, aligned, values, xi, eta, force);
    else if (components == AW_PLANAR && lossy)
        plane_points_of(w, false, AW_PLANAR, true, aligned, values, xi, eta, force);
    else if (components == AW_PLANAR)
        plane_points_of(w, false, AW_PLANAR, false, aligned, values, xi, eta, force);
    else if (lossy)
        plane_points_of(w, false, AW_COMPONENTS, true, aligned, values, xi, eta, force);
    else
        plane_points_of(w, false, AW_COMPONENTS, false, aligned, values, xi, eta, force);
}

static void plane_points(worker *w, const vec *values, vec *xi, vec *eta, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    const aw_medium *medium = w->pack->law->medium;
    if (medium->ends && kind->components == AW_PLANAR)
        plane_points_of(w, true, AW_PLANAR, medium->terms.count > 0, kind->aligned, values, xi, eta,
                        force);
    else if (medium->ends)
        plane_points_of(w, true, AW_COMPONENTS, medium->terms.count > 0, kind->aligned, values, xi,
                        eta, force);
    else if (kind->aligned)
        plane_points_in(w, true, values, xi, eta, force);
    else
        plane_points_in(w, false, values, xi, eta, force);
}

/* Outside the PML every filter is the identity. */
static void plane_stretched(worker *w, vec *u, vec *room, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    int all = kind->components, hoop_terms = aw_plane_hoop_terms(kind);
    vec *xi = room, *eta = xi + all * w->engine->points;
    if (kind->stretched)
        for (int k = AW_ALONG_R; k <= AW_WIDENING; k++)
            unstretch(w, k, k == AW_ALONG_Z, all, u, u);
    differentiate(w->engine, kind, 0, u, xi);
    differentiate(w->engine, kind, 1, u, eta);
    if (kind->stretched) {
        unstretch(w, AW_ALONG_R, 0, all, xi, xi);
        unstretch(w, AW_ALONG_Z, 1, all, eta, eta);
        unstretch(w, AW_WIDENING, 0, hoop_terms, u, u);
    }
    plane_points(w, u, xi, eta, force);
    if (kind->stretched) {
        stretch(w, AW_WIDENING, 0, 2 * all, xi, xi);
        stretch(w, AW_ALONG_Z, 1, all, xi, xi);
        stretch(w, AW_ALONG_R, 0, all, eta, eta);
        stretch(w, AW_ALONG_R, 0, hoop_terms, force, force);
        stretch(w, AW_ALONG_Z, 1, hoop_terms, force, force);
    }
    integrate(w->engine, kind, 0, xi, force);
    integrate(w->engine, kind, 1, eta, force);
}

/* Adds the radial flux over r, or takes it away. */
static void add_spreading(const worker *w, real sign, const vec *xi, vec *force)
{
    int n = w->engine->n;
    const vec *column = (const vec *)w->pack->constants + w->engine->points;
    for (int i = 0; i < n; i++, column += AW_ALIGNED_SIZE) {
        vec factor = sign * column[AW_COLUMN_HOOP] / column[AW_XI_R];
        for (int q = i; q < w->pack->kind.components * w->engine->points; q += n)
            force[q] += factor * xi[q];
    }
}

/* The weak form of physics/nearly.h. */
static void plane_nearly(worker *w, vec *u, vec *room, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    int all = kind->components;
    bool widens = kind->stretched >> AW_WIDENING & 1;
    vec *xi = room, *eta = xi + all * w->engine->points;
    differentiate(w->engine, kind, 0, unstretch(w, AW_ALONG_R, 0, all, u, force), xi);
    differentiate(w->engine, kind, 1, unstretch(w, AW_ALONG_Z, 1, all, u, force), eta);
    unstretch(w, AW_WIDENING, 0, aw_plane_hoop_terms(kind), u, u);
    plane_points(w, u, xi, eta, force);
    if (widens)
        add_spreading(w, -1, xi, force);
    unstretch(w, AW_WIDENING, 0, all, force, force);
    unstretch(w, AW_ALONG_R, 0, all, xi, xi);
    unstretch(w, AW_ALONG_Z, 1, all, eta, eta);
    if (widens)
        add_spreading(w, 1, xi, force);
    integrate(w->engine, kind, 0, xi, force);
    integrate(w->engine, kind, 1, eta, force);
}

/* Adds to `sum` the divergence along `direction` of a flux from the gradient along `from`, and the
 * part that the slope of that gradient's damping makes of it. The flux is used up. */
static void split_part(worker *w, int direction, int from, vec *flux, vec *sum)
{
    int points = w->engine->points, all = w->pack->kind.components;
    const vec *slope =
        w->filters + AW_SPLIT_FILTERS * tap_places(w) * AW_FILTER_SIZE + 2 * direction + from;
    integrate(w->engine, &w->pack->kind, direction, flux, sum);
    for (int c = 0; c < all; c++)
        for (int q = 0; q < points; q++)
            flux[c * points + q] *= slope[q * AW_SPLIT_SLOPES];
    stretch(w, AW_LAG_R + from, from, all, flux, flux);
    for (int q = 0; q < all * points; q++)
        sum[q] += flux[q];
}

/* Ping's layer: see docs/method.md. Each part of the displacement is its force through its filters,
 * over the same mass, so the parts are added as forces. */
static void plane_split(worker *w, vec *u, vec *room, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    int all = kind->components, count = all * w->engine->points;
    vec *flux[2] = {room, room + count}, *mixed = room + 2 * count, *own = room + 3 * count;
    for (int q = 0; q < count; q++)
        force[q] = mixed[q] = (vec){0};
    for (int from = 0; from < 2; from++) {
        for (int q = 0; q < count; q++)
            flux[!from][q] = (vec){0};
        differentiate(w->engine, kind, from, u, flux[from]);
        plane_points(w, u, flux[0], flux[1], own);
        split_part(w, from, from, flux[from], own);
        split_part(w, !from, from, flux[!from], mixed);
        unstretch(w, from, from, all, own, own);
        unstretch(w, from, from, all, own, own);
        for (int q = 0; q < count; q++)
            force[q] += own[q];
    }
    unstretch(w, AW_ALONG_R, 0, all, mixed, mixed);
    unstretch(w, AW_ALONG_Z, 1, all, mixed, mixed);
    for (int q = 0; q < count; q++)
        force[q] += mixed[q];
}

/* force = Ku. In a PML, u is used up. */
static void plane_forces(worker *w, vec *u, vec *room, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    w->filters = (const vec *)w->pack->constants + w->engine->points +
                 aw_plane_shape_size(kind, w->engine->n);
    if (kind->stretched && kind->form == AW_NEARLY)
        plane_nearly(w, u, room, force);
    else if (kind->stretched && kind->form == AW_SPLIT)
        plane_split(w, u, room, force);
    else
        plane_stretched(w, u, room, force);
}

#endif
