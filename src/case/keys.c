#include "case/keys.h"

#include "base/limits.h"
#include "case/model.h"
#include "case/quantity.h"

#include <stddef.h>

#define ROW(type, key, member, of_kind, text) \
    .name = (key), .kind = AW_KEY_##of_kind, .offset = offsetof(type, member), .help = (text)
#define OWN(type, member, of_kind, text) ROW(type, #member, member, of_kind, text)
#define IN(group, member, of_kind, text)                                                        \
    .name = #member, .kind = AW_KEY_##of_kind,                                                  \
    .offset = offsetof(aw_model, group) + offsetof(__typeof__(((aw_model *)0)->group), member), \
    .help = (text)
#define GROUP(key, rows, text) .name = (key), .kind = AW_KEY_GROUP, .keys = (rows), .help = (text)
#define ITEM(of_kind, ...)                                    \
    (const aw_key[])                                          \
    {                                                         \
        {                                                     \
            .name = "", .kind = AW_KEY_##of_kind, __VA_ARGS__ \
        }                                                     \
    }
#define ITEMS(type, rows) .size = sizeof(type), .keys = ITEM(GROUP, .keys = (rows))
#define NUMBERS(si) .size = sizeof(double), .keys = ITEM(NUMBER, .unit = (si), ANY)
#define CHOICES(...)                 \
    .choices = (const char *const[]) \
    {                                \
        __VA_ARGS__, NULL            \
    }
#define BIT(choice) (1U << (choice))

/* Far beyond anything physical, and safe from overflow in products. */
#define ANY .low = -1e30, .high = 1e30
#define POSITIVE .low = 1e-30, .high = 1e30
#define NOT_NEGATIVE .low = 0, .high = 1e30

static const aw_key term_keys[] = {
    {OWN(aw_prony_term, modulus, NUMBER, "the term's modulus"), "Pa", ANY, AW_REQUIRED},
    {OWN(aw_prony_term, time, NUMBER, "its relaxation time"), "s", POSITIVE, AW_REQUIRED},
    {0},
};

#define PRONY(member, of_kind, text) ROW(aw_material, #member, prony.member, of_kind, text)
static const aw_key prony_keys[] = {
    {PRONY(long_term, NUMBER, "Young's modulus after all relaxation"), "Pa", NOT_NEGATIVE,
     AW_REQUIRED},
    {PRONY(terms, LIST, "a list of {modulus, time}"), ITEMS(aw_prony_term, term_keys)},
    {PRONY(file, PATH, "a table of times and moduli")},
    {PRONY(unit, TEXT, "the unit of the table's moduli")},
    {PRONY(block, INTEGER, "which block of the table, from 1"), .low = 1, .high = 1e6},
    {0},
};

