#include "case/load.h"

#include <math.h>

const char *const aw_load_names[] = {"disk", "point", "explosion", "monopole", "boundary", NULL};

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
    };
    return kinds[load->type];
}

double aw_load_size(const aw_load *load)
{
    if (isnan(load->pressure))
        return isnan(load->force) ? load->moment : load->force;
    return load->pressure * (aw_load_is_disk(load) ? M_PI * load->radius * load->radius : 1);
}
