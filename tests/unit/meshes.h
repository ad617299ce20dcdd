/* Small meshes, made without Gmsh. */
#ifndef AW_TESTS_MESHES_H
#define AW_TESTS_MESHES_H

#include "mesh/mesh.h"
#include "models.h"

/* The image of n by n equal squares that fill the unit square. */
static inline aw_mesh mapped_mesh(aw_pool *pool, int n, aw_point (*map)(double x, double y))
{
    aw_mesh mesh = {.pool = pool,
                    .cells = aw_pool_allocate(pool, (size_t)n * n, sizeof(aw_cell)),
                    .cell_count = n * n,
                    .regular_count = n * n,
                    .vertex_count = (n + 1) * (n + 1),
                    .extent = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    for (int c = 0; c < n * n; c++) {
        int column = c % n, row = c / n;
        for (int k = 0; k < 4; k++)
            mesh.cells[c].vertex[k] = (row + k / 2) * (n + 1) + column + k % 2;
        for (int k = 0; k < 9; k++) {
            int i = 2 * column + k % 3, j = 2 * row + k / 3;
            aw_point p = mesh.cells[c].shape.node[k] = map(i / (2.0 * n), j / (2.0 * n));
            mesh.extent[0] =
                (aw_range){fmin(mesh.extent[0].low, p.r), fmax(mesh.extent[0].high, p.r)};
            mesh.extent[1] =
                (aw_range){fmin(mesh.extent[1].low, p.z), fmax(mesh.extent[1].high, p.z)};
        }
    }
    ASSERT_OK(aw_mesh_connect_sound(&mesh, &error));
    return mesh;
}

/* The square from r = 1 to 2 and z = -1 to 0, with curved lines inside it. */
static inline aw_point warped_square(double x, double y)
{
    double bulge = 0.07 * sin(M_PI * x) * sin(2 * M_PI * y);
    return (aw_point){1 + x + bulge, y - 1 + 0.8 * bulge};
}

/* Makes the side and the bottom of such a mesh absorb. */
static inline void open_edges(aw_mesh *mesh, int n)
{
    for (int k = 0; k < n; k++)
        mesh->cells[k].tags[0] = mesh->cells[k * n + n - 1].tags[1] = AW_TAG_ABSORBING;
}

#endif
