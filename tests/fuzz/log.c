#include "formats/log_curves.h"
#include "formats/log_read.h"
#include "fuzzer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    AW_SCRATCH(scratch);
    aw_log log;
    aw_error error = {""};
    if (aw_log_parse(&scratch, "log", (const char *)bytes, size, (int)(size % 3), true, &log,
                     &error) != AW_OK) {
        REQUIRE(*error.message);
        return 0;
    }
    REQUIRE(log.lines.count > 0 && log.values.count == log.lines.count * log.curves.count);
    for (int meaning = 0; meaning < AW_LOG_MEANINGS; meaning++) {
        double *values = NULL;
        int curve = -1;
        aw_log_choose(&scratch, &log, meaning, NULL, &curve, &error);
        if (curve >= 0)
            aw_log_values(&scratch, &log, curve, meaning, &values, &error);
    }
    return 0;
}
