#include "study/fit_residuals.h"

#include "study/fit_curve.h"
#include "study/statistics.h"

#include <math.h>
#include <string.h>

/* The cubic through the four rows around x, which counts rows. */
static double interpolate(const double *history, int rows, double x)
{
    int size = rows < 4 ? rows : 4, first = (int)fmax(fmin(floor(x) - 1, rows - size), 0);
    double sum = 0;
    for (int i = 0; i < size; i++) {
        double term = history[first + i];
        for (int k = 0; k < size; k++)
            term *= k == i ? 1 : (x - first - k) / (i - k);
        sum += term;
    }
    return sum;
}

/* Times are even, and a frequency is one of the result's own. */
static double row_of(const aw_result *result, double x)
{
    const double *all = aw_result_times(result);
    int row = 0, rows = aw_result_row_count(result);
    if (*all == 0)
        return rows > 1 ? x / all[1] : 0;
    while (row + 1 < rows && all[row] < x)
        row++;
    return row;
}

/* Takes the best straight line out of the values, and gives its offset and rate. */
static void remove_line(const double *times, int rows, double *values, double line[2])
{
    double middle = 0, mean = 0, moment = 0, spread = 0;
    for (int row = 0; row < rows; row++) {
        middle += times[row] / rows;
        mean += values[row] / rows;
    }
    for (int row = 0; row < rows; row++) {
        moment += (times[row] - middle) * values[row];
        spread += pow(times[row] - middle, 2);
    }
    line[1] = moment / spread;
    line[0] = mean - line[1] * middle;
    for (int row = 0; row < rows; row++)
        values[row] -= line[0] + line[1] * times[row];
}

/* Returns the sum of squares. */
static double compare(const aw_fit_data *data, const aw_result *result, double lag,
                      double *residuals, aw_fit_nuisance *found)
{
    int rows = aw_result_row_count(result);
    for (int c = 0; c < data->names.count; c++) {
        const double *history =
            aw_result_history(result, aw_result_find_column(result, data->names.items[c]));
        double *own = residuals + c * data->rows, line[2] = {0, 0};
        for (int row = 0; row < data->rows; row++) {
            double model = history ? interpolate(history, rows,
                                                 row_of(result, fmax(data->times[row] - lag, 0)))
                                   : 0;
            own[row] = data->weights[c] * (model - data->values[c * data->rows + row]);
        }
        if (data->drift)
            remove_line(data->times, data->rows, own, line);
        for (int k = 0; k < 2 && found; k++)
            found->baselines[c][k] = -line[k] / data->weights[c];
    }
    return aw_sum_of_squares(residuals, data->size);
}

/* A scan finds the right cycle, and golden sections its bottom. */
static double best_lag(const aw_fit_data *data, const aw_result *result, double *room)
{
    int reach = (int)fmin(ceil(data->most_lag / aw_result_times(result)[1]), 100);
    double stride = data->most_lag / reach, least = INFINITY, best = 0, golden = (sqrt(5) - 1) / 2;
    for (int k = -reach; k <= reach; k++) {
        double sum = compare(data, result, k * stride, room, NULL);
        best = sum < least ? k * stride : best;
        least = fmin(least, sum);
    }
    double far = fmax(best - stride, -data->most_lag), near = fmin(best + stride, data->most_lag);
    best = far + golden * (near - far);
    least = compare(data, result, best, room, NULL);
    for (int k = 0; k < 36; k++) {
        double tried = far + golden * (best - far), sum = compare(data, result, tried, room, NULL);
        if (sum < least) {
            near = best;
            best = tried;
            least = sum;
        } else {
            far = near;
            near = tried;
        }
    }
    return best;
}

void aw_fit_residuals(const aw_fit_data *data, const aw_result *result, double *residuals,
                      aw_fit_nuisance *found)
{
    if (data->points) {
        aw_fit_curve_residuals(data, result, residuals);
        return;
    }
    double lag = data->most_lag > 0 ? best_lag(data, result, residuals) : 0;
    compare(data, result, lag, residuals, found);
    if (found)
        found->lag = lag;
}

double aw_fit_misfit(const aw_fit_data *data, const double *residuals, int column)
{
    double wrong = 0, size = 0;
    for (int i = 0; i < data->size; i++)
        if (column < 0 || i / data->rows == column) {
            wrong += residuals[i] * residuals[i];
            size += pow(data->weights[i / data->rows] * data->values[i], 2);
        }
    return sqrt(wrong / size);
}

/* Of the units that such data comes in, the one nearest to that size in SI; or NULL. */
static const char *nearest_unit(const char *si, double size)
{
    static const char *const units[] = {"m",    "mm",   "mil", "um",    "nm", "m/s", "in/s", "mm/s",
                                        "um/s", "m/s2", "g",   "mm/s2", "Pa", "kPa", "psi",  "MPa"};
    const char *best = NULL;
    double least = INFINITY, one = 1;
    for (int k = 0; k < AW_COUNT(units); k++)
        if (aw_quantity_read(aw_phrase_of("1 %s", units[k]).text, si, &one, NULL) == AW_OK &&
            fabs(log(one / size)) < least) {
            least = fabs(log(one / size));
            best = units[k];
        }
    return best;
}

static aw_phrase remedy(const aw_fit_data *data, double ratio, double sign, bool resize)
{
    const char *si = aw_column_unit(data->names.items[0]);
    for (int c = 1; c < data->names.count; c++)
        if (strcmp(si, aw_column_unit(data->names.items[c])) != 0)
            return aw_phrase_of("give each column its unit in the header, with z up");
    if (data->stated && resize)
        return aw_phrase_of("check the header's unit and the size of the load%s",
                            sign * data->scale < 0 ? ", and use --scale -1" : "");
    double size = fabs(data->scale) / (resize ? ratio : 1), one = 1;
    const char *unit = data->stated ? NULL : nearest_unit(si, size);
    sign *= copysign(1, data->scale);
    if (unit && (resize || (!aw_quantity_read(aw_phrase_of("1 %s", unit).text, si, &one, NULL) &&
                            fabs(one / size - 1) < 1e-6)))
        return aw_phrase_of("z points up, so if the data is in %s, use --scale \"%g %s\"", unit,
                            sign, unit);
    return aw_phrase_of("z points up and the model is in SI, so use --scale %.9g",
                        sign * (resize ? pow(1000, round(log10(size) / 3)) : size));
}

aw_phrase aw_fit_scale_hint(const aw_fit_data *data, const double *residuals)
{
    double both = 0, measured = 0, modelled = 0;
    for (int i = 0; i < data->size; i++) {
        double d = data->weights[i / data->rows] * data->values[i], m = d + residuals[i];
        both += d * m;
        measured += d * d;
        modelled += m * m;
    }
    double ratio = sqrt(measured / modelled);
    bool opposite = both < -0.2 * sqrt(measured * modelled), resize = !(ratio < 10 && ratio > 0.1);
    if (!opposite && !resize)
        return aw_phrase_of("%s", "");
    return aw_phrase_of("the data is %.3g times the model's size%s; %s", ratio,
                        opposite ? ", and of the opposite sign" : "",
                        remedy(data, ratio, opposite ? -1 : 1, resize).text);
}
