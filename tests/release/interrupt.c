/* A program written against the release's header, which also made the release's checkpoints:
 *
 *     interrupt run|enlarged|refined|sweep CASE FOLDER CALLS
 *
 * It cancels at that call of the progress callback, or with 0 runs to the end and prints the peak
 * of the first column. A sweep varies the first load's pressure. */
#include <axiwave/axiwave.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool count_down(long done, long total, void *calls)
{
    (void)done, (void)total;
    return --*(long *)calls == 0;
}

static aw_status compute(const char *command, aw_session *session, const aw_case *subject,
                         const aw_options *options, aw_result **result, aw_error *error)
{
    static const char *const vary[] = {"loads.0.pressure=1,2,3"};
    if (strcmp(command, "run") == 0)
        return aw_run(session, subject, options, result, error);
    if (strcmp(command, "sweep") == 0)
        return aw_sweep(session, subject, &(aw_sweep_options){vary, 1}, options, NULL, error);
    return aw_verify(session, subject,
                     strcmp(command, "refined") == 0 ? AW_AGAINST_REFINED : AW_AGAINST_ENLARGED,
                     options, result, error);
}

int main(int count, char **words)
{
    if (count != 5)
        return AW_BAD_INPUT;
    long calls = strtol(words[4], NULL, 10);
    const aw_options options = {words[3], false, NULL, NULL, count_down, NULL, &calls, 1e6};
    aw_error error;
    aw_session *session = NULL;
    aw_case *subject = NULL;
    aw_result *result = NULL;
    aw_status status = aw_session_create(&session, &error);
    if (status == AW_OK)
        status = aw_case_read(words[2], &subject, &error);
    if (status == AW_OK)
        status = compute(words[1], session, subject, &options, &result, &error);
    if (result)
        printf("%.12g\n", aw_result_peak(result, 0, NULL));
    if (status != AW_OK)
        fprintf(stderr, "%s\n", error.message);
    aw_result_destroy(result);
    aw_case_destroy(subject);
    aw_session_destroy(session);
    return (int)status;
}
