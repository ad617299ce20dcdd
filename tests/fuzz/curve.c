#include "formats/curves.h"
#include "fuzzer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    AW_SCRATCH(pool);
    aw_dispersion curve;
    aw_error error = {""};
    if (aw_curve_parse(&pool, "curve", (const char *)bytes, size, NULL, 0, true, &curve, &error) !=
        AW_OK) {
        REQUIRE(*error.message);
        return 0;
    }
    for (int i = 0; i < curve.count; i++)
        REQUIRE(curve.items[i].frequency > 0 && curve.items[i].speed > 0 &&
                curve.items[i].mode >= 0);
    return 0;
}
