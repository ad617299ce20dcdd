#include "mesh/extrude.h"
#include "meshes.h"
#include "methods/implicit/elements.h"
#include "methods/implicit/interior.h"
#include "physics/kernel.h"
#include "solve/probe.h"

static const aw_comm alone = {.size = 1};

typedef struct {
    aw_space *space;
    aw_newmark scheme;
    aw_law laws[2];
    aw_elements *elements;
} system_of_elements;

/* A step of 1e8 leaves the stiffness alone in the effective matrix. */
static const system_of_elements *assembled(aw_pool *pool, aw_model *model, const aw_mesh *mesh,
                                           int order, double step)
{
    system_of_elements *s = aw_pool_allocate(pool, 1, sizeof *s);
    model->mesh.order = order;
    model->time.step = step;
    s->scheme = aw_newmark_of(model);
    ASSERT_OK(aw_space_create(pool, model, mesh, &alone, &s->space, &error));
    for (int m = 0; m < 2; m++)
        ASSERT_OK(aw_law_create(pool, &model->materials.items[m].medium, &s->scheme, &s->laws[m],
                                &error));
    const aw_absorber absorber = aw_absorber_of(model, mesh->extent);
    s->elements = aw_pool_allocate(pool, (size_t)s->space->batch_count, sizeof *s->elements);
    for (int b = 0; b < s->space->batch_count; b++) {
        const aw_batch *batch = &s->space->batches[b];
        aw_lanes *history = aw_pool_allocate(
            pool, 1 + (size_t)aw_elements_history_lanes(s->space, aw_batch_cell(s->space, batch)),
            sizeof *history);
        ASSERT_OK(aw_elements_create(pool, s->space, batch, &s->laws[batch->material], &absorber,
                                     history, &s->elements[b], &error));
    }
    return s;
}

static double *vector_of(aw_pool *pool, const aw_space *space)
{
    return aw_pool_allocate(pool, (size_t)space->size, sizeof(double));
}

static double *times_matrix(aw_pool *pool, const system_of_elements *s, const double *x)
{
    const aw_space *space = s->space;
    double *y = vector_of(pool, space);
    for (int b = 0; b < space->batch_count; b++) {
        const aw_batch *batch = &space->batches[b];
        aw_lanes in[AW_ELEMENT_UNKNOWNS], out[AW_ELEMENT_UNKNOWNS];
        aw_batch_gather(batch, x, in);
        aw_elements_apply(&s->elements[b], in, out);
        for (int lane = 0; lane < batch->count; lane++)
            for (int k = 0; k < batch->size; k++)
                y[aw_space_unknown(space, batch->cell[lane], k % space->points,
                                   aw_medium_kind(batch->medium, k / space->points))] +=
                    out[k][lane];
    }
    return y;
}

static double dot(const aw_space *space, const double *x, const double *y)
{
    double sum = 0;
    for (int i = 0; i < space->size; i++)
        sum += x[i] * y[i];
    return sum;
}

static double *at_nodes(aw_pool *pool, const aw_space *space, aw_point (*field)(aw_point))
{
    double *x = vector_of(pool, space);
    const double *nodes = space->basis.nodes;
    for (int c = 0; c < space->mesh->cell_count; c++)
        for (int k = 0; k < space->points; k++) {
            aw_point u = field(aw_shape_frame(&space->mesh->cells[c].shape,
                                              nodes[k % space->basis.n], nodes[k / space->basis.n])
                                   .at);
            x[aw_space_unknown(space, c, k, AW_RADIAL)] = u.r;
            x[aw_space_unknown(space, c, k, AW_VERTICAL)] = u.z;
        }
    return x;
}

static aw_point uniform_strain(aw_point at)
{
    return (aw_point){0.3 * at.r, 0.1 - 0.2 * at.z};
}

/* It is zero on the edges of the warped square. */
static aw_point bubble(aw_point at)
{
    double bump = sin(M_PI * at.r) * sin(M_PI * at.z);
    return (aw_point){bump * exp(at.z), bump * at.r};
}

TEST(a_uniform_strain_is_in_balance_on_a_curved_patch_and_has_its_stress_and_energy)
{
    for (int revolved = 0; revolved < 2; revolved++)
        for (int order = 3; order <= AW_MAX_ORDER; order++) {
            AW_SCRATCH(pool);
            aw_mesh mesh = mapped_mesh(&pool, 3, warped_square);
            const system_of_elements *s = assembled(
                &pool, ground(&pool, revolved ? "" : "geometry: plane-strain"), &mesh, order, 1e8);
            double *u = at_nodes(&pool, s->space, uniform_strain),
                   *force = times_matrix(&pool, s, u);
            ASSERT_NEAR(dot(s->space, at_nodes(&pool, s->space, bubble), force), 0, 1e-11);
            double change = 0.1 + 0.3 * revolved, squares = 0.13 + 0.09 * revolved;
            ASSERT_NEAR(dot(s->space, u, force),
                        (2 * change * change + 2 * squares) * (revolved ? 3 * M_PI : 1), 1e-11);
            aw_probe probe;
            double values[AW_SOLVED_QUANTITIES];
            ASSERT_OK(
                aw_probe_create(&pool, s->space, (aw_location){4, 0.3, -0.6}, &probe, &error));
            aw_probe_read(&probe, s->space, &(aw_state){.field = {u, u, u}}, values);
            ASSERT_NEAR(values[AW_SZZ], 2 * change - 0.4, 1e-11);
            ASSERT_NEAR(values[AW_SRZ], 0, 1e-11);
        }
}

