/* How much does thicker asphalt lessen the deflection under a falling weight?
 *
 *     cc overlay.c $(pkg-config --cflags --libs axiwave) -o overlay */
#include <axiwave/axiwave.h>
#include <stdio.h>

static const char pavement[] =
    "materials:\n"
    "  asphalt: {density: 2400, young: 5 GPa, poisson: 0.35}\n"
    "  base: {density: 2000, young: 300 MPa, poisson: 0.35}\n"
    "  subgrade: {density: 1800, young: 80 MPa, poisson: 0.4}\n"
    "domain:\n"
    "  layers:\n"
    "    - {material: asphalt, thickness: 150 mm}\n"
    "    - {material: base, thickness: 300 mm}\n"
    "    - {material: subgrade}\n"
    "loads:\n"
    "  - {type: disk, radius: 150 mm, force: 50 kN, signal: {type: haversine, duration: 30 ms}}\n"
    "time: {duration: 60 ms}\n"
    "receivers: [{name: centre, r: 0, z: 0}]\n";

static bool count_step(long done, long total, void *steps)
{
    (void)done, (void)total;
    ++*(long *)steps;
    return false; /* true would cancel the run */
}

static aw_status try_thickness(aw_session *session, aw_case *subject, int millimetres,
                               aw_error *error)
{
    long steps = 0;
    const aw_options options = {.progress = count_step, .context = &steps};
    aw_result *result = NULL;
    aw_status status =
        aw_case_set_number(subject, "domain.layers.0.thickness", millimetres / 1e3, error);
    if (status == AW_OK)
        status = aw_run(session, subject, &options, &result, error);
    if (status == AW_OK && aw_session_rank(session) == 0) {
        double peak = aw_result_peak(result, aw_result_find_column(result, "centre.uz"), NULL);
        printf("%d mm of asphalt: %.0f um, in %ld steps\n", millimetres, -1e6 * peak, steps);
    }
    aw_result_destroy(result);
    return status;
}

int main(void)
{
    aw_error error;
    aw_session *session = NULL;
    aw_case *subject = NULL;
    aw_status status = aw_session_create(&session, &error);
    if (status == AW_OK)
        status = aw_case_parse(pavement, NULL, &subject, &error);
    for (int millimetres = 150; millimetres <= 250 && status == AW_OK; millimetres += 50)
        status = try_thickness(session, subject, millimetres, &error);
    if (status != AW_OK)
        fprintf(stderr, "%s\n", error.message);
    aw_case_destroy(subject);
    aw_session_destroy(session);
    return (int)status;
}
