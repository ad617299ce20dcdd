/* The profiles of shear speed that explain a curve: the best ones, and a walk among all that fit.
 */
#ifndef AW_STUDY_PROFILES_H
#define AW_STUDY_PROFILES_H

#include <axiwave/axiwave.h>
#include <stdint.h>

enum { AW_MOST_LAYERS = 12, AW_OF_A_LAYER = 3, AW_MOST_POINTS = 500, AW_WALK_KEPT = 125 };

typedef struct {
    const aw_dispersion_point *points;
    int count;
    double noise[AW_MOST_POINTS]; /* each point's relative standard deviation */
    double shortest, longest;     /* of the wavelengths */
    double top_speed;             /* that of the shortest */
    double water_table;           /* infinite if it is not known */
} aw_sounding;

/* The logarithms of the speeds, then those of the thicknesses, then measures of the Poisson's
 * ratios. */
typedef struct {
    int layers; /* with the half-space */
    double values[AW_OF_A_LAYER * AW_MOST_LAYERS];
    double misfit, cost; /* sums of squares: of the curve's residuals, and with the expectations' */
} aw_site;

/* Gives the number of layers, which is one more where the water table cuts one. */
int aw_site_layers(const aw_sounding *curve, const aw_site *site, aw_elastic_layer *out);
double aw_site_vs30(const aw_site *site);

/* Least squares from a random start. */
aw_site aw_site_descend(const aw_sounding *curve, int layers, uint64_t seed);

/* Metropolis's walk. It keeps AW_WALK_KEPT sites. */
void aw_site_walk(const aw_sounding *curve, aw_site start, uint64_t seed, aw_site *kept);

#endif