#define CURVE(member, of_kind, text) \
    ROW(aw_material, #member, dynamic_modulus.member, of_kind, text)
static const aw_key curve_keys[] = {
    {CURVE(file, PATH, "a table of frequencies and moduli")},
    {CURVE(unit, TEXT, "the unit of the moduli")},
    {CURVE(block, INTEGER, "which block of the table, from 1"), .low = 1, .high = 1e6},
    {CURVE(delta, NUMBER, "the logarithm of the least modulus"), "1", -15, 15},
    {CURVE(alpha, NUMBER, "the decades that the modulus spans"), "1", -12, 12},
    {CURVE(beta, NUMBER, "the place of its rise"), "1", -100, 100},
    {CURVE(gamma, NUMBER, "the steepness of its rise"), "1", -100, 100},
    {0},
};

#define WLF(member, text) ROW(aw_material, #member, wlf.member, NUMBER, text)
#define KELVINS "K", 100, 1000
static const aw_key wlf_keys[] = {
    {WLF(reference, "the temperature at which the relaxation is given"), KELVINS, AW_REQUIRED},
    {WLF(c1, "the first constant"), "1", POSITIVE, AW_REQUIRED},
    {WLF(c2, "the second constant, in degrees"), "dK", POSITIVE, AW_REQUIRED},
    {0},
};

#define TIMES .size = sizeof(aw_range), .keys = ITEM(PAIR, .unit = "s", POSITIVE)
static const aw_key zener_keys[] = {
    {ROW(aw_material, "p", zener.p, LIST, "[strain time, stress time] pairs of the P moduli"),
     TIMES},
    {ROW(aw_material, "s", zener.s, LIST, "[strain time, stress time] pairs of the shear moduli"),
     TIMES},
    {0},
};

static const aw_key stiffness_keys[] = {
    {ROW(aw_material, "unit", stiffness.unit, TEXT, "the unit of the matrix")},
    {ROW(aw_material, "matrix", stiffness.matrix, LIST,
         "6 rows of 6, in the order xx, yy, zz, yz, xz, xy"),
     .high = 6, .flags = AW_REQUIRED, .size = sizeof(aw_numbers),
     .keys = ITEM(LIST, .high = 6, NUMBERS("1"))},
    {0},
};

#define SOLIDS .only = BIT(AW_SOLID)
static const aw_key material_keys[] = {
    {OWN(aw_material, type, CHOICE, "solid or fluid"), .flags = AW_SELECTS, .fallback = "solid",
     CHOICES("solid", "fluid")},
    {OWN(aw_material, density, NUMBER, "the mass of a unit volume"), "kg/m3", POSITIVE,
     AW_REQUIRED | AW_FOR_WAVES, .alias = "rho"},
    {OWN(aw_material, cp, NUMBER, "the P-wave speed"), "m/s", POSITIVE, .alias = "vp"},
    {OWN(aw_material, cs, NUMBER, "the shear-wave speed; 0 is a fluid"), "m/s", NOT_NEGATIVE,
     .alias = "vs"},
    {OWN(aw_material, young, NUMBER, "Young's modulus"), "Pa", POSITIVE, SOLIDS, .alias = "E"},
    {OWN(aw_material, shear, NUMBER, "the shear modulus"), "Pa", NOT_NEGATIVE, .alias = "G"},
    {OWN(aw_material, bulk, NUMBER, "the bulk modulus"), "Pa", POSITIVE},
    {OWN(aw_material, poisson, NUMBER, "Poisson's ratio"), "1", -1, 0.5, AW_ABOVE | AW_BELOW,
     SOLIDS, .alias = "nu"},
    {OWN(aw_material, c11, NUMBER, "the horizontal stiffness"), "Pa", POSITIVE, SOLIDS},
    {OWN(aw_material, c13, NUMBER, "the coupling stiffness"), "Pa", ANY, SOLIDS},
    {OWN(aw_material, c33, NUMBER, "the vertical stiffness"), "Pa", POSITIVE, SOLIDS},
    {OWN(aw_material, c44, NUMBER, "the shear stiffness in a vertical plane"), "Pa", POSITIVE,
     SOLIDS},
    {OWN(aw_material, c66, NUMBER, "the shear stiffness in a horizontal plane"), "Pa", POSITIVE,
     SOLIDS},
    {GROUP("stiffness", stiffness_keys, "{unit, matrix}"), .flags = AW_3D_ONLY, SOLIDS},
    {OWN(aw_material, q, NUMBER, "the quality factor of all waves"), "1", POSITIVE},
    {OWN(aw_material, qp, NUMBER, "the quality factor of P waves"), "1", POSITIVE},
    {OWN(aw_material, qs, NUMBER, "the quality factor of shear waves"), "1", POSITIVE, SOLIDS},
    {OWN(aw_material, damping, NUMBER, "the damping ratio, such as 0.02 or 2%"), "1", 0, 0.5,
     AW_BELOW},
    {OWN(aw_material, reference_frequency, NUMBER, "where the speeds hold, with Q"), "Hz",
     POSITIVE},
    {OWN(aw_material, q_tolerance, NUMBER, "the relative error that the loss may have"), "1", 1e-9,
     1},
    {GROUP("prony", prony_keys, "a relaxation series of Young's modulus"), SOLIDS},
    {GROUP("zener", zener_keys, "relaxation times")},
    {GROUP("dynamic_modulus", curve_keys, "{file, unit}, or {delta, alpha, beta, gamma, unit}"),
     SOLIDS},
    {OWN(aw_material, temperature, NUMBER, "such as 20 degC"), KELVINS},
    {GROUP("wlf", wlf_keys, "{reference, c1, c2}")},
    {0},
};

static const aw_key surface_keys[] = {
    {ROW(aw_layer, "file", surface.file, PATH, "an ESRI ASCII grid, or a table of x, y and z"),
     .flags = AW_REQUIRED},
    {ROW(aw_layer, "unit", surface.unit, TEXT, "the unit of its numbers")},
    {ROW(aw_layer, "origin", surface.origin, LIST, "[x, y, z], the model's origin on the map"),
     .high = 3, NUMBERS("m")},
    {0},
};

static const aw_key layer_keys[] = {
    {OWN(aw_layer, material, TEXT, "a material's name"), .flags = AW_REQUIRED},
    {OWN(aw_layer, to, TEXT, "the material that it has become at its bottom")},
    {OWN(aw_layer, thickness, NUMBER, "the layer's thickness"), "m", POSITIVE},
    {OWN(aw_layer, bond, NUMBER, "the shear stiffness of its underside"), "Pa/m", NOT_NEGATIVE,
     AW_2D_ONLY},
    {GROUP("surface", surface_keys, "{file, unit, origin}: the elevation of its top"),
     .flags = AW_3D_ONLY},
    {0},
};

static const aw_key region_keys[] = {
    {OWN(aw_region, material, TEXT, "a material's name, or void"), .flags = AW_REQUIRED},
    {OWN(aw_region, r, PAIR, "[from, to] along r"), "m", ANY,
     AW_REQUIRED | AW_2D_ONLY | AW_ENDLESS},
    {OWN(aw_region, x, PAIR, "[from, to] along x"), "m", ANY, AW_3D_ONLY},
    {OWN(aw_region, y, PAIR, "[from, to] along y"), "m", ANY, AW_3D_ONLY},
    {OWN(aw_region, z, PAIR, "[from, to] along z"), "m", ANY, AW_ENDLESS},
    {0},
};

static const aw_key hole_keys[] = {
    {ROW(aw_profile_file, "material", hole.material, TEXT, "the fluid that fills it"),
     .flags = AW_REQUIRED},
    {ROW(aw_profile_file, "diameter", hole.diameter, TEXT, "a value, or a caliper curve's name"),
     .flags = AW_REQUIRED},
    {0},
};

static const aw_key profile_keys[] = {
    {OWN(aw_profile_file, file, PATH, "a LAS log, Geopsy's layered models, or a table"),
     .flags = AW_REQUIRED},
    {OWN(aw_profile_file, from, NUMBER, "the first depth to take"), "m", NOT_NEGATIVE},
    {OWN(aw_profile_file, to, NUMBER, "the last depth to take"), "m", POSITIVE},
    {OWN(aw_profile_file, block, INTEGER, "which model or block, from 1"), .low = 1, .high = 1e6},
    {OWN(aw_profile_file, cp, TEXT, "the column or the value of the P-wave speed")},
    {OWN(aw_profile_file, cs, TEXT, "the column or the value of the shear-wave speed")},
    {OWN(aw_profile_file, density, TEXT, "the column or the value of the density")},
    {OWN(aw_profile_file, poisson, TEXT, "the column or the value of Poisson's ratio")},
    {OWN(aw_profile_file, q, TEXT, "the column or the value of the quality factor")},
    {OWN(aw_profile_file, reference_frequency, NUMBER, "where the speeds hold, with Q"), "Hz",
     POSITIVE},
    {GROUP("hole", hole_keys, "{material, diameter}: a hole along the axis")},
    {0},
};

#define EDGE_KINDS CHOICES("free", "absorbing", "fixed")
static const aw_key domain_keys[] = {
    {IN(domain, layers, LIST, "a list of {material, thickness}, from the surface down"),
     ITEMS(aw_layer, layer_keys)},
    {IN(domain, profile, GROUP, "{file, from, to}: the layers, from a file"), .keys = profile_keys},
    {IN(domain, regions, LIST, "a list of {material, r, z}"), ITEMS(aw_region, region_keys)},
    {IN(domain, radius, NUMBER, "where the side PML starts"), "m", POSITIVE},
    {IN(domain, left, NUMBER, "where the left PML starts"), "m", -1e30, 0,
     AW_PLANE_ONLY | AW_BELOW},
    {IN(domain, x, PAIR, "[low, high], where the side layers start"), "m", ANY, AW_3D_ONLY},
    {IN(domain, y, PAIR, "[low, high], where the side layers start"), "m", ANY, AW_3D_ONLY},
    {IN(domain, z, PAIR, "[low, high], where the bottom and the top PML start"), "m", ANY},
    {IN(domain, far, NUMBER, "how far a static or harmonic run's ground goes on"), "m", POSITIVE},
    {IN(domain, top, CHOICE, "free or absorbing"), .fallback = "free", EDGE_KINDS,
     .withheld = BIT(AW_FIXED)},
    {IN(domain, bottom, CHOICE, "absorbing, fixed or free"), .fallback = "absorbing", EDGE_KINDS},
    {IN(domain, side, CHOICE, "absorbing or fixed"), .fallback = "absorbing", EDGE_KINDS,
     .withheld = BIT(AW_FREE)},
    {0},
};

#define SHAPE(member, of_kind, text) ROW(aw_load, #member, signal.shape.member, of_kind, text)
#define RECORD(member, of_kind, text) \
    ROW(aw_load, #member, signal.member, of_kind, text), .only = BIT(AW_RECORD)
static const aw_key signal_keys[] = {
    {SHAPE(type, CHOICE, "the signal's shape"), .flags = AW_SELECTS | AW_REQUIRED,
     .choices = aw_signal_names},
    {SHAPE(frequency, NUMBER, "the central frequency"), "Hz", POSITIVE, AW_REQUIRED,
     BIT(AW_RICKER) | BIT(AW_GAUSSIAN) | BIT(AW_BURST)},
    {SHAPE(frequencies, LIST, "the four corners of the spectrum"), .high = 4, .flags = AW_REQUIRED,
     BIT(AW_ORMSBY), NUMBERS("Hz")},
    {SHAPE(delay, NUMBER, "the time of the peak"), "s", NOT_NEGATIVE, 0,
     BIT(AW_RICKER) | BIT(AW_GAUSSIAN) | BIT(AW_ORMSBY)},
    {SHAPE(duration, NUMBER, "the length of the pulse"), "s", POSITIVE, AW_REQUIRED,
     BIT(AW_HAVERSINE) | BIT(AW_HALF_SINE)},
    {SHAPE(rise, NUMBER, "the time that it takes to reach 1"), "s", POSITIVE, AW_REQUIRED,
     BIT(AW_STEP)},
    {SHAPE(cycles, NUMBER, "how many periods it lasts"), "1", 0.5, 1e6, AW_REQUIRED, BIT(AW_BURST)},
    {RECORD(path, PATH, "the table"), .flags = AW_REQUIRED},
    {RECORD(column, TEXT, "the name, or the number from 1, of the signal's column")},
    {RECORD(time_column, TEXT, "the name, or the number from 1, of the time's column")},
    {RECORD(time_unit, TEXT, "the unit of the times")},
    {RECORD(block, INTEGER, "which block of the table, from 1"), .low = 1, .high = 1e6},
    {0},
};

#define DROP(member, text) ROW(aw_load, #member, drop.member, NUMBER, text)
static const aw_key drop_keys[] = {
    {DROP(mass, "the mass that falls"), "kg", POSITIVE, AW_REQUIRED},
    {DROP(height, "how far it falls"), "m", POSITIVE, AW_REQUIRED},
    {DROP(stiffness, "that of the spring which it falls on"), "N/m", POSITIVE, AW_REQUIRED},
    {0},
};

#define PLACED                                                                              \
    (BIT(AW_DISK) | BIT(AW_POINT) | BIT(AW_EXPLOSION) | BIT(AW_MONOPOLE) | BIT(AW_MOMENT) | \
     BIT(AW_PLATE))
#define FORCES (BIT(AW_DISK) | BIT(AW_POINT))
#define TENSOR(member) \
    OWN(aw_load, member, NUMBER, "a component of the moment tensor"), "N.m", ANY, 0, BIT(AW_MOMENT)
static const aw_key load_keys[] = {
    {OWN(aw_load, type, CHOICE,
         "disk, plate, point, explosion, moment, monopole, multipole or boundary"),
     .flags = AW_SELECTS | AW_REQUIRED, .choices = aw_load_names},
    {OWN(aw_load, radius, NUMBER, "the disk's radius"), "m", POSITIVE, AW_REQUIRED,
     BIT(AW_DISK) | BIT(AW_PLATE), .unless = "pressure"},
    {OWN(aw_load, mass, NUMBER, "the plate's mass"), "kg", NOT_NEGATIVE, 0, BIT(AW_PLATE)},
    {GROUP("drop", drop_keys, "{mass, height, stiffness}"), .flags = AW_IF_TRANSIENT,
     BIT(AW_PLATE)},
    {OWN(aw_load, name, TEXT, "a physical curve of the mesh"), .flags = AW_REQUIRED,
     BIT(AW_BOUNDARY)},
    {OWN(aw_load, r, NUMBER, "the distance from the axis"), "m", ANY, 0, PLACED | BIT(AW_MULTIPOLE),
     "0"},
    {OWN(aw_load, azimuth, NUMBER, "the angle from x towards y"), "rad", ANY, AW_AXIS_ONLY, PLACED},
    {OWN(aw_load, x, NUMBER, "the place along x"), "m", ANY, AW_AXIS_ONLY, PLACED},
    {OWN(aw_load, y, NUMBER, "the place along y"), "m", ANY, AW_AXIS_ONLY, PLACED},
    {OWN(aw_load, z, NUMBER, "the height, negative below the surface"), "m", ANY, 0,
     PLACED | BIT(AW_MULTIPOLE)},
    {OWN(aw_load, pressure, NUMBER, "the pressure"), "Pa", ANY, 0,
     BIT(AW_DISK) | BIT(AW_MONOPOLE) | BIT(AW_BOUNDARY) | BIT(AW_MULTIPOLE)},
    {OWN(aw_load, force, NUMBER, "the total force, positive down"), "N", ANY, AW_PER_LENGTH,
     FORCES | BIT(AW_PLATE)},
    {OWN(aw_load, horizontal, NUMBER, "the total horizontal force"), "N", ANY, AW_PER_LENGTH,
     FORCES},
    {OWN(aw_load, direction, NUMBER, "the azimuth that it points along"), "rad", ANY, AW_AXIS_ONLY,
     FORCES | BIT(AW_MULTIPOLE)},
    {OWN(aw_load, torque, NUMBER, "the torque, anticlockwise from above"), "N.m", ANY, AW_AXIS_ONLY,
     BIT(AW_DISK)},
    {OWN(aw_load, order, INTEGER, "1 for a dipole, 2 for a quadrupole"),
     .high = AW_MAX_AZIMUTHAL_ORDER, .flags = AW_REQUIRED, BIT(AW_MULTIPOLE)},
    {TENSOR(xx)},
    {TENSOR(yy)},
    {TENSOR(zz)},
    {TENSOR(xy)},
    {TENSOR(xz)},
    {TENSOR(yz)},
    {OWN(aw_load, moment, NUMBER, "the isotropic moment"), "N.m", ANY, AW_PER_LENGTH,
     BIT(AW_EXPLOSION)},
    {OWN(aw_load, material, TEXT, "the side of an interface"), .only = PLACED | BIT(AW_MULTIPOLE)},
    {GROUP("signal", signal_keys, "such as {type: ricker, frequency: 40 Hz}"),
     .flags = AW_REQUIRED | AW_IF_TRANSIENT, .unless = "drop"},
    {0},
};

static const aw_key refine_keys[] = {
    {OWN(aw_refinement, r, PAIR, "[from, to] along r"), "m", ANY},
    {OWN(aw_refinement, z, PAIR, "[from, to] along z"), "m", ANY},
    {OWN(aw_refinement, size, NUMBER, "the largest element in there"), "m", POSITIVE, AW_REQUIRED},
    {0},
};

#define NAMES .size = sizeof(char *), .keys = ITEM(TEXT, .help = "a physical curve")
static const aw_key mesh_keys[] = {
    {IN(mesh, file, PATH, "a Gmsh mesh"), .flags = AW_2D_ONLY},
    {IN(mesh, unit, TEXT, "the unit of its coordinates")},
    {IN(mesh, absorbing, LIST, "the curves beyond which the ground goes on"), NAMES},
    {IN(mesh, fixed, LIST, "the curves that cannot move"), NAMES},
    {IN(mesh, order, INTEGER, "the elements' polynomial order"), .low = 1, .high = AW_MAX_ORDER},
    {IN(mesh, size, NUMBER, "the largest element"), "m", POSITIVE},
    {IN(mesh, refine, LIST, "a list of {r, z, size}"), .flags = AW_2D_ONLY,
     ITEMS(aw_refinement, refine_keys)},
    {ROW(aw_model, "r", mesh.lines[0], LIST, "the grid's lines along r"), .high = AW_MAX_GRID_LINES,
     .flags = AW_2D_ONLY, NUMBERS("m")},
    {ROW(aw_model, "x", mesh.plan[0], LIST, "the grid's lines along x"), .high = AW_MAX_GRID_LINES,
     .flags = AW_3D_ONLY, NUMBERS("m")},
    {ROW(aw_model, "y", mesh.plan[1], LIST, "the grid's lines along y"), .high = AW_MAX_GRID_LINES,
     .flags = AW_3D_ONLY, NUMBERS("m")},
    {ROW(aw_model, "z", mesh.lines[1], LIST, "the grid's lines along z"), .high = AW_MAX_GRID_LINES,
     NUMBERS("m")},
    {0},
};

#define LAYERED .only = BIT(AW_STRETCHED) | BIT(AW_NEARLY) | BIT(AW_SPLIT)
#define PROFILE(at, member, of_kind, text)                                                        \
    .name = #member, .kind = AW_KEY_##of_kind, .offset = (at) + offsetof(aw_pml_profile, member), \
    .help = (text), LAYERED
#define PROFILE_KEYS(at)                                                                           \
    {PROFILE(at, thickness, NUMBER, "the layer's thickness"), .unit = "m", POSITIVE},              \
        {PROFILE(at, elements, INTEGER, "the elements across it"), .low = 1, .high = 1000},        \
        {PROFILE(at, reflection, NUMBER, "its design reflection"), .unit = "1", 0, 1, AW_ABOVE},   \
        {PROFILE(at, degree, NUMBER, "the degree of its damping"), .unit = "1", 0, 20},            \
        {PROFILE(at, speed, NUMBER, "the speed that it is tuned to"), .unit = "m/s", POSITIVE},    \
        {PROFILE(at, scale, NUMBER, "the real stretch at its outer edge"), .unit = "1", 1, 1e6},   \
        {PROFILE(at, scale_degree, NUMBER, "the degree of that stretch"), .unit = "1", 0, 20},     \
        {PROFILE(at, shift, NUMBER, "the frequency shift"), .unit = "1/s", NOT_NEGATIVE},          \
        {PROFILE(at, shift_degree, NUMBER, "the degree of the shift's fall"), .unit = "1", 0, 20}, \
    {                                                                                              \
        PROFILE(at, multiaxial, NUMBER, "the ratio of damping along the layer"), .unit = "1", 0, 1 \
    }

static const aw_key edge_keys[] = {PROFILE_KEYS(0), {0}};

#define EDGE(key, which) \
    ROW(aw_model, key, pml.edge[which], GROUP, "this edge's own values"), .keys = edge_keys, LAYERED
static const aw_key pml_keys[] = {
    {IN(pml, form, CHOICE, "stretched, nearly, split or dashpot"), .flags = AW_SELECTS,
     .fallback = "stretched", .choices = aw_form_names},
    PROFILE_KEYS(offsetof(aw_model, pml.all)),
    {EDGE("side", AW_SIDE)},
    {EDGE("left", AW_LEFT), .flags = AW_PLANE_ONLY},
    {EDGE("bottom", AW_BOTTOM)},
    {EDGE("top", AW_TOP)},
    {0},
};

static const aw_key scheme_keys[] = {
    {IN(time, alpha, NUMBER, "the weight in the integral"), "1", 0, 1, AW_REQUIRED},
    {IN(time, beta, NUMBER, "the weight in the displacement"), "1", 0.001, 2, AW_REQUIRED},
    {IN(time, gamma, NUMBER, "the weight in the velocity"), "1", 0, 2, AW_REQUIRED},
    {0},
};

static const aw_key time_keys[] = {
    {IN(time, duration, NUMBER, "how long to follow the waves"), "s", POSITIVE, AW_REQUIRED},
    {IN(time, step, NUMBER, "the time step"), "s", POSITIVE, AW_IF_TRANSIENT},
    {IN(time, scheme, CHOICE, "the time scheme"), .flags = AW_IF_TRANSIENT,
     .choices = aw_scheme_names},
    {GROUP("scheme", scheme_keys, "{alpha, beta, gamma}"), .flags = AW_IF_TRANSIENT},
    {IN(time, dispersion_correction, FLAG, "whether to remove the step's dispersion"),
     .flags = AW_IF_TRANSIENT},
    {IN(time, max_frequency, NUMBER, "the highest frequency to resolve"), "Hz", POSITIVE,
     AW_IF_TRANSIENT},
    {IN(time, late_frequency, NUMBER, "the highest frequency that is left at the end"), "Hz",
     POSITIVE, AW_IF_TRANSIENT},
    {0},
};

static const aw_key frequency_keys[] = {
    {IN(frequencies, from, NUMBER, "the first frequency"), "Hz", POSITIVE, AW_REQUIRED},
    {IN(frequencies, to, NUMBER, "the last frequency"), "Hz", POSITIVE, AW_REQUIRED},
    {IN(frequencies, count, INTEGER, "how many frequencies"), NULL, 1, AW_MAX_GIVEN_FREQUENCIES,
     AW_REQUIRED},
    {IN(frequencies, spacing, CHOICE, "linear or log"), CHOICES("linear", "log")},
    {0},
};

static const aw_key mode_keys[] = {
    {IN(sought, waves, LIST, "rayleigh, love or both; borehole in a hole"), .high = 2,
     .size = sizeof(int), .keys = ITEM(CHOICE, .choices = aw_wave_names)},
    {IN(sought, count, INTEGER, "how many of the slowest to keep; all by default"), .low = 1,
     .high = AW_MAX_MODES},
    {0},
};

static const aw_key integration_keys[] = {
    {IN(integration, accuracy, NUMBER, "that of the integral over the wavenumbers"), "1", 1e-13,
     0.5},
    {IN(integration, wrap_around, NUMBER, "the share of a late wave that wraps around in time"),
     "1", 1e-13, 0.5, AW_IF_TRANSIENT},
    {0},
};

#define LINE_KEYS(si)                                                                        \
    {OWN(aw_coordinate, from, NUMBER, "the first position"), si, ANY, AW_REQUIRED},          \
        {OWN(aw_coordinate, to, NUMBER, "the last position"), si, ANY, AW_REQUIRED},         \
    {                                                                                        \
        OWN(aw_coordinate, count, INTEGER, "how many receivers"), NULL, 1, AW_MAX_RECEIVERS, \
            AW_REQUIRED                                                                      \
    }
static const aw_key line_keys[] = {LINE_KEYS("m"), {0}}, arc_keys[] = {LINE_KEYS("rad"), {0}};

#define COORDINATE_KEYS(key, si, line, how, text)                                         \
    {ROW(aw_receiver, #key, key.value, NUMBER, text), si, ANY, how, .unless = "at"},      \
        {ROW(aw_receiver, #key, key.list, LIST, text), .high = AW_MAX_RECEIVERS,          \
         .flags = (how) & ~AW_REQUIRED, NUMBERS(si)},                                     \
    {                                                                                     \
        OWN(aw_receiver, key, GROUP, text), .flags = (how) & ~AW_REQUIRED, .keys = (line) \
    }

static const aw_key receiver_keys[] = {
    {OWN(aw_receiver, name, TEXT, "the start of its columns' names"), .flags = AW_REQUIRED},
    COORDINATE_KEYS(r, "m", line_keys, 0, "the distance from the axis"),
    COORDINATE_KEYS(azimuth, "rad", arc_keys, AW_AXIS_ONLY, "the angle from x towards y"),
    COORDINATE_KEYS(x, "m", line_keys, AW_AXIS_ONLY, "the place along x"),
    COORDINATE_KEYS(y, "m", line_keys, AW_AXIS_ONLY, "the place along y"),
    COORDINATE_KEYS(z, "m", line_keys, AW_REQUIRED, "the height, negative below the surface"),
    {OWN(aw_receiver, material, TEXT, "the side of an interface")},
    {OWN(aw_receiver, grid, FLAG, "whether each x goes with each y"), .flags = AW_AXIS_ONLY},
    {OWN(aw_receiver, at, CHOICE, "top or bottom, of the layer of its material"),
     CHOICES("top", "bottom")},
    {OWN(aw_receiver, largest, CHOICE, "stand where this quantity is largest"),
     .choices = aw_quantity_names},
    {OWN(aw_receiver, least, CHOICE, "stand where this quantity is least"),
     .choices = aw_quantity_names},
    {0},
};

static const aw_key output_keys[] = {
    {IN(output, interval, NUMBER, "the time between rows"), "s", POSITIVE},
    {IN(output, window, PAIR, "[from, to]: the times of the peaks and of the error"), "s",
     NOT_NEGATIVE},
    {IN(output, quantities, LIST, "what the receivers record"), .size = sizeof(int),
     .keys = ITEM(CHOICE, .choices = aw_quantity_names)},
    {IN(output, snapshots, INTEGER, "how many snapshots"), .high = AW_MAX_SNAPSHOTS},
    {ROW(aw_model, "snapshots", output.snapshot_times, LIST, "their times"),
     .high = AW_MAX_SNAPSHOTS, NUMBERS("s")},
    {IN(output, azimuth, NUMBER, "the half-plane that the snapshots show"), "rad", ANY,
     AW_AXIS_ONLY | AW_2D_ONLY},
    {IN(output, energy, FLAG, "whether to write energy.csv"), .fallback = "true"},
    {IN(output, segy, FLAG, "whether to write SEG-Y"), .fallback = "false"},
    {0},
};

#define LAW(member, of_kind, text) ROW(aw_criterion, #member, law.member, of_kind, text)
static const aw_key law_keys[] = {
    {LAW(type, CHOICE, "fatigue or rutting"), .flags = AW_REQUIRED, CHOICES("fatigue", "rutting")},
    {LAW(k1, NUMBER, "the factor"), "1", 1e-100, 1e100, AW_REQUIRED},
    {LAW(k2, NUMBER, "the power of the strain"), "1", 0.1, 30, AW_REQUIRED},
    {LAW(k3, NUMBER, "the power of the modulus"), "1", -10, 10},
    {LAW(unit, TEXT, "the unit of the modulus in this law")},
    {0},
};

static const aw_key criterion_keys[] = {
    {OWN(aw_criterion, name, TEXT, "the start of its columns' names"), .flags = AW_REQUIRED},
    {OWN(aw_criterion, material, TEXT, "the layer that it protects"), .flags = AW_REQUIRED},
    {ROW(aw_criterion, "law", named_law, CHOICE, "a law's name, or {type, k1, k2, k3, unit}"),
     .flags = AW_REQUIRED,
     CHOICES("asphalt-institute-fatigue", "asphalt-institute-rutting", "shell-fatigue",
             "shell-rutting")},
    {GROUP("law", law_keys, "a law's name, or {type, k1, k2, k3, unit}")},
    {OWN(aw_criterion, modulus, NUMBER, "the law's E, if not the material's young"), "Pa",
     POSITIVE},
    {0},
};

#define DESIGN(key, member, of_kind, text) ROW(aw_model, key, design.member, of_kind, text)
static const aw_key thickness_keys[] = {
    {DESIGN("material", thickness.material, TEXT, "a layer's, or else an overlay's"),
     .flags = AW_REQUIRED},
    {DESIGN("from", thickness.from, NUMBER, "the least thickness to try"), "m", 0, 100,
     AW_REQUIRED},
    {DESIGN("to", thickness.to, NUMBER, "the greatest"), "m", 0, 100, AW_REQUIRED},
    {0},
};

static const aw_key correction_keys[] = {
    {DESIGN("material", temperature.material, TEXT, "whose fitted modulus is corrected"),
     .flags = AW_REQUIRED},
    {DESIGN("at", temperature.at, NUMBER, "the temperature to design for"), KELVINS, AW_REQUIRED},
    {DESIGN("slope", temperature.slope, NUMBER, "the decades of the modulus in a degree Celsius"),
     "1", -0.2, 0},
    {0},
};

static const aw_key design_keys[] = {
    {IN(design, passes, NUMBER, "how often the loads must be able to pass"), "1", POSITIVE},
    {IN(design, passes_per_year, NUMBER, "how often they pass in a year"), "1", POSITIVE},
    {IN(design, criteria, LIST, "a list of {name, material, law}"), .high = AW_MAX_CRITERIA,
     .flags = AW_REQUIRED, ITEMS(aw_criterion, criterion_keys)},
    {GROUP("thickness", thickness_keys, "{material, from, to}")},
    {GROUP("temperature", correction_keys, "{material, at, slope}")},
    {0},
};

const char *const aw_method_names[] = {"implicit", "explicit",   "finite-difference",
                                       "elements", "wavenumber", NULL};

static const aw_key case_keys[] = {
    {OWN(aw_model, title, TEXT, "free text")},
    {OWN(aw_model, geometry, CHOICE, "axisymmetric, plane-strain or 3d"),
     .fallback = "axisymmetric", .choices = aw_geometry_names},
    {OWN(aw_model, analysis, CHOICE, "transient, static, harmonic, moving or modes"),
     .choices = aw_analysis_names},
    {OWN(aw_model, method, CHOICE, "elements, wavenumber, implicit, explicit or finite-difference"),
     .choices = aw_method_names},
    {OWN(aw_model, formulation, CHOICE, "condensed or nodal"), .fallback = "condensed",
     CHOICES("condensed", "nodal")},
    {OWN(aw_model, tolerance, NUMBER, "the relative error to stay below"), "1", 1e-7, 0.5,
     .fallback = "0.01"},
    {OWN(aw_model, error_check, FLAG, "whether to measure the error, and refine"),
     .flags = AW_OF_LOADS},
    {OWN(aw_model, budget, NUMBER, "the longest solve that refining may lead to"), "s", POSITIVE,
     .flags = AW_OF_LOADS},
    {OWN(aw_model, orders, LIST, "the azimuthal orders to solve"),
     .flags = AW_AXIS_ONLY | AW_2D_ONLY, .size = sizeof(int),
     .keys = ITEM(INTEGER, .high = AW_MAX_AZIMUTHAL_ORDER)},
    {OWN(aw_model, materials, NAMED, "such as soil: {density: 1800, cs: 150, poisson: 0.3}"),
     ITEMS(aw_material, material_keys)},
    {GROUP("domain", domain_keys, "the layers")},
    {OWN(aw_model, loads, LIST, "a list of loads, each with a type and a signal"),
     .flags = AW_REQUIRED | AW_OF_LOADS, ITEMS(aw_load, load_keys)},
    {GROUP("mesh", mesh_keys, "the mesh"), .flags = AW_OF_LOADS},
    {GROUP("pml", pml_keys, "the absorbing layer"), .flags = AW_IF_TRANSIENT},
    {GROUP("time", time_keys, "such as {duration: 60 ms}"),
     .flags = AW_REQUIRED | AW_IF_TRANSIENT | AW_IF_MOVING},
    {ROW(aw_model, "frequencies", frequencies.list, LIST, "a list, or {from, to, count, spacing}"),
     .high = AW_MAX_GIVEN_FREQUENCIES, .flags = AW_REQUIRED | AW_IF_HARMONIC | AW_IF_MODES,
     .size = sizeof(double), .keys = ITEM(NUMBER, .unit = "Hz", POSITIVE)},
    {GROUP("frequencies", frequency_keys, "a list, or {from, to, count, spacing}"),
     .flags = AW_IF_HARMONIC | AW_IF_MODES},
    {OWN(aw_model, speed, NUMBER, "that of the loads, along x"), "m/s", POSITIVE,
     AW_REQUIRED | AW_IF_MOVING},
    {GROUP("modes", mode_keys, "{waves, count}"), .flags = AW_IF_MODES},
    {GROUP("integration", integration_keys, "the accuracies of method: wavenumber"),
     .flags = AW_OF_LOADS},
    {OWN(aw_model, receivers, LIST, "a list of {name, r, z}"), .high = AW_MAX_RECEIVERS,
     .flags = AW_OF_LOADS, ITEMS(aw_receiver, receiver_keys)},
    {GROUP("output", output_keys, "what to write")},
    {GROUP("design", design_keys, "what axiwave design is to find")},
    {0},
};

const aw_key aw_case_key = {
    GROUP("the case", case_keys, "keys such as materials, domain, loads and time")};
