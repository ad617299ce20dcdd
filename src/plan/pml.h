/* Designs the absorbing layer of each edge. Its keys `shift` and `scale` are the frequency shift α
 * and the real stretch κ of a complex-frequency-shifted PML. */
#ifndef AW_PLAN_PML_H
#define AW_PLAN_PML_H

#include "plan/plan.h"
#include "plan/reflection.h"

enum { AW_MOST_PML_ELEMENTS = 1000 };

/* What the waves that reach an edge ask of its layer. */
typedef struct aw_edge_needs {
    aw_exposure exposure;
    double size;       /* of an element that resolves the slowest wave */
    double multiaxial; /* the least that the materials need */
    double lowest;     /* the lowest angular frequency that matters */
    double length;     /* of the regular domain, towards the edge */
    bool walled;       /* whether they cannot even leak away */
    bool guided;       /* whether waves can be trapped between boundaries */
    bool along_hole;   /* whether a solid edge runs beside a fluid region, and the waves that it
                          guides */
} aw_edge_needs;

aw_status aw_plan_pml(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error);

/* How far the nearest load is from an edge. */
double aw_plan_load_gap(const aw_planner *planner, const aw_mesh_facts *facts, int edge);

/* The rest is for the methods' own designs. This one serves every r-z mesh. */
aw_status aw_pml_design(aw_planner *planner, const aw_edge_needs *needs, aw_pml_profile *profile,
                        aw_error *error);

/* Completes what the case gives with `own`, rounded, and with a speed and a shift. */
aw_pml_profile aw_pml_complete(const aw_planner *planner, const aw_edge_needs *needs,
                               const aw_pml_profile *given, aw_pml_profile own);

/* Multi-axial damping is not perfectly matched, so where it is `possible` it is used only once a
 * shift has failed, or `at_once`. */
void aw_pml_choose_multiaxial(aw_planner *planner, const aw_edge_needs *needs, bool possible,
                              bool at_once, aw_pml_profile *profile);

/* Such a layer reflects less the more gently it sets in, so it is some wavelengths thick. `limits`
 * gives its degree, its greatest reflection and the least thickness of an element. */
aw_pml_profile aw_pml_multiaxial(const aw_planner *planner, const aw_edge_needs *needs,
                                 const aw_pml_profile *given, aw_pml_profile limits);

#endif
