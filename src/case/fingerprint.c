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
