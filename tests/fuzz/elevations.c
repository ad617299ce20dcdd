#include "formats/elevations.h"
#include "fuzzer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    AW_SCRATCH(scratch);
    aw_elevations grid;
    aw_error error = {""};
    if (aw_elevations_parse(&scratch, "grid", (const char *)bytes, size, 1, &grid, &error) !=
        AW_OK) {
        REQUIRE(*error.message);
        return 0;
    }
    double height = aw_elevations_at(&grid, 0.3, 0.7);
    REQUIRE(height >= grid.range.low && height <= grid.range.high);
    return 0;
}
