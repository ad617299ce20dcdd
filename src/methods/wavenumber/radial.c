#include "methods/wavenumber/radial.h"

#include "element/basis.h"
#include "physics/reading.h"

#include <string.h>

/* The inner node's function, the integrals of Legendre's polynomials, and the outer node's. */
static void polynomials(const aw_radial_element *e, double r, aw_jet *out)
{
    double half = (e->span.high - e->span.low) / 2, x = (r - e->span.low) / half - 1;
    double below = 1, own = x;
    out[0] = (aw_jet){(1 - x) / 2, -0.5 / half};
    out[e->order] = (aw_jet){(1 + x) / 2, 0.5 / half};
    for (int n = 1; n < e->order; n++) {
        double above = ((2 * n + 1) * x * own - n * below) / (n + 1);
        out[n] = (aw_jet){(above - below) / (2 * n + 1), own / half};
        below = own;
        own = above;
    }
}

static aw_radial_shape fluid_shape(const aw_medium *medium, int order, aw_jet f, double r)
{
    return (aw_radial_shape){{[AW_RADIAL] = {-f.dr / medium->density},
                              [AW_VERTICAL] = {0, f.value / medium->density},
                              [AW_HOOP] = {-order * aw_jet_over_r(f, r) / medium->density},
                              [AW_FIELD_TENSOR + AW_ZZ] = {f.value}}};
}

/* `components` has a bit for each that the unknown moves. */
static aw_radial_shape solid_shape(unsigned components, int order, aw_jet f, double r)
{
    aw_radial_shape out = {{{0}}};
    for (int power = 0; power < 2; power++) {
        aw_jet u[AW_COMPONENTS] = {{0}};
        double over_r[AW_COMPONENTS] = {0}, strain[AW_TENSOR];
        for (int c = 0; c < AW_COMPONENTS; c++)
            if (components >> c & 1) {
                u[c] = power ? (aw_jet){.dz = c == AW_VERTICAL ? f.value : -f.value} : f;
                over_r[c] = aw_jet_over_r(u[c], r);
                out.field[c][power] = u[c].value;
            }
        AW_STRAIN_OF(true, order, u, over_r, strain);
        for (int i = 0; i < AW_TENSOR; i++)
            out.field[AW_FIELD_TENSOR + i][power] = strain[i];
    }
    return out;
}

int aw_radial_shapes(const aw_model *model, const aw_rings *rings, const aw_kinematics *kinematics,
                     int element, double r, aw_radial_shape out[AW_MOST_SHAPES])
{
    const aw_radial_element *e = &rings->elements.items[element];
    const aw_medium *medium = &model->materials.items[e->material].medium;
    int count = 0, n = kinematics->order,
        functions = e->order + !(rings->held && element + 1 == rings->elements.count);
    aw_jet f[AW_MOST_RADIAL_ORDER + 1];
    f[0] = (aw_jet){1};
    if (e->order)
        polynomials(e, r, f);
    for (int j = 0; j < functions; j++)
        for (int c = 0; c < aw_medium_components(medium, kinematics->circumferential); c++) {
            bool on_axis = !element && !j;
            if (on_axis && (medium->fluid ? n > 0 : kinematics->fixed_on_axis >> c & 1))
                continue;
            unsigned moved = 1U << c | (unsigned)(on_axis && n == 1) << AW_HOOP;
            out[count++] =
                medium->fluid ? fluid_shape(medium, n, f[j], r) : solid_shape(moved, n, f[j], r);
        }
    return count;
}

/* A shape's stress, as the P and as the shear moduli give it; and its inertia. In a fluid the first
 * is its flux, and the last its compression. */
static void parts_of(const aw_medium *medium, const aw_radial_shape *shape, int power,
                     double out[AW_PARTS][AW_FIELD])
{
    double strain[AW_TENSOR], none[AW_TENSOR] = {0};
    memset(out, 0, AW_PARTS * sizeof *out);
    for (int i = 0; i < AW_TENSOR; i++)
        strain[i] = shape->field[AW_FIELD_TENSOR + i][power];
    for (int c = 0; c < AW_COMPONENTS; c++)
        out[medium->fluid ? 0 : 2][c] = medium->density * shape->field[c][power];
    if (medium->fluid) {
        out[2][AW_FIELD_TENSOR + AW_ZZ] = strain[AW_ZZ] / medium->c11;
        return;
    }
    AW_HOOKE(true, medium, strain, none, out[0] + AW_FIELD_TENSOR);
    AW_HOOKE(true, medium, none, strain, out[1] + AW_FIELD_TENSOR);
}

