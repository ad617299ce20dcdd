#include "output/vtk.h"

#include "output/section.h"
#include "output/vtk_file.h"
#include "output/vtk_volume.h"

#include <string.h>

enum { LAGRANGE_QUADRILATERAL = 70 };

/* Symmetric tensors go xx, yy, zz, xy, yz, xz, and the hoop direction is VTK's z. */
static const struct {
    const char *name;
    bool wide; /* Float64 */
    int count, quantities[6];
} fields[] = {
    {"displacement", true, 3, {AW_UR, AW_UZ, AW_UT}},
    {"velocity", false, 3, {AW_VR, AW_VZ, AW_VT}},
    {"stress", false, 6, {AW_SRR, AW_SZZ, AW_STT, AW_SRZ, AW_STZ, AW_SRT}},
    {"strain", false, 6, {AW_ERR, AW_EZZ, AW_ETT, AW_ERZ, AW_ETZ, AW_ERT}},
    {"pressure", false, 1, {AW_P}},
};

static aw_phrase field_attributes(int f)
{
    return aw_vtk_attributes(fields[f].wide ? "Float64" : "Float32", fields[f].name,
                             fields[f].count);
}

/* VTK's order of a Lagrange cell's points: corners, then edges, then the interior. */
static void order_points(int n, int *order)
{
    const int corners[] = {0, n - 1, n * n - 1, n * (n - 1)};
    for (int k = 0; k < 4; k++)
        *order++ = corners[k];
    for (int side = 0; side < 4; side++)
        for (int k = 1; k < n - 1; k++)
            *order++ = aw_side_node(side, k, n);
    for (int j = 1; j < n - 1; j++)
        for (int i = 1; i < n - 1; i++)
            *order++ = j * n + i;
}

/* An order has four arrays: the displacement and the pressure, with cos nθ and with sin nθ. */
static aw_phrase harmonic_attributes(const aw_model *model, int array)
{
    return aw_vtk_attributes("Float32",
                             AW_KEY("%s_%s%d", array % 2 ? "pressure" : "displacement",
                                    array / 2 % 2 ? "sin" : "cos", model->orders.items[array / 4]),
                             array % 2 ? 1 : 3);
}

static void write_harmonics(FILE *file, const aw_model *model, const aw_section *section,
                            double *room)
{
    for (int array = 0; array < 4 * aw_section_orders(model); array++) {
        size_t size = (array % 2 ? 1 : 3) * sizeof(float);
        const aw_harmonic *own = section->harmonics + array / 4 * section->points;
        for (size_t p = 0; p < section->points; p++)
            memcpy((char *)(room + 1) + p * size, &own[p].of[array / 2 % 2][array % 2 * 3], size);
        aw_vtk_write_array(file, harmonic_attributes(model, array), (unsigned char *)room,
                           section->points * size);
    }
}

static void write_points(FILE *file, const aw_model *model, const aw_section *section, double *room)
{
    const aw_reading *readings = section->readings;
    size_t count = section->points;
    unsigned char *array = (unsigned char *)room;
    double *wide = room + 1;
    for (size_t p = 0; p < count; p++)
        memcpy(wide + 3 * p, (double[]){readings[p].at.r, readings[p].at.z, 0}, 3 * sizeof *wide);
    fputs("<Points>\n", file);
    aw_vtk_write_array(file, aw_vtk_attributes("Float64", "Points", 3), array,
                       3 * count * sizeof *wide);
    fputs("</Points>\n<PointData Vectors=\"displacement\">\n", file);
    for (int f = 0; f < AW_COUNT(fields); f++) {
        unsigned char *end = (unsigned char *)wide;
        for (size_t p = 0; p < count; p++)
            for (int c = 0; c < fields[f].count; c++) {
                double value = readings[p].values[fields[f].quantities[c]];
                float narrow = (float)value;
                end = fields[f].wide ? mempcpy(end, &value, sizeof value)
                                     : mempcpy(end, &narrow, sizeof narrow);
            }
        aw_vtk_write_array(file, field_attributes(f), array, (size_t)(end - (unsigned char *)wide));
    }
    write_harmonics(file, model, section, room);
    fputs("</PointData>\n", file);
}

