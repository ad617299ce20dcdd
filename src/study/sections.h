/* The uniform stretches of a road. docs/survey.md has the method. */
#ifndef AW_STUDY_SECTIONS_H
#define AW_STUDY_SECTIONS_H

#include "base/buffer.h"
#include "study/road.h"

/* A further column of sections.csv: of each stretch, the least of the stations' values that `share`
 * of them do not pass. A station whose value is NaN does not count, and an infinite answer is left
 * empty. */
typedef struct {
    const char *name;
    const double *values;
    double share;
} aw_section_column;

/* Cuts the road, and writes sections.csv. */
aw_status aw_sections_print(const aw_road *road, const aw_section_column *more, int count,
                            aw_buffer *text, aw_error *error);

#endif
