#include "formats/curve_points.h"

#include "base/limits.h"

#include <math.h>

const char *const aw_wave_names[] = {"rayleigh", "love", "borehole", NULL};

const char *aw_wave_name(aw_wave wave)
{
    return (unsigned)wave < AW_ANY_WAVE ? aw_wave_names[wave] : "";
}

aw_status aw_curve_add(aw_pool *pool, const char *path, int line, aw_dispersion_point point,
                       double factor, aw_dispersion *out, aw_error *error)
{
    static const double slowest = 5, fastest = 1e5, deviations = 1.96;
    if (!(point.frequency > 0 && point.frequency < 1e9 && point.speed > slowest &&
          point.speed <= fastest))
        return AW_REFUSE("%s:%d: this is %g m/s at %g Hz, which no ground has; put the units in "
                         "the header, such as speed (km/s)",
                         path, line, point.speed, point.frequency);
    if (point.mode < 0 || point.mode >= AW_MAX_MODES)
        return AW_REFUSE("%s:%d: this is no mode; number them from 0 to %d", path, line,
                         AW_MAX_MODES - 1);
    if (out->count == AW_MAX_CURVE_POINTS)
        return AW_REFUSE("%s:%d: this passes the limit of %d points; thin the curve out", path,
                         line, AW_MAX_CURVE_POINTS);
    if (factor > 1 && factor < 10) {
        point.low = point.speed / pow(factor, deviations);
        point.high = point.speed * pow(factor, deviations);
    }
    if (point.low > point.speed || point.high < point.speed)
        return AW_REFUSE(
            "%s:%d: the speed of %g m/s is outside its own range; check the columns low and high",
            path, line, point.speed);
    AW_APPEND(pool, *out, point);
    return AW_OK;
}
