#include "output/vtk.h"

#include "base/file.h"
#include "solve/probe.h"

#include <string.h>

enum { LAGRANGE_QUADRILATERAL = 70, NONE = -1 };

/* Symmetric tensors go xx, yy, zz, xy, yz, xz, and the hoop direction is VTK's z. */
static const struct {
    const char *name;
    bool wide; /* Float64 */
    int count, quantities[6];
} fields[] = {
    {"displacement", true, 3, {AW_UR, AW_UZ, NONE}},
    {"velocity", false, 3, {AW_VR, AW_VZ, NONE}},
    {"stress", false, 6, {AW_SRR, AW_SZZ, AW_STT, AW_SRZ, NONE, NONE}},
    {"strain", false, 6, {AW_ERR, AW_EZZ, AW_ETT, AW_ERZ, NONE, NONE}},
    {"pressure", false, 1, {AW_P}},
};

#define FILE_START(type)                                                                     \
    "<?xml version=\"1.0\"?>\n<VTKFile type=\"" type "\" version=\"1.0\" byte_order=\"%s\" " \
    "header_type=\"UInt64\">\n<" type

static const char *byte_order(void)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian";
}

static aw_phrase attributes(const char *type, const char *name, int components)
{
    return aw_phrase_of("type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"", type, name,
                        components);
}

static aw_phrase field_attributes(int f)
{
    return attributes(fields[f].wide ? "Float64" : "Float32", fields[f].name, fields[f].count);
}

