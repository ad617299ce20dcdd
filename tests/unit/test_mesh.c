#include "element/basis.h"
#include "mesh/extrude.h"
#include "mesh/locate.h"
#include "mesh/partition.h"
#include "mesh/split.h"
#include "meshes.h"

/* A quarter of the ring between the radii 1 and 2. */
static aw_point ring(double x, double y)
{
    return (aw_point){(1 + x) * cos(M_PI / 2 * (y - 1)), (1 + x) * sin(M_PI / 2 * (y - 1))};
}

static double area_of(const aw_mesh *mesh)
{
    aw_basis basis = aw_basis_make(2);
    double area = 0;
    for (int c = 0; c < mesh->cell_count; c++)
        for (int i = 0; i < basis.n; i++)
            for (int j = 0; j < basis.n; j++)
                area += basis.weights[i] * basis.weights[j] *
                        aw_shape_frame(&mesh->cells[c].shape, basis.points[i], basis.points[j])
                            .jacobian;
    return area;
}

/* Euler's formula for a conforming mesh of a disk. */
static void assert_conforming(const aw_mesh *mesh)
{
    assert_int_equal(mesh->vertex_count - mesh->edge_count + mesh->cell_count, 1);
}

TEST(a_point_in_a_curved_element_is_found_where_it_was_put)
{
    AW_SCRATCH(pool);
    const aw_model *model = ground(&pool, "");
    aw_mesh mesh = mapped_mesh(&pool, 3, ring);
    uint64_t seed = 2;
    for (int trial = 0; trial < 500; trial++) {
        aw_location put = {draw_below(&seed, 9), 1.98 * draw(&seed) - 0.99,
                           1.98 * draw(&seed) - 0.99},
                    found;
        aw_view point = {.at = aw_shape_frame(&mesh.cells[put.cell].shape, put.xi, put.eta).at,
                         .material = -1};
        ASSERT_OK(aw_mesh_locate(model, &mesh, &point, 1, &found, &error));
        assert_int_equal(found.cell, put.cell);
        ASSERT_NEAR(hypot(found.xi - put.xi, found.eta - put.eta), 0, 1e-12);
    }
}

TEST(a_point_on_a_curved_wall_is_inside_and_one_in_the_hole_is_not)
{
    AW_SCRATCH(pool);
    const aw_model *model = ground(&pool, "");
    aw_mesh mesh = mapped_mesh(&pool, 3, ring);
    for (int k = 1; k < 40; k++) {
        const aw_view points[] = {{.at = ring(k % 2, k / 40.0), .material = -1},
                                  {.at = ring(-0.2, k / 40.0), .material = -1}};
        aw_location found[2];
        ASSERT_OK(aw_mesh_locate(model, &mesh, points, 2, found, &error));
        assert_true(found[0].cell >= 0 && found[1].cell < 0);
    }
}

TEST(curved_elements_give_a_rings_area_to_fourth_order)
{
    AW_SCRATCH(pool);
    aw_mesh coarse = mapped_mesh(&pool, 4, ring), fine = mapped_mesh(&pool, 8, ring);
    ASSERT_NEAR((area_of(&coarse) - 0.75 * M_PI) / (area_of(&fine) - 0.75 * M_PI), 16, 0.2);
}

TEST(cutting_cells_keeps_the_shape_and_the_mesh_conforming)
{
    AW_SCRATCH(pool);
    aw_mesh mesh = mapped_mesh(&pool, 2, ring);
    double area = area_of(&mesh);
    ASSERT_OK(aw_mesh_refine(ground(&pool, ""), &mesh, 3, 100, &error));
    assert_int_equal(mesh.cell_count, 36);
    assert_conforming(&mesh);
    ASSERT_NEAR(area_of(&mesh), area, 1e-13);
}

TEST(a_pml_fills_its_strips_and_their_corner)
{
    AW_SCRATCH(pool);
    aw_mesh mesh = mapped_mesh(&pool, 4, warped_square);
    open_edges(&mesh, 4);
    const aw_margin margin = {
        {[AW_SIDE] = 2, [AW_BOTTOM] = 3}, {[AW_SIDE] = 0.5, [AW_BOTTOM] = 0.25}, true};
    ASSERT_OK(aw_mesh_extrude(&mesh, &margin, &error));
    assert_conforming(&mesh);
    ASSERT_NEAR(area_of(&mesh), 1.5 * 1.25, 1e-13);
    for (int c = 0; c < mesh.cell_count; c++) {
        aw_point centre = mesh.cells[c].shape.node[4];
        assert_int_equal(mesh.cells[c].layers, (centre.r > 2) << AW_SIDE | (centre.z < -1)
                                                                               << AW_BOTTOM);
    }
}

TEST(every_process_gets_its_even_part_of_the_cells)
{
    AW_SCRATCH(pool);
    aw_mesh mesh = mapped_mesh(&pool, 10, ring);
    for (int parts = 1; parts <= 7; parts++) {
        int owner[100], counts[7] = {0};
        ASSERT_OK(aw_mesh_partition(&mesh, parts, owner, &error));
        for (int c = 0; c < 100; c++)
            counts[owner[c]]++;
        for (int k = 0; k < parts; k++)
            ASSERT_NEAR(counts[k], 100.0 / parts, 1.5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_in_a_curved_element_is_found_where_it_was_put),
        cmocka_unit_test(a_point_on_a_curved_wall_is_inside_and_one_in_the_hole_is_not),
        cmocka_unit_test(curved_elements_give_a_rings_area_to_fourth_order),
        cmocka_unit_test(cutting_cells_keeps_the_shape_and_the_mesh_conforming),
        cmocka_unit_test(a_pml_fills_its_strips_and_their_corner),
        cmocka_unit_test(every_process_gets_its_even_part_of_the_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
