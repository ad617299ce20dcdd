#include "case/load.h"

#include <math.h>

const char *const aw_load_names[] = {"disk",   "point",     "explosion", "monopole", "boundary",
                                     "moment", "multipole", "plate",     NULL};

const char *const aw_signal_names[] = {"ricker",   "haversine", "file",   "half-sine", "step",
                                       "gaussian", "burst",     "ormsby", NULL};

aw_load_kind aw_load_kind_of(const aw_load *load)
{
    static const aw_load_kind kinds[] = {
        [AW_DISK] = {AW_OVER_DISK},
        [AW_POINT] = {AW_AT_POINT},
        [AW_EXPLOSION] = {AW_AT_POINT, .on_gradient = true},
        [AW_MONOPOLE] = {AW_AT_POINT, .in_fluid = true},
        [AW_BOUNDARY] = {AW_ALONG_CURVE},
        [AW_MOMENT] = {AW_AT_POINT, .on_gradient = true},
        [AW_MULTIPOLE] = {AW_AT_POINT, .in_fluid = true},
        [AW_PLATE] = {AW_OVER_DISK},
    };
    return kinds[load->type];
}

double aw_load_size(const aw_load *load)
{
    if (isnan(load->pressure))
        return isnan(load->force) ? load->moment : load->force;
    return load->pressure * (aw_load_is_disk(load) ? M_PI * load->radius * load->radius : 1);
}

double aw_drop_speed(const aw_load *load)
{
    static const double gravity = 9.80665;
    return sqrt(2 * gravity * load->drop.height);
}

static double or_zero(double value)
{
    return isnan(value) ? 0 : value;
}

aw_strength aw_load_strength(const aw_load *load, double area)
{
    bool disk = aw_load_is_disk(load);
    double side = or_zero(load->horizontal), angle = or_zero(load->direction);
    double even = or_zero(load->moment), xy = or_zero(load->xy), xz = or_zero(load->xz),
           yz = or_zero(load->yz);
    return (aw_strength){
        .force = {side * cos(angle), side * sin(angle),
                  -or_zero(load->force) - (disk ? or_zero(load->pressure) * area : 0)},
        .torque = or_zero(load->torque),
        .moment = {{even + or_zero(load->xx), xy, xz},
                   {xy, even + or_zero(load->yy), yz},
                   {xz, yz, even + or_zero(load->zz)}},
        .sound = disk ? 0 : or_zero(load->pressure)};
}

bool aw_load_is_symmetric(const aw_load *load)
{
    return !load->eccentric && load->order <= 0 && or_zero(load->horizontal) == 0 &&
           or_zero(load->torque) == 0 && or_zero(load->xx) == or_zero(load->yy) &&
           or_zero(load->xy) == 0 && or_zero(load->xz) == 0 && or_zero(load->yz) == 0;
}
