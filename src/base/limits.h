/* The limits that docs/limits.md states. */
#ifndef AW_BASE_LIMITS_H
#define AW_BASE_LIMITS_H

enum {
    AW_MAX_CASE_BYTES = 4 << 20,
    AW_MAX_CASE_DEPTH = 32,
    AW_MAX_CASE_NODES = 300000, /* with every alias written out */
    AW_MAX_MAPPING_KEYS = 1000,
    AW_MAX_ANCHORS = 1000,
    AW_MAX_LIST_ITEMS = 1000, /* layers, regions, loads, refinements, relaxation terms */
    AW_MAX_TABLE_BYTES = 64 << 20,
    AW_MAX_TABLE_LINES = 1000000,
    AW_MAX_TABLE_COLUMNS = 20000,
    AW_MAX_ELEVATIONS = 4000000,
    AW_MAX_SENSORS = 32,
    AW_MAX_DROPS = 200000,
    AW_MAX_MESH_BYTES = 1 << 30,
    AW_MAX_RECEIVERS = 10000,
    AW_MAX_VIEWS = 200000, /* receivers times loads, where those stand on several axes */
    AW_MAX_STEPS = 10000000,
    AW_MAX_CORRECTED_STEPS = 200000, /* the correction's work grows as their square */
    AW_MAX_WARP_STENCIL = 1000,
    AW_MAX_FREQUENCIES = 1000000,
    AW_MAX_SURVEY_BYTES = 500 * 1000 * 1000,
    AW_MAX_MODES = 1000, /* at one frequency */
    AW_MAX_CURVE_POINTS = 20000,
    AW_MAX_CRITERIA = 8,
    AW_MAX_GIVEN_FREQUENCIES = 10000,
    AW_MAX_PANELS = 200000, /* of wavenumbers */
    AW_MAX_ROWS = 2000000,
    AW_MAX_OUTPUT_VALUES = 100000000,
    AW_MAX_SNAPSHOTS = 9999,
    AW_MAX_GRID_LINES = 100000,
    AW_MAX_SWEEP_CASES = 100000,
    AW_MAX_FREE_KEYS = 32,
    AW_MAX_ORDER = 8,
    AW_MAX_AZIMUTHAL_ORDER = 999,
    AW_MAX_CHOSEN_ORDERS = 150, /* azimuthal ones, unless the case lists them */
    AW_FIELD_STORE_BYTES = 768 << 20,
};

#endif