static void write_cells(FILE *file, const aw_space *space, const aw_section *section, double *room)
{
    int cells = section->cells.count;
    unsigned char *array = (unsigned char *)room;
    int32_t *values = (int32_t *)(room + 1);
    int order[AW_SQUARE];
    order_points(space->basis.n, order);
    fputs("<CellData>\n", file);
    for (int k = 0; k < 2; k++) {
        for (int c = 0; c < cells; c++)
            values[c] = k ? section->cells.items[c]->outside : section->cells.items[c]->material;
        aw_vtk_write_array(file, aw_vtk_attributes("Int32", k ? "pml" : "material", 1), array,
                           cells * sizeof *values);
    }
    fputs("</CellData>\n<Cells>\n", file);
    for (int p = 0; p < cells * space->points; p++)
        values[p] = p - p % space->points + order[p % space->points];
    aw_vtk_write_array(file, aw_vtk_attributes("Int32", "connectivity", 1), array,
                       (size_t)cells * space->points * sizeof *values);
    for (int c = 0; c < cells; c++)
        values[c] = (c + 1) * space->points;
    aw_vtk_write_array(file, aw_vtk_attributes("Int32", "offsets", 1), array,
                       cells * sizeof *values);
    memset(values, LAGRANGE_QUADRILATERAL, (size_t)cells);
    aw_vtk_write_array(file, aw_vtk_attributes("UInt8", "types", 1), array, (size_t)cells);
    fputs("</Cells>\n", file);
}

aw_status aw_vtk_write_piece(const char *path, const aw_space *space, const aw_state *state,
                             double time, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_section section;
    double *room = NULL;
    AW_TRY(aw_section_read(&scratch, space, state, &section, error));
    AW_NEW(&scratch, room, 3 * section.points + 2);

    FILE *file = NULL;
    AW_TRY(
        aw_vtk_begin_piece(path, time, section.points, (size_t)section.cells.count, &file, error));
    write_points(file, space->model, &section, room);
    write_cells(file, space, &section, room);
    return aw_vtk_end_piece(file, path, error);
}

void aw_vtk_describe_pieces(const aw_model *model, const char *stem, int pieces, aw_buffer *text)
{
    bool volume = aw_is_3d(model);
    aw_buffer_print(text,
                    "%s GhostLevel=\"0\">\n<PPoints>\n<PDataArray %s/>\n</PPoints>\n<PPointData "
                    "Vectors=\"displacement\">\n",
                    aw_vtk_file_start("PUnstructuredGrid").text,
                    aw_vtk_attributes("Float64", "Points", 3).text);
    for (int f = 0; f < (volume ? AW_VOLUME_FIELDS : AW_COUNT(fields)); f++)
        aw_buffer_print(text, "<PDataArray %s/>\n",
                        (volume ? aw_vtk_volume_field : field_attributes)(f).text);
    for (int array = 0; array < 4 * aw_section_orders(model); array++)
        aw_buffer_print(text, "<PDataArray %s/>\n", harmonic_attributes(model, array).text);
    aw_buffer_print(
        text, "</PPointData>\n<PCellData>\n<PDataArray %s/>\n%s</PCellData>\n",
        aw_vtk_attributes("Int32", "material", 1).text,
        volume ? "" : AW_KEY("<PDataArray %s/>\n", aw_vtk_attributes("Int32", "pml", 1).text));
    for (int k = 0; k < pieces; k++)
        aw_buffer_print(text, "<Piece Source=\"%s_%d.vtu\"/>\n", stem, k);
    aw_buffer_print(text, "</PUnstructuredGrid>\n</VTKFile>\n");
}