static void integrate(const aw_model *model, const aw_rings *rings, const aw_radial_system *system,
                      int element)
{
    enum { SPARE_POINTS = 3 }; /* for the terms in 1/r */
    const aw_radial_element *e = &rings->elements.items[element];
    const aw_medium *medium = &model->materials.items[e->material].medium;
    const aw_radial_block *block = &system->blocks[element];
    double half = (e->span.high - e->span.low) / 2, parts[AW_PARTS][AW_FIELD];
    for (int q = 0; q < e->order + SPARE_POINTS; q++) {
        double weight = 0,
               r = e->span.low + half * (1 + aw_gauss_point(e->order + SPARE_POINTS, q, &weight));
        aw_radial_shape shapes[AW_MOST_SHAPES];
        aw_radial_shapes(model, rings, &system->kinematics, element, r, shapes);
        weight *= system->kinematics.measure * r * half;
        for (int i = 0; i < 2 * block->size; i++) {
            int row = i / 2, power = i % 2;
            parts_of(medium, &shapes[row], power, parts);
            for (int k = 0; k < AW_PARTS * AW_FIELD; k++) {
                double own = weight * parts[k / AW_FIELD][k % AW_FIELD];
                for (int j = 0; j < 2 * (row + 1) * (own != 0); j++)
                    block->entries[row * (row + 1) / 2 + j / 2][power + j % 2][k / AW_FIELD] +=
                        own * shapes[j / 2].field[k % AW_FIELD][j % 2];
            }
        }
    }
}

/* Two elements of one kind share a node. Across a wall, χ and u_r are coupled. */
static void place_block(const aw_model *model, const aw_rings *rings, aw_radial_system *system,
                        int element)
{
    const aw_radial_element *e = &rings->elements.items[element];
    aw_radial_block *block = &system->blocks[element];
    aw_radial_shape shapes[AW_MOST_SHAPES];
    *block = (aw_radial_block){
        system->unknowns,
        aw_radial_shapes(model, rings, &system->kinematics, element, e->span.high, shapes),
        .wall = -1};
    if (element) {
        const aw_medium *inner = &model->materials.items[e[-1].material].medium;
        int node =
            system->unknowns - aw_medium_components(inner, system->kinematics.circumferential);
        if (inner->fluid == model->materials.items[e->material].medium.fluid) {
            block->first = node;
        } else {
            block->wall = node;
            block->coupling = (inner->fluid ? -1 : 1) * system->kinematics.measure * e->span.low;
        }
    }
    system->unknowns = block->first + block->size;
}

aw_status aw_radial_assemble(aw_pool *pool, const aw_model *model, const aw_rings *rings,
                             aw_radial_system *system, aw_error *error)
{
    int count = rings->elements.count;
    AW_NEW(pool, system->blocks, count);
    for (int e = 0; e < count; e++) {
        aw_radial_block *block = &system->blocks[e];
        place_block(model, rings, system, e);
        AW_NEW(pool, block->entries, block->size * (block->size + 1) / 2);
        if (rings->elements.items[e].order)
            integrate(model, rings, system, e);
    }
    AW_NEW(pool, system->starts, system->unknowns);
    AW_NEW(pool, system->rows, system->unknowns + 1);
    for (int e = count - 1; e >= 0; e--) {
        const aw_radial_block *block = &system->blocks[e];
        for (int i = 0; i < block->size; i++)
            system->starts[block->first + i] = !i && block->wall >= 0 ? block->wall : block->first;
    }
    int entries = 0;
    for (int i = 0; i < system->unknowns; i++) {
        system->rows[i] = entries - system->starts[i];
        entries += i + 1 - system->starts[i];
    }
    system->rows[system->unknowns] = entries;
    return AW_OK;
}

static void tune_block(const aw_radial_system *system, const aw_radial_block *block,
                       const double complex factors[AW_PARTS], double complex (*out)[AW_POWERS])
{
    const double(*entry)[AW_PARTS] = block->entries[0];
    for (int i = 0; i < block->size; i++)
        for (int j = 0; j <= i; j++)
            for (int power = 0; power < AW_POWERS; power++, entry++)
                out[system->rows[block->first + i] + block->first + j][power] +=
                    factors[0] * (*entry)[0] + factors[1] * (*entry)[1] + factors[2] * (*entry)[2];
}

void aw_rings_tune(const aw_ground *ground, double complex s, const aw_factors *factors, void *work)
{
    const aw_rings *rings = ground->own;
    const aw_material *materials = ground->model->materials.items;
    int outside = rings->zones[rings->zone_count - 1].material;
    memset(work, 0, rings->tuned_bytes);
    *(aw_tuned_rings *)work =
        (aw_tuned_rings){aw_moduli_at(&materials[outside].medium, 0, factors[outside]), s * s,
                         materials[outside].medium.fluid, !aw_given(materials[outside].c11)};
    for (int k = 0; k < rings->systems.count; k++) {
        const aw_radial_system *system = &rings->systems.items[k];
        double complex(*out)[AW_POWERS] = (void *)((char *)work + system->tuned);
        for (int e = 0; e < rings->elements.count; e++) {
            const aw_radial_block *block = &system->blocks[e];
            int material = rings->elements.items[e].material;
            const aw_factors f = factors[material];
            const double complex solid[] = {f.p, f.shear, s * s},
                                 fluid[] = {-s * s, 0, -s * s * s * s * aw_reciprocal(f.p)};
            tune_block(system, block, materials[material].medium.fluid ? fluid : solid, out);
            if (block->wall >= 0)
                out[system->rows[block->first] + block->wall][0] = block->coupling * s * s;
        }
    }
}