/* Writes the bytes after the first eight of `array`, which take their number, in base 64. */
static void write_array(FILE *file, aw_phrase about, unsigned char *array, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint64_t header = size;
    memcpy(array, &header, sizeof header);
    size += sizeof header;
    array[size] = array[size + 1] = 0;
    fprintf(file, "<DataArray %s format=\"binary\">", about.text);
    char line[1 << 14];
    for (size_t at = 0; at < size;) {
        char *end = line;
        for (; at < size && end < line + sizeof line; at += 3, end += 4) {
            unsigned word =
                (unsigned)array[at] << 16 | (unsigned)array[at + 1] << 8 | array[at + 2];
            for (int k = 0; k < 4; k++)
                end[k] = digits[word >> (18 - 6 * k) & 63];
        }
        if (at > size)
            memset(end - (at - size), '=', at - size);
        fwrite(line, 1, (size_t)(end - line), file);
    }
    fputs("</DataArray>\n", file);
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

static void write_points(FILE *file, const aw_reading *readings, size_t count, double *room)
{
    unsigned char *array = (unsigned char *)room;
    double *wide = room + 1;
    for (size_t p = 0; p < count; p++)
        memcpy(wide + 3 * p, (double[]){readings[p].at.r, readings[p].at.z, 0}, 3 * sizeof *wide);
    fputs("<Points>\n", file);
    write_array(file, attributes("Float64", "Points", 3), array, 3 * count * sizeof *wide);
    fputs("</Points>\n<PointData Vectors=\"displacement\">\n", file);
    for (int f = 0; f < AW_COUNT(fields); f++) {
        unsigned char *end = (unsigned char *)wide;
        for (size_t p = 0; p < count; p++)
            for (int c = 0; c < fields[f].count; c++) {
                double value = fields[f].quantities[c] == NONE
                                   ? 0
                                   : readings[p].values[fields[f].quantities[c]];
                float narrow = (float)value;
                end = fields[f].wide ? mempcpy(end, &value, sizeof value)
                                     : mempcpy(end, &narrow, sizeof narrow);
            }
        write_array(file, field_attributes(f), array, (size_t)(end - (unsigned char *)wide));
    }
    fputs("</PointData>\n", file);
}

/* A static run's far cells would dwarf the domain. They come last. */
static int batches_shown(const aw_space *space)
{
    int count = space->batch_count;
    while (count && aw_is_static(space->model) && space->batches[count - 1].outside)
        count--;
    return count;
}

static void write_cells(FILE *file, const aw_space *space, int batches, int cells, double *room)
{
    unsigned char *array = (unsigned char *)room;
    int32_t *values = (int32_t *)(room + 1);
    int order[AW_SQUARE];
    order_points(space->basis.n, order);
    fputs("<CellData>\n", file);
    for (int k = 0; k < 2; k++) {
        for (int b = 0, c = 0; b < batches; b++)
            for (int lane = 0; lane < space->batches[b].count; lane++)
                values[c++] = k ? space->batches[b].outside : space->batches[b].material;
        write_array(file, attributes("Int32", k ? "pml" : "material", 1), array,
                    cells * sizeof *values);
    }
    fputs("</CellData>\n<Cells>\n", file);
    for (int p = 0; p < cells * space->points; p++)
        values[p] = p - p % space->points + order[p % space->points];
    write_array(file, attributes("Int32", "connectivity", 1), array,
                (size_t)cells * space->points * sizeof *values);
    for (int c = 0; c < cells; c++)
        values[c] = (c + 1) * space->points;
    write_array(file, attributes("Int32", "offsets", 1), array, cells * sizeof *values);
    memset(values, LAGRANGE_QUADRILATERAL, (size_t)cells);
    write_array(file, attributes("UInt8", "types", 1), array, (size_t)cells);
    fputs("</Cells>\n", file);
}

aw_status aw_vtk_write_piece(const char *path, const aw_space *space, const aw_state *state,
                             double time, aw_error *error)
{
    AW_SCRATCH(scratch);
    int batches = batches_shown(space), cells = 0;
    for (int b = 0; b < batches; b++)
        cells += space->batches[b].count;
    size_t points = (size_t)cells * space->points;
    aw_reading *readings = NULL;
    double *room = NULL;
    AW_NEW(&scratch, readings, points);
    AW_NEW(&scratch, room, 3 * points + 2);
    aw_reading *next = readings;
    for (int b = 0; b < batches; next += (size_t)space->batches[b++].count * space->points)
        aw_probe_evenly(space, &space->batches[b], state, next);

    /* A checkpoint may count on a file of this name, so it is never left half written. */
    const char *draft = NULL;
    AW_TRY(aw_pool_print(&scratch, &draft, error, "%s.part", path));
    FILE *file = fopen(draft, "we");
    if (!file)
        return aw_write_failed(path, error);
    fprintf(file,
            FILE_START("UnstructuredGrid") ">\n<FieldData>\n<DataArray type=\"Float64\" "
                                           "Name=\"TimeValue\" NumberOfTuples=\"1\" "
                                           "format=\"ascii\">%s</DataArray>\n</FieldData>\n"
                                           "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%d\">\n",
            byte_order(), aw_phrase_of("%.12g", time).text, points, cells);
    write_points(file, readings, points, room);
    write_cells(file, space, batches, cells, room);
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    AW_TRY(aw_file_close(file, path, error));
    return aw_file_replace(draft, path, error);
}

void aw_vtk_describe_pieces(const char *stem, int pieces, aw_buffer *text)
{
    aw_buffer_print(
        text,
        FILE_START("PUnstructuredGrid") " GhostLevel=\"0\">\n<PPoints>\n<PDataArray %s/>\n"
                                        "</PPoints>\n<PPointData Vectors=\"displacement\">\n",
        byte_order(), attributes("Float64", "Points", 3).text);
    for (int f = 0; f < AW_COUNT(fields); f++)
        aw_buffer_print(text, "<PDataArray %s/>\n", field_attributes(f).text);
    aw_buffer_print(
        text, "</PPointData>\n<PCellData>\n<PDataArray %s/>\n<PDataArray %s/>\n</PCellData>\n",
        attributes("Int32", "material", 1).text, attributes("Int32", "pml", 1).text);
    for (int k = 0; k < pieces; k++)
        aw_buffer_print(text, "<Piece Source=\"%s_%d.vtu\"/>\n", stem, k);
    aw_buffer_print(text, "</PUnstructuredGrid>\n</VTKFile>\n");
}
