/* A road's stations with their fitted values, as backcalculate hands them to design in survey.json.
 */
#ifndef AW_STUDY_ROAD_H
#define AW_STUDY_ROAD_H

#include "study/statistics.h"
#include "text/json.h"

typedef struct {
    const char *name, *status, *message;
    double temperature;              /* in degrees Celsius; or NaN */
    double values[AW_MAX_FREE_KEYS]; /* NaN if it failed */
    aw_key_matrix covariance;        /* of the keys' y */
    const char *const *settings;     /* the values of the road's */
} aw_road_station;

typedef struct {
    int key_count;
    aw_free_key keys[AW_MAX_FREE_KEYS]; /* only their names, and how y follows from a value */
    aw_texts settings;                  /* the keys that the data's own columns set */
    AW_LIST(aw_road_station) stations;
} aw_road;

/* Adds the road to a JSON object. */
void aw_road_write(const aw_road *road, json_t *out);

/* Reads that of a folder. */
aw_status aw_road_read(aw_pool *pool, const char *folder, aw_road *out, aw_error *error);

#endif
