#include "formats/shot.h"
#include "fuzzer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    AW_SCRATCH(pool);
    aw_shot shot;
    aw_error error = {""};
    if (aw_shot_parse(&pool, "shot", (const char *)bytes, size, true, &shot, &error) == AW_OK)
        REQUIRE(shot.samples > 1);
    else
        REQUIRE(*error.message);
    return 0;
}
