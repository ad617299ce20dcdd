/* Runs the case in argv[1] on all processes but the first, which never calls axiwave, and prints
 * the peak of its column argv[2]. */
#include <axiwave/axiwave_mpi.h>
#include <stdio.h>

static aw_status solve(MPI_Comm comm, char **words)
{
    aw_session *session = NULL;
    aw_case *subject = NULL;
    aw_result *result = NULL;
    aw_error error = {""};
    aw_status status = aw_session_create_on(comm, &session, &error);
    status = status ? status : aw_case_read(words[1], &subject, &error);
    status = status ? status : aw_run(session, subject, NULL, &result, &error);
    if (status == AW_OK)
        printf("%.12g\n", aw_result_peak(result, aw_result_find_column(result, words[2]), NULL));
    fputs(error.message, stderr);
    aw_result_destroy(result);
    aw_case_destroy(subject);
    aw_session_destroy(session);
    return status;
}

int main(int count, char **words)
{
    int rank = 0;
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Init(&count, &words);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank > 0, rank, &part);
    aw_status status = rank > 0 && count == 3 ? solve(part, words) : AW_OK;
    MPI_Comm_free(&part);
    MPI_Finalize();
    return (int)status;
}
