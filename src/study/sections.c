#include "study/sections.h"

#include "text/csv.h"

#include <math.h>
#include <string.h>

enum { SHORTEST = 3 }; /* stations in a stretch */

typedef double point[AW_MAX_FREE_KEYS];

/* The stations that were fitted, each as its keys' y. */
typedef struct {
    int count, size;
    int *rows;
    point *points;
} series;

/* The lower triangle L of L·Lᵀ = the scatter of the stations, from the steps between neighbours
 * that are not `left_out`. Stations that differ by less than the floor are alike for any purpose.
 */
static void find_scatter(const series *s, const bool *left_out, aw_key_matrix *out)
{
    static const double floor = 0.02;
    for (int j = 0; j < s->size; j++)
        for (int k = 0; k <= j; k++) {
            double sum = 0, steps = 0;
            for (int i = 1; i < s->count; i++)
                if (!left_out[i]) {
                    sum += (s->points[i][j] - s->points[i - 1][j]) *
                           (s->points[i][k] - s->points[i - 1][k]) / 2;
                    steps++;
                }
            sum = sum / fmax(steps, 1) + (j == k) * floor * floor;
            for (int m = 0; m < k; m++)
                sum -= out->at[j][m] * out->at[k][m];
            out->at[j][k] = j == k ? sqrt(sum) : sum / out->at[k][k];
        }
}

static void whiten(int size, const aw_key_matrix *scatter, double *x)
{
    for (int j = 0; j < size; j++) {
        for (int k = 0; k < j; k++)
            x[j] -= scatter->at[j][k] * x[k];
        x[j] /= scatter->at[j][j];
    }
}

/* Makes the scatter 1 in every direction. The steps from one stretch to the next, and to a wild
 * station, are no scatter: those far beyond the median step are left out. */
static aw_status standardise(series *s, aw_error *error)
{
    static const double beyond = 6; /* times the median square */
    enum { PASSES = 3 };
    AW_SCRATCH(scratch);
    bool *left_out = NULL;
    double *squares = NULL, *sorted = NULL;
    aw_key_matrix scatter;
    AW_NEW(&scratch, left_out, s->count);
    AW_NEW(&scratch, squares, s->count);
    AW_NEW(&scratch, sorted, s->count);
    find_scatter(s, left_out, &scatter);
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 1; i < s->count; i++) {
            point step;
            for (int j = 0; j < s->size; j++)
                step[j] = s->points[i][j] - s->points[i - 1][j];
            whiten(s->size, &scatter, step);
            sorted[i - 1] = squares[i] = aw_sum_of_squares(step, s->size);
        }
        aw_numbers_sort(&(aw_numbers){sorted, s->count - 1});
        for (int i = 1; i < s->count; i++)
            left_out[i] =
                squares[i] > (beyond + 12.0 / (s->size * s->size)) * sorted[(s->count - 1) / 2];
        find_scatter(s, left_out, &scatter);
    }
    for (int i = 0; i < s->count; i++)
        whiten(s->size, &scatter, s->points[i]);
    return AW_OK;
}

/* sums[i] is that of the first i points, each held near the median of its five neighbours, so that
 * a wild station or two make no stretch. */
static void sum_up(const series *s, point *sums)
{
    enum { WINDOW = 5 };
    static const double most_apart = 2.5;
    for (int i = 0; i < s->count; i++)
        for (int j = 0; j < s->size; j++) {
            double near[WINDOW];
            int first = (int)fmax(fmin(i - (WINDOW - 1) / 2.0, s->count - WINDOW), 0);
            for (int k = 0; k < WINDOW; k++)
                near[k] = s->points[first + k][j];
            aw_numbers_sort(&(aw_numbers){near, WINDOW});
            sums[i + 1][j] = sums[i][j] + fmax(fmin(s->points[i][j], near[WINDOW / 2] + most_apart),
                                               near[WINDOW / 2] - most_apart);
        }
}

/* Optimal partitioning: starts[end] is where the last stretch starts, in the best cut of the first
 * `end` points. A start that can never be the best again is pruned. */
