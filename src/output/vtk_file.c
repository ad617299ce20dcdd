#include "output/vtk_file.h"

#include "base/file.h"

#include <stdint.h>
#include <string.h>

aw_phrase aw_vtk_file_start(const char *type)
{
    return aw_phrase_of(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
        "header_type=\"UInt64\">\n<%s",
        type, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian", type);
}

aw_phrase aw_vtk_attributes(const char *type, const char *name, int components)
{
    return aw_phrase_of("type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"", type, name,
                        components);
}

void aw_vtk_write_array(FILE *file, aw_phrase about, unsigned char *array, size_t size)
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

aw_status aw_vtk_begin_piece(const char *path, double time, size_t points, size_t cells, FILE **out,
                             aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *draft = NULL;
    AW_TRY(aw_pool_print(&scratch, &draft, error, "%s.part", path));
    *out = fopen(draft, "we");
    if (!*out)
        return aw_write_failed(path, error);
    fprintf(*out,
            "%s>\n<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
            "format=\"ascii\">%s</DataArray>\n</FieldData>\n<Piece NumberOfPoints=\"%zu\" "
            "NumberOfCells=\"%zu\">\n",
            aw_vtk_file_start("UnstructuredGrid").text, aw_phrase_of("%.12g", time).text, points,
            cells);
    return AW_OK;
}

aw_status aw_vtk_end_piece(FILE *file, const char *path, aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *draft = NULL;
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    AW_TRY(aw_file_close(file, path, error));
    AW_TRY(aw_pool_print(&scratch, &draft, error, "%s.part", path));
    return aw_file_replace(draft, path, error);
}
