#include "base/file.h"
#include "base/system.h"
#include "check.h"

#include <sys/stat.h>

static void put(const char *root, const char *name, const char *text)
{
    aw_phrase path = aw_phrase_of("%s/%s", root, name);
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path.text, 0777);
        *slash = '/';
    }
    ASSERT_OK(aw_file_write(path.text, text, strlen(text), &error));
}

TEST(the_limit_of_a_parent_control_group_counts_in_both_versions)
{
    AW_SCRATCH(pool);
    const char *root = NULL;
    ASSERT_OK(aw_file_private_folder(&pool, &root, &error));
    aw_phrase membership = aw_phrase_of("%s/cgroup", root);
    assert_true(isinf(aw_control_group_limit(membership.text, root)));
    put(root, "cgroup", "0::/jobs/mine/step\n");
    put(root, "jobs/mine/step/memory.max", "max\n");
    put(root, "jobs/mine/memory.max", "9000\n");
    put(root, "jobs/memory.max", "7000\n");
    put(root, "jobs/other/memory.max", "10\n");
    ASSERT_NEAR(aw_control_group_limit(membership.text, root), 7000, 0);
    put(root, "cgroup", "5:cpu:/low\n4:memory:/slurm/job\n");
    put(root, "memory/slurm/memory.limit_in_bytes", "5000\n");
    put(root, "memory/low/memory.limit_in_bytes", "10\n");
    ASSERT_NEAR(aw_control_group_limit(membership.text, root), 5000, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_limit_of_a_parent_control_group_counts_in_both_versions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