static aw_status partition(const series *s, int *starts, aw_error *error)
{
    AW_SCRATCH(scratch);
    double penalty = 1.5 * (s->size + 2) * log(s->count) + 4, *best = NULL, *costs = NULL;
    point *sums = NULL;
    AW_NEW(&scratch, sums, s->count + 1);
    AW_NEW(&scratch, best, s->count + 1);
    AW_NEW(&scratch, costs, s->count + 1);
    sum_up(s, sums);
    for (int end = 1, oldest = 0; end <= s->count; end++) {
        best[end] = INFINITY;
        for (int first = oldest; first + SHORTEST <= end; first++) {
            costs[first] = best[first];
            for (int j = 0; j < s->size; j++)
                costs[first] -= (sums[end][j] - sums[first][j]) * (sums[end][j] - sums[first][j]) /
                                (end - first);
            starts[end] = costs[first] + penalty < best[end] ? first : starts[end];
            best[end] = fmin(best[end], costs[first] + penalty);
        }
        while (oldest + 2 * SHORTEST < starts[end] && costs[oldest] > best[end] + penalty)
            oldest++;
    }
    return AW_OK;
}

/* Sets cuts[row] where a stretch starts. */
static aw_status find_cuts(const aw_road *road, bool *cuts, aw_error *error)
{
    AW_SCRATCH(scratch);
    series s = {0, road->key_count};
    int *starts = NULL;
    AW_NEW(&scratch, s.rows, road->stations.count);
    AW_NEW(&scratch, s.points, road->stations.count);
    AW_NEW(&scratch, starts, road->stations.count + 1);
    for (int row = 0; row < road->stations.count; row++) {
        for (int j = 0; j < s.size; j++)
            s.points[s.count][j] =
                aw_free_key_y(&road->keys[j], road->stations.items[row].values[j]);
        s.rows[s.count] = row;
        s.count += isfinite(aw_sum_of_squares(s.points[s.count], s.size));
    }
    if (s.count < 2 * SHORTEST)
        return AW_OK;
    AW_TRY(standardise(&s, error));
    AW_TRY(partition(&s, starts, error));
    for (int end = starts[s.count]; end > 0; end = starts[end]) {
        int row = s.rows[end]; /* the drops of one station stay together */
        while (row > 0 &&
               strcmp(road->stations.items[row].name, road->stations.items[row - 1].name) == 0)
            row--;
        cuts[row] = true;
    }
    return AW_OK;
}

static void print_stretch(const aw_road *road, int first, int end, const aw_section_column *more,
                          int count, double *room, aw_buffer *text)
{
    const aw_road_station *stations = road->stations.items;
    int places = 1;
    for (int row = first + 1; row < end; row++)
        places += strcmp(stations[row].name, stations[row - 1].name) != 0;
    aw_buffer_cell(text, stations[first].name);
    aw_buffer_print(text, ",");
    aw_buffer_cell(text, stations[end - 1].name);
    aw_buffer_print(text, ",%d", places);
    for (int j = 0; j < road->key_count + count; j++) {
        const aw_section_column *own = j < road->key_count ? NULL : &more[j - road->key_count];
        int known = 0;
        for (int row = first; row < end; row++) {
            room[known] = own ? own->values[row] : stations[row].values[j];
            known += !isnan(room[known]);
        }
        aw_numbers_sort(&(aw_numbers){room, known});
        double value = !known ? NAN
                       : own  ? room[(int)ceil(own->share * known - 1e-9) - 1]
                              : (room[(known - 1) / 2] + room[known / 2]) / 2;
        aw_buffer_next_number(text, isinf(value) ? NAN : value);
    }
    aw_buffer_print(text, "\n");
}

aw_status aw_sections_print(const aw_road *road, const aw_section_column *more, int count,
                            aw_buffer *text, aw_error *error)
{
    AW_SCRATCH(scratch);
    bool *cuts = NULL;
    double *room = NULL;
    AW_NEW(&scratch, cuts, road->stations.count);
    AW_NEW(&scratch, room, road->stations.count);
    AW_TRY(find_cuts(road, cuts, error));
    aw_buffer_print(text, "from,to,stations");
    for (int j = 0; j < road->key_count + count; j++) {
        aw_buffer_print(text, ",");
        aw_buffer_cell(text,
                       j < road->key_count ? road->keys[j].key : more[j - road->key_count].name);
    }
    aw_buffer_print(text, "\n");
    for (int first = 0, end = 1; end <= road->stations.count; end++)
        if (end == road->stations.count || cuts[end]) {
            print_stretch(road, first, end, more, count, room, text);
            first = end;
        }
    return text->failed ? AW_OUT_OF_MEMORY : AW_OK;
}
