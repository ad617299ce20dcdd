/* What a case asks for: a history in time, a static answer, the steady motion at some frequencies,
 * that under loads which have long been moving, or the waves that the ground guides. */
#ifndef AW_CASE_ANALYSIS_H
#define AW_CASE_ANALYSIS_H

#include <stdbool.h>

enum { AW_TRANSIENT, AW_STATIC, AW_HARMONIC, AW_MOVING, AW_MODES };

/* A key with any of these flags belongs to those analyses alone. A moving case never needs `time`.
 */
enum {
    AW_IF_TRANSIENT = 4096,
    AW_IF_HARMONIC = 8192,
    AW_IF_MOVING = 16384,
    AW_IF_MODES = 32768,
    AW_OF_ANALYSES = AW_IF_TRANSIENT | AW_IF_HARMONIC | AW_IF_MOVING | AW_IF_MODES,
    AW_OF_LOADS = 65536 /* analysis: modes has no such key */
};

typedef struct {
    const char *first_column; /* of its result */
    bool timed;               /* whether it starts from rest, under the loads' signals */
    bool inertia;             /* whether it has waves */
    bool fields;              /* whether it has snapshots and an energy */
    int parts;                /* of each value: 2 where it has a real and an imaginary one */
    unsigned keys;            /* the flag of the keys that it takes, and others do not */
} aw_analysis;

/* As a case spells them, with NULL after the last; and the analyses in the same order. */
extern const char *const aw_analysis_names[];
extern const aw_analysis aw_analyses[];

#endif