static double asymmetry(const char *keys)
{
    AW_SCRATCH(pool);
    aw_model *model = ground(&pool, keys);
    aw_mesh mesh = mapped_mesh(&pool, 4, warped_square);
    open_edges(&mesh, 4);
    mesh.cells[0].material = mesh.cells[4].material = 1;
    model->pml.edge[AW_SIDE] = model->pml.edge[AW_BOTTOM] =
        (aw_pml_profile){2, 0.5, 1e-3, 2, 2, 3, 2, 1, 1, 0.1};
    const aw_margin margin = {
        {[AW_SIDE] = 2, [AW_BOTTOM] = 2}, {[AW_SIDE] = 0.5, [AW_BOTTOM] = 0.5}, true};
    ASSERT_OK(aw_mesh_extrude(&mesh, &margin, &error));
    const system_of_elements *s = assembled(&pool, model, &mesh, 4, 0.1);
    double *x = vector_of(&pool, s->space), *y = vector_of(&pool, s->space);
    uint64_t seed = 7;
    for (int i = 0; i < s->space->size; i++) {
        x[i] = s->space->layout.keys[i] < 0 ? 0 : draw(&seed) - 0.5;
        y[i] = s->space->layout.keys[i] < 0 ? 0 : draw(&seed) - 0.5;
    }
    return fabs(dot(s->space, x, times_matrix(&pool, s, y)) /
                    dot(s->space, y, times_matrix(&pool, s, x)) -
                1);
}

TEST(the_matrix_of_solids_and_fluids_is_symmetric_unless_the_pml_is_the_nearly_one)
{
    ASSERT_NEAR(asymmetry(""), 0, 1e-12);
    ASSERT_NEAR(asymmetry("geometry: plane-strain"), 0, 1e-12);
    assert_true(asymmetry("pml: {form: nearly}") > 1e-4);
}

/* The largest error of a smooth field's strain along z. */
static double strain_error(int order, int cells)
{
    AW_SCRATCH(pool);
    aw_mesh mesh = mapped_mesh(&pool, cells, warped_square);
    const aw_space *space = assembled(&pool, ground(&pool, ""), &mesh, order, 1)->space;
    double *u = at_nodes(&pool, space, bubble), worst = 0, values[AW_SOLVED_QUANTITIES];
    for (int c = 0; c < mesh.cell_count; c++) {
        aw_probe probe;
        aw_point at = aw_shape_frame(&mesh.cells[c].shape, 0.9, -0.95).at;
        ASSERT_OK(aw_probe_create(&pool, space, (aw_location){c, 0.9, -0.95}, &probe, &error));
        aw_probe_read(&probe, space, &(aw_state){.field = {u, u, u}}, values);
        worst =
            fmax(worst, fabs(values[AW_EZZ] - M_PI * at.r * sin(M_PI * at.r) * cos(M_PI * at.z)));
    }
    return worst;
}

TEST(strains_converge_at_the_rate_of_the_order)
{
    for (int order = 2; order <= 6; order++)
        ASSERT_NEAR(log2(strain_error(order, 16) / strain_error(order, 32)), order, 0.35);
}

TEST(eliminating_the_interior_solves_the_whole_system)
{
    enum { SIZE = 9, INNER = SIZE - 1 };
    AW_SCRATCH(pool);
    uint64_t seed = 4;
    for (int symmetric = 0; symmetric < 2; symmetric++) {
        aw_lanes matrix[SIZE * SIZE], vector[SIZE] = {{0}}, one = {1, 1, 1, 1};
        for (int j = 0; j < SIZE; j++)
            for (int i = 0; i < SIZE; i++) {
                matrix[j * SIZE + i] = symmetric && i < j ? matrix[i * SIZE + j]
                                                          : one * (draw(&seed) + (i == j) * SIZE);
                vector[i] += matrix[j * SIZE + i] * (double)j;
            }
        aw_interior factor;
        ASSERT_OK(aw_interior_factor(&pool, matrix, SIZE, INNER, symmetric, &factor, &error));
        aw_interior_reduce(&factor, vector);
        vector[INNER] /= matrix[SIZE * SIZE - 1];
        aw_interior_recover(&factor, vector);
        for (int j = 0; j < SIZE; j++)
            ASSERT_NEAR(vector[j][2], j, 1e-12);
    }
}

/* A checkpoint holds this many values for each point. */
TEST(the_kernels_take_the_histories_of_the_checkpoints_format)
{
    const int expected[2][3] = {{2, 24, 9}, {1, 11, 4}};
    for (int fluid = 0; fluid < 2; fluid++)
        for (int form = 0; form < 3; form++) {
            aw_medium medium = {.fluid = fluid, .terms.count = 3};
            assert_int_equal(aw_kernel_histories(&medium, false, form),
                             expected[fluid][form] + (fluid ? 3 : 12));
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_uniform_strain_is_in_balance_on_a_curved_patch_and_has_its_stress_and_energy),
        cmocka_unit_test(
            the_matrix_of_solids_and_fluids_is_symmetric_unless_the_pml_is_the_nearly_one),
        cmocka_unit_test(strains_converge_at_the_rate_of_the_order),
        cmocka_unit_test(eliminating_the_interior_solves_the_whole_system),
        cmocka_unit_test(the_kernels_take_the_histories_of_the_checkpoints_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
