#ifndef AW_TESTS_FUZZER_H
#define AW_TESTS_FUZZER_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

#endif
