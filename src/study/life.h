/* The life of one station, and the thickness that it needs. */
#ifndef AW_STUDY_LIFE_H
#define AW_STUDY_LIFE_H

#include "study/pavement.h"
#include "study/road.h"

#include <stdint.h>

enum { AW_MOST_DESIGN_KEYS = AW_MAX_FREE_KEYS + 24 };

typedef enum {
    AW_LIFE_NOT_RUN,
    AW_LIFE_FOUND,
    AW_LIFE_KEPT,
    AW_LIFE_UNFITTED,
    AW_LIFE_FAILED,
    AW_LIFE_INTERRUPTED
} aw_life_state;

typedef struct {
    aw_life_state state;
    int governs; /* a criterion; or -1 */
    uint64_t identity;
    double strains[AW_MAX_CRITERIA], passes[AW_MAX_CRITERIA];
    double low, thickness, error; /* the second is infinite where the thickest fails */
    char message[512];
} aw_life;

typedef struct {
    aw_criteria criteria;
    aw_road road;
    /* The keys of the trials: those of the road's that are the pavement's, and then its settings.
     * The altered pavement has the thickness after those. */
    aw_texts keys;
    int fitted[AW_MAX_FREE_KEYS], fitted_count; /* which of the road's the first are */
    aw_pavement standing, altered;
    bool overlay;
    double tolerance;
    aw_options options; /* for every run */
} aw_designer;

/* Fills the numbers, and adds to the message. `values` has room for the thickness. */
aw_status aw_life_find(const aw_designer *designer, const aw_road_station *station, double *values,
                       aw_life *out, aw_error *error);

/* Adds a sentence to its message. */
void aw_life_remark(aw_life *life, const char *text);

#endif
