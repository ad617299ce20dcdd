#include "output/vtk_volume.h"

#include "output/vtk_file.h"

#include <stdint.h>
#include <string.h>

aw_phrase aw_vtk_volume_field(int field)
{
    static const char *const names[AW_VOLUME_FIELDS] = {"displacement", "velocity", "pressure"};
    return aw_vtk_attributes("Float32", names[field], field < 2 ? 3 : 1);
}

static void write_points(FILE *file, const aw_brick *brick, const aw_picture *picture,
                         const double *frame, double *room)
{
    const aw_numbers *lines = picture->lines;
    size_t count = 0;
    AW_FOR_BOX (node, picture->nodes) {
        double x = lines[0].items[node[0]], y = lines[1].items[node[1]];
        memcpy(room + 1 + 3 * count++,
               (double[]){x, y, aw_brick_height(brick, x, y, lines[2].items[node[2]])},
               3 * sizeof *room);
    }
    fputs("<Points>\n", file);
    aw_vtk_write_array(file, aw_vtk_attributes("Float64", "Points", 3), (unsigned char *)room,
                       3 * count * sizeof *room);
    fputs("</Points>\n<PointData Vectors=\"displacement\">\n", file);
    for (size_t field = 0; field < AW_VOLUME_FIELDS; field++) {
        size_t width = field < 2 ? 3 : 1;
        for (size_t k = 0; k < count * width; k++)
            memcpy((char *)(room + 1) + k * sizeof(float),
                   &(float){(float)frame[k / width * AW_PICTURE_VALUES + 3 * field + k % width]},
                   sizeof(float));
        aw_vtk_write_array(file, aw_vtk_volume_field((int)field), (unsigned char *)room,
                           count * width * sizeof(float));
    }
    fputs("</PointData>\n", file);
}

static void write_cells(FILE *file, const aw_brick *brick, const aw_picture *picture, aw_box cells,
                        int32_t *room)
{
    enum { HEXAHEDRON = 12 };
    static const int corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                      {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    unsigned char *array = (unsigned char *)room;
    int32_t *values = room + 2;
    size_t count = 0;
    AW_FOR_BOX (cell, cells) {
        double centre[3];
        for (int d = 0; d < 3; d++)
            centre[d] =
                (picture->lines[d].items[cell[d]] + picture->lines[d].items[cell[d] + 1]) / 2;
        values[count++] = aw_model_material_in(brick->model, centre);
    }
    fputs("<CellData>\n", file);
    aw_vtk_write_array(file, aw_vtk_attributes("Int32", "material", 1), array,
                       count * sizeof *values);
    fputs("</CellData>\n<Cells>\n", file);
    int32_t *next = values;
    AW_FOR_BOX (cell, cells)
        for (int k = 0; k < 8; k++)
            *next++ = (int32_t)aw_picture_index(
                picture,
                (int[]){cell[0] + corners[k][0], cell[1] + corners[k][1], cell[2] + corners[k][2]});
    aw_vtk_write_array(file, aw_vtk_attributes("Int32", "connectivity", 1), array,
                       8 * count * sizeof *values);
    for (size_t c = 0; c < count; c++)
        values[c] = 8 * (int32_t)(c + 1);
    aw_vtk_write_array(file, aw_vtk_attributes("Int32", "offsets", 1), array,
                       count * sizeof *values);
    memset(values, HEXAHEDRON, count);
    aw_vtk_write_array(file, aw_vtk_attributes("UInt8", "types", 1), array, count);
    fputs("</Cells>\n", file);
}

aw_status aw_vtk_write_volume(const char *path, const aw_brick *brick, const aw_picture *picture,
                              const double *frame, double time, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_box cells = picture->nodes;
    for (int d = 0; d < 3; d++)
        cells.high[d] -= cells.high[d] > cells.low[d];
    size_t points = (size_t)aw_box_cells(picture->nodes);
    double *coordinates = NULL;
    int32_t *numbers = NULL;
    FILE *file = NULL;
    AW_NEW(&scratch, coordinates, 3 * points + 2);
    AW_NEW(&scratch, numbers, 8 * points + 4);
    AW_TRY(aw_vtk_begin_piece(path, time, points, (size_t)aw_box_cells(cells), &file, error));
    write_points(file, brick, picture, frame, coordinates);
    write_cells(file, brick, picture, cells, numbers);
    return aw_vtk_end_piece(file, path, error);
}
