#include "formats/drops_read.h"
#include "fuzzer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (int told = 0; told < 2; told++) {
        aw_drops *drops = NULL;
        aw_error error = {""};
        if (aw_drops_parse("drops", (const char *)bytes, size, told ? "force=F" : NULL, true,
                           &drops, &error) != AW_OK) {
            REQUIRE(*error.message);
            continue;
        }
        const aw_drop *drop = NULL;
        for (int i = 0; (drop = aw_drops_at(drops, i)); i++)
            REQUIRE(drop->station && drop->line > 0 && drop->sensors > 0 && drop->deflections &&
                    drop->offsets);
        aw_drops_destroy(drops);
    }
    return 0;
}
