#include "output/files.h"

#include "base/file.h"
#include "case/quantity.h"
#include "case/write.h"
#include "output/traces.h"
#include "text/csv.h"
#include "text/numbers.h"

aw_status aw_result_stage_table(aw_folder *folder, const char *name, const char *first,
                                const double *times, int rows, const char *const *names, int count,
                                const double *columns, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(header);
    aw_buffer_cell(&header, first);
    for (int c = 0; c < count; c++) {
        aw_buffer_print(&header, ",");
        aw_buffer_cell(&header, names[c]);
    }
    if (header.failed)
        return AW_OUT_OF_MEMORY;
    char *line = NULL;
    AW_NEW(&scratch, line, (size_t)(count + 1) * (AW_TWELVE_DIGITS_BYTES + 1));
    const char *path = NULL;
    AW_TRY(aw_folder_stage(folder, name, &path, error));
    FILE *file = fopen(path, "we");
    if (!file)
        return aw_write_failed(path, error);
    fprintf(file, "%s\n", header.text);
    for (int row = 0; row < rows && !ferror(file); row++) {
        char *end = aw_twelve_digits(times[row], line);
        for (int c = 0; c < count; c++) {
            *end++ = ',';
            end = aw_twelve_digits(columns[(size_t)c * rows + row] + 0.0, end);
        }
        *end++ = '\n';
        fwrite(line, 1, (size_t)(end - line), file);
    }
    return aw_file_close(file, path, error);
}

static aw_status stage_columns(aw_folder *folder, const char *name, const char *first_column,
                               const aw_result *result, int first, int end, aw_error *error)
{
    AW_SCRATCH(scratch);
    const char **names = NULL;
    AW_NEW(&scratch, names, end - first);
    for (int c = first; c < end; c++)
        names[c - first] = result->columns.items[c].name;
    return aw_result_stage_table(folder, name, first_column, result->times, result->rows, names,
                                 end - first, result->histories + (size_t)first * result->rows,
                                 error);
}

aw_status aw_result_stage_histories(aw_folder *folder, const char *name, const aw_result *result,
                                    aw_error *error)
{
    return stage_columns(folder, name, result->first_column, result, 0, result->received, error);
}

static aw_status stage_modes(aw_folder *folder, const aw_result *result, const aw_model *model,
                             aw_error *error)
{
    AW_BUFFER(text);
    const aw_column *columns = result->columns.items;
    aw_buffer_print(&text,
                    "wave,order,mode,frequency,phase_speed,group_speed,ellipticity,attenuation\n");
    for (int c = 0, mode = 0; c < result->columns.count; c += AW_OF_A_MODE) {
        const aw_mode_family family = model->families.items[columns[c].station];
        mode = c && columns[c].station == columns[c - 1].station ? mode + 1 : 0;
        for (int row = 0; row < result->rows; row++) {
            if (isnan(aw_result_history(result, c)[row]))
                continue;
            aw_buffer_print(&text, "%s,%d,%d", aw_wave_names[family.wave], family.order, mode);
            aw_buffer_next_number(&text, result->times[row]);
            for (int k = 0; k < AW_OF_A_MODE; k++)
                aw_buffer_next_number(&text, aw_result_history(result, c + k)[row]);
            aw_buffer_print(&text, "\n");
        }
    }
    return text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "modes.csv", text.text, error);
}

const char *aw_plate_file(const aw_model *model)
{
    return aw_has_impedance(model) ? "impedance.csv" : aw_has_drop(model) ? "load.csv" : NULL;
}

/* The file holds only the rows that were computed. */
static aw_status stage_energy(aw_folder *folder, const aw_result *result, aw_error *error)
{
    static const char *const kinds[] = {"kinetic", "strain", "total", "work"};
    AW_SCRATCH(scratch);
    aw_numbers values = {0};
    for (int k = -1; k < AW_COUNT(kinds); k++)
        for (int row = 0; row < result->rows; row++)
            if (!result->energy_known || result->energy_known[row])
                AW_APPEND(&scratch, values,
                          k < 0 ? result->times[row] : aw_result_energy(result, k)[row]);
    int rows = values.count / (1 + AW_COUNT(kinds));
    return aw_result_stage_table(folder, "energy.csv", "time", values.items, rows, kinds,
                                 AW_COUNT(kinds), values.items + rows, error);
}

aw_status aw_result_stage(aw_folder *folder, const aw_result *result, const aw_model *model,
                          aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_TRY(aw_result_stage_histories(folder, "receivers.csv", result, error));
    if (model->analysis == AW_MODES)
        AW_TRY(stage_modes(folder, result, model, error));
    if (aw_plate_file(model))
        AW_TRY(stage_columns(folder, aw_plate_file(model),
                             aw_has_drop(model) ? "time" : "frequency", result, result->received,
                             result->columns.count, error));
    if (result->energy)
        AW_TRY(stage_energy(folder, result, error));
    const char *text = NULL, *path = NULL;
    if (model->output.segy) {
        AW_TRY(aw_folder_stage(folder, "receivers.sgy", &path, error));
        AW_TRY(aw_traces_write(path, result, model, error));
    }
    AW_TRY(aw_model_write(model, &scratch, &text, error));
    return aw_folder_put(folder, "case.yaml", text, error);
}
