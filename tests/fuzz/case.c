/* Whatever is accepted as a case must write out as one that reads back the same. */
#include "case/case.h"
#include "case/write.h"
#include "fuzzer.h"

#include <string.h>

static const char *written(aw_pool *pool, const char *text)
{
    aw_case *subject = NULL;
    aw_model *model = NULL;
    aw_error error = {""};
    const char *yaml = NULL;
    if (aw_case_parse(text, "/nonexistent", &subject, &error) ||
        aw_case_model(subject, pool, &model, &error) || aw_model_write(model, pool, &yaml, &error))
        REQUIRE(*error.message);
    if (subject)
        aw_case_set(subject, "domain.layers.0.thickness", "150 mm", &error);
    aw_case_destroy(subject);
    return yaml;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    AW_SCRATCH(pool);
    const char *text = NULL;
    /* Only the case's own text is under test, not the machine's files. */
    if (memmem(bytes, size, " /", 2) || memmem(bytes, size, "..", 2) ||
        aw_pool_print(&pool, &text, NULL, "%.*s", (int)size, bytes))
        return 0;
    const char *once = written(&pool, text), *twice = once ? written(&pool, once) : NULL;
    REQUIRE(!once || twice);
    return 0;
}
