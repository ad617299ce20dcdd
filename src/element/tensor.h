/* Sum factorisation: between an element's nodes and its points, one direction at a time. */
#ifndef AW_ELEMENT_TENSOR_H
#define AW_ELEMENT_TENSOR_H

#include "base/lanes.h"
#include "element/basis.h"

/* A field at the points, with its derivatives by ξ and η. */
typedef struct {
    aw_lanes value[AW_SQUARE], xi[AW_SQUARE], eta[AW_SQUARE];
} aw_sampled;

void aw_tensor_values(const aw_tables *table, const aw_lanes *nodal, aw_lanes *out);
void aw_tensor_sample(const aw_tables *table, const aw_lanes *nodal, aw_sampled *out);

/* The transposes of those two. */
void aw_tensor_test_values(const aw_tables *table, const aw_lanes *in, aw_lanes *nodal);
void aw_tensor_test(const aw_tables *table, const aw_sampled *in, aw_lanes *nodal);

#endif
