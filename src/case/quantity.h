/* What a receiver can record. */
#ifndef AW_CASE_QUANTITY_H
#define AW_CASE_QUANTITY_H

#include <stdbool.h>

typedef enum {
    AW_UR,
    AW_UZ,
    AW_VR,
    AW_VZ,
    AW_AR,
    AW_AZ,
    AW_SRR,
    AW_STT,
    AW_SZZ,
    AW_SRZ,
    AW_ERR,
    AW_ETT,
    AW_EZZ,
    AW_ERZ,
    AW_P,
    AW_UT,
    AW_VT,
    AW_AT,
    AW_SRT,
    AW_STZ,
    AW_ERT,
    AW_ETZ,
    AW_SOLVED_QUANTITIES, /* those above are what a solution holds; the rest follow by turning */
    AW_UX = AW_SOLVED_QUANTITIES,
    AW_UY,
    AW_VX,
    AW_VY,
    AW_AX,
    AW_AY,
    AW_SXX,
    AW_SYY,
    AW_SXY,
    AW_SXZ,
    AW_SYZ,
    AW_EXX,
    AW_EYY,
    AW_EXY,
    AW_EXZ,
    AW_EYZ,
    AW_EH, /* from here on they are not linear in the motion: see aw_quantity_parts() */
    AW_E1,
    AW_E3,
    AW_S1,
    AW_S3,
    AW_SPEED,
    AW_QUANTITIES, /* those below are a plate's, and no receiver's */
    AW_VERTICAL_STIFFNESS,
    AW_ROCKING_STIFFNESS,
    AW_TORSIONAL_STIFFNESS,
    AW_HORIZONTAL_STIFFNESS,
    AW_CONTACT_FORCE,
    AW_PHASE_SPEED, /* and these a mode's */
    AW_GROUP_SPEED,
    AW_ELLIPTICITY,
    AW_ATTENUATION,
    AW_ALL_QUANTITIES,
    AW_OF_A_MODE = AW_ALL_QUANTITIES - AW_PHASE_SPEED,
    AW_STIFFNESSES = AW_CONTACT_FORCE - AW_VERTICAL_STIFFNESS
} aw_quantity;

/* The names, with NULL after the last of a receiver's. */
extern const char *const aw_quantity_names[AW_ALL_QUANTITIES];

/* Whether two quantities are components of one vector or tensor. */
static inline bool aw_quantities_alike(int a, int b)
{
    return a == b || (a < AW_QUANTITIES && b < AW_QUANTITIES &&
                      *aw_quantity_names[a] == *aw_quantity_names[b]);
}

typedef struct {
    const char *unit;
    int time_derivatives, space_derivatives; /* of the displacement */
} aw_quantity_kind;

aw_quantity_kind aw_quantity_kind_of(int quantity);

/* Whether a solved quantity changes sign in a mirror through the axis. */
static inline bool aw_quantity_is_across(int quantity)
{
    return quantity >= AW_UT;
}

/* The linear quantities that one follows from, which may be itself. Returns their number. */
enum { AW_MOST_PARTS = 6 };
int aw_quantity_parts(int quantity, int out[AW_MOST_PARTS]);
bool aw_quantity_is_made_of(int quantity, int part);
double aw_quantity_from_parts(int quantity, const double parts[AW_MOST_PARTS]);

/* A linear quantity as a sum of solved ones, times these factors. */
enum { AW_SUMMANDS = 3 };
typedef struct {
    int solved[AW_SUMMANDS];
    double factor[AW_SUMMANDS];
} aw_quantity_sum;

/* The solution's r points along the azimuth `own`, and the receiver's along `receiver`. */
aw_quantity_sum aw_quantity_turned(int quantity, double own, double receiver);

#endif
