#include "run/measure.h"

#include "case/quantity.h"

#include <string.h>

aw_status aw_measure_create(aw_pool *pool, const aw_model *model, const aw_result *result,
                            aw_measure *out, aw_error *error)
{
    *out = (aw_measure){.columns = result->columns.count,
                        .rows = result->rows,
                        .first_row = result->first_row,
                        .end_row = result->end_row};
    AW_NEW(pool, out->record_of, out->columns);
    const aw_column *columns = result->columns.items;
    for (int c = 0; c < out->columns; c++) {
        int station = columns[c].station, quantity = columns[c].quantity;
        out->record_of[c] = out->records.count;
        for (int k = c - 1; k >= 0 && columns[k].station == station; k--)
            if (aw_quantities_alike(columns[k].quantity, quantity))
                out->record_of[c] = out->record_of[k];
        if (out->record_of[c] == out->records.count)
            AW_APPEND(pool, out->records,
                      (aw_record){.station = station,
                                  .quantity = quantity,
                                  .singular = aw_station_singularity(model, station, quantity),
                                  .size = INFINITY});
    }
    return AW_OK;
}

/* The sum of squares of a column, less another if there is one. */
static double squares(const aw_measure *measure, int column, const double *own, const double *other)
{
    double sum = 0;
    size_t first = (size_t)column * measure->rows;
    for (size_t i = first + measure->first_row; i < first + measure->end_row; i++)
        sum += pow(own[i] - (other ? other[i] : 0), 2);
    return sum;
}

void aw_measure_weigh(aw_measure *measure, const double *histories)
{
    aw_record *records = measure->records.items;
    double largest[AW_ALL_QUANTITIES] = {0};
    for (int k = 0; k < measure->records.count; k++)
        records[k].norm = 0;
    for (int c = 0; c < measure->columns; c++) {
        aw_record *own = &records[measure->record_of[c]];
        own->norm = hypot(own->norm, sqrt(squares(measure, c, histories, NULL)));
        for (int q = 0; q < AW_ALL_QUANTITIES && !own->singular; q++)
            if (aw_quantities_alike(q, own->quantity))
                largest[q] = fmax(largest[q], own->norm);
    }
    for (aw_record *own = records; own < records + measure->records.count; own++) {
        double least = AW_FAINT_SHARE * largest[own->quantity];
        own->faint = own->norm < least;
        own->size = fmin(own->size, fmax(own->norm, least));
    }
}

static void relate(const aw_measure *measure, double *sums)
{
    for (int k = 0; k < measure->records.count; k++) {
        double root = sqrt(sums[k]);
        sums[k] = root > 0 ? root / fmax(measure->records.items[k].size, 1e-6 * root) : 0;
    }
}

void aw_measure_compare(const aw_measure *measure, const double *histories, const double *others,
                        double *differences)
{
    memset(differences, 0, (size_t)measure->records.count * sizeof *differences);
    for (int c = 0; c < measure->columns; c++)
        differences[measure->record_of[c]] += squares(measure, c, histories, others);
    relate(measure, differences);
}

/* A second difference has the gain 2 - 2 cos(turn), which rises with the frequency. */
void aw_measure_compare_above(const aw_measure *measure, const double *histories,
                              const double *others, double turn, double *differences)
{
    memset(differences, 0, (size_t)measure->records.count * sizeof *differences);
    for (int c = 0; c < measure->columns; c++) {
        const double *a = histories + (size_t)c * measure->rows,
                     *b = others + (size_t)c * measure->rows;
        for (int i = measure->first_row + 1; i + 1 < measure->end_row; i++) {
            double bend = a[i - 1] - 2 * a[i] + a[i + 1] - (b[i - 1] - 2 * b[i] + b[i + 1]);
            differences[measure->record_of[c]] += pow(bend / (2 - 2 * cos(turn)), 2);
        }
    }
    relate(measure, differences);
}
