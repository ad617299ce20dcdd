#include "case/fingerprint.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/limits.h"
#include "case/write.h"

#include <inttypes.h>
#include <string.h>

aw_status aw_model_fingerprint(const aw_model *model, aw_fingerprint digits, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model pathless = *model;
    uint64_t hash = 0;
    pathless.mesh.file = NULL;
    AW_NEW(&scratch, pathless.loads.items, model->loads.count);
    for (int i = 0; i < model->loads.count; i++) {
        const aw_signal *signal = &model->loads.items[i].signal.shape;
        size_t size = (size_t)signal->times.count * sizeof(double);
        hash = aw_hash(aw_hash(hash, signal->times.items, size), signal->values, size);
        pathless.loads.items[i] = model->loads.items[i];
        pathless.loads.items[i].signal.path = NULL;
    }
    AW_NEW(&scratch, pathless.domain.layers.items, model->domain.layers.count);
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_elevations *top = model->domain.layers.items[i].top;
        if (top)
            for (int axis = 0; axis < 2; axis++)
                hash =
                    aw_hash(hash, top->lines[axis].items, top->lines[axis].count * sizeof(double));
        hash = top ? aw_hash(hash, top->heights,
                             sizeof(double) * top->lines[0].count * top->lines[1].count)
                   : hash;
        pathless.domain.layers.items[i] = model->domain.layers.items[i];
        pathless.domain.layers.items[i].surface.file = NULL;
    }
    pathless.domain.layers.items = model->domain.layers.items ? pathless.domain.layers.items : NULL;
    if (model->strata.count)
        hash = aw_hash(hash, model->strata.items, model->strata.count * sizeof(aw_stratum));
    if (model->mesh.file) {
        char *bytes = NULL;
        size_t size = 0;
        AW_TRY(aw_file_read(&scratch, model->mesh.file, AW_MAX_MESH_BYTES, &bytes, &size, error));
        hash = aw_hash(hash, bytes, size);
    }
    const char *yaml = NULL;
    AW_TRY(aw_model_write(&pathless, &scratch, &yaml, error));
    aw_print(digits, sizeof(aw_fingerprint), "%016" PRIx64, aw_hash(hash, yaml, strlen(yaml)));
    return AW_OK;
}
