#include "fuzzer.h"

#include <axiwave/axiwave.h>
#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const targets[] = {"m", "Pa", "Hz", "1", "kg/m3", "N/m|N"};
    char *text = strndup((const char *)bytes, size);
    for (size_t k = 0; text && k < sizeof targets / sizeof *targets; k++) {
        aw_error error = {""};
        double value = NAN;
        REQUIRE(aw_quantity_read(text, targets[k], &value, &error) == AW_OK ? isfinite(value)
                                                                            : *error.message != 0);
    }
    free(text);
    return 0;
}
