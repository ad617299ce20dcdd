/* A load and its signal, as the case gives them. */
#ifndef AW_CASE_LOAD_H
#define AW_CASE_LOAD_H

#include "base/geometry.h"
#include "base/pool.h"

enum {
    AW_RICKER,
    AW_HAVERSINE,
    AW_RECORD,
    AW_HALF_SINE,
    AW_STEP,
    AW_GAUSSIAN,
    AW_BURST,
    AW_ORMSBY
};

typedef struct {
    int type;
    double frequency, delay, duration, rise, cycles;
    aw_numbers frequencies;
    aw_numbers times; /* a record: linear between samples, and zero outside them */
    double *values;
} aw_signal;

enum {
    AW_DISK,
    AW_POINT,
    AW_EXPLOSION,
    AW_MONOPOLE,
    AW_BOUNDARY,
    AW_MOMENT,
    AW_MULTIPOLE,
    AW_PLATE
};

typedef struct {
    int type;
    double radius, pressure, force, horizontal, moment, r, z, x, y, azimuth;
    double direction, torque, xx, yy, zz, xy, xz, yz;
    double mass;
    struct {
        double mass, height, stiffness;
    } drop; /* with it, the force and the signal are those that rigid ground would give */
    int order;
    const char *name, *material;
    struct {
        aw_signal shape;
        const char *path, *column, *time_column, *time_unit;
        int block;
    } signal;

    int side;       /* the index of `material`, or -1 for the upper side of an interface */
    int curve;      /* a boundary load's place in the model's `curves` */
    bool eccentric; /* whether it is a single load beside the axis that it is solved about */
    double centre;  /* its distance from that axis, or a ring's radius; its r in plane strain */
    double bearing; /* the azimuth of an eccentric load */
    int group;      /* of the loads that are solved together */
    double share;   /* what multiplies that solution */
    bool repeats;   /* whether an earlier load acts in its place */
} aw_load;

/* All that other parts need to know of a type of load. */
typedef struct {
    enum { AW_AT_POINT, AW_OVER_DISK, AW_ALONG_CURVE } extent;
    bool in_fluid;
    bool on_gradient; /* whether it works on the strain, and not on the displacement */
} aw_load_kind;

/* As a case spells the types, with NULL after the last. */
extern const char *const aw_load_names[], *const aw_signal_names[];

aw_load_kind aw_load_kind_of(const aw_load *load);

/* Its total force or moment, or a monopole's or a boundary's pressure, about an axis. */
double aw_load_size(const aw_load *load);

static inline bool aw_load_is_disk(const aw_load *load)
{
    return aw_load_kind_of(load).extent == AW_OVER_DISK;
}

static inline bool aw_load_is_on_curve(const aw_load *load)
{
    return aw_load_kind_of(load).extent == AW_ALONG_CURVE;
}

/* That of a falling mass, as it meets its spring. */
double aw_drop_speed(const aw_load *load);

/* From where to where along r it acts. A disk that covers the axis starts below 0. */
static inline aw_range aw_load_span(const aw_load *load)
{
    double half = aw_load_is_disk(load) ? load->radius : 0;
    return (aw_range){load->centre - half, load->centre + half};
}

/* A load's strength along x, y and z, with 0 for what it lacks. */
typedef struct {
    double force[3]; /* z points up */
    double torque;
    double moment[3][3];
    double sound; /* a monopole's or a multipole's pressure, or a boundary's */
} aw_strength;

/* `area` is what a disk's pressure acts on. */
aw_strength aw_load_strength(const aw_load *load, double area);

/* Whether it moves the ground alike at every azimuth, and not around the axis. */
bool aw_load_is_symmetric(const aw_load *load);

#endif
