/* What the ranges of fits and of surveys share. */
#ifndef AW_STUDY_STATISTICS_H
#define AW_STUDY_STATISTICS_H

#include "study/search.h"

typedef struct {
    double at[AW_MAX_FREE_KEYS][AW_MAX_FREE_KEYS];
} aw_key_matrix;

/* (JᵀJ)⁻¹. A direction that the data does not feel gets a huge variance rather than none. */
void aw_normal_inverse(const aw_search *search, aw_key_matrix *out);

/* How many standard errors hold 95%, by Student's t with that many degrees of freedom, from 1. */
double aw_student(double freedom);

double aw_sum_of_squares(const double *values, int count);

/* A range takes the misfit for noise about the best point. That is untrue of a point that is not
 * the best, and of a model that leaves most of the data unexplained. */
static inline bool aw_fit_has_ranges(bool converged, double misfit)
{
    return converged && misfit <= 0.5;
}

#endif
