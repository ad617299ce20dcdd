#include "case/validate_load.h"

#include "case/validate_place.h"
#include "formats/table_read.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <string.h>

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("loads.%d." key, index), __VA_ARGS__)

typedef struct {
    const char *name, *unit;
    double *value;
} amplitude;

enum { MOST_AMPLITUDES = 6 };

/* The keys that can give a load its size. */
static int list_amplitudes(const aw_model *model, aw_load *load, amplitude out[MOST_AMPLITUDES])
{
    bool plane = aw_is_plane(model);
    const char *newtons = plane ? "N/m|N" : "N";
    unsigned disk = 1U << AW_DISK, forces = disk | 1U << AW_POINT, tensor = 1U << AW_MOMENT;
    const struct {
        amplitude key;
        unsigned types;
    } all[] = {{{"force", newtons, &load->force}, forces | 1U << AW_PLATE},
               {{"pressure", "Pa", &load->pressure},
                disk | 1U << AW_MONOPOLE | 1U << AW_MULTIPOLE | 1U << AW_BOUNDARY},
               {{"horizontal", newtons, &load->horizontal}, forces},
               {{"torque", "N.m", &load->torque}, plane ? 0 : disk},
               {{"moment", plane ? "N|N.m" : "N.m", &load->moment}, 1U << AW_EXPLOSION},
               {{"xx", "N.m", &load->xx}, tensor},
               {{"yy", "N.m", &load->yy}, tensor},
               {{"zz", "N.m", &load->zz}, tensor},
               {{"xy", "N.m", &load->xy}, tensor},
               {{"xz", "N.m", &load->xz}, tensor},
               {{"yz", "N.m", &load->yz}, tensor}};
    int count = 0;
    for (int k = 0; k < AW_COUNT(all); k++)
        if (all[k].types >> load->type & 1)
            out[count++] = all[k].key;
    return count;
}

static bool any_given(const amplitude *keys, int count)
{
    for (int k = 0; k < count; k++)
        if (aw_given(*keys[k].value))
            return true;
    return false;
}

/* A column with a unit is the load itself, so the amplitude is one of that unit. */
static aw_status adopt_unit(aw_model *model, int index, const aw_table *table, int column,
                            aw_error *error)
{
    const char *unit = table->units[column];
    const aw_load *load = &model->loads.items[index];
    double factor = 1;
    if (table->deflectometer && aw_given(aw_load_size(load)) && strcmp(unit, "kip") == 0)
        return AW_OK; /* a JILS file states no unit, so the load's size may be any */
    if (!*unit || (aw_unit_factor(unit, "1", &factor, NULL) == AW_OK && factor == 1))
        return AW_OK;
    amplitude keys[MOST_AMPLITUDES];
    int count = list_amplitudes(model, &model->loads.items[index], keys), given = 0;
    bool foreign = !aw_is_unit(unit) || aw_unit_factor(unit, "V|A", &factor, NULL) == AW_OK;
    if (foreign && any_given(keys, count))
        return AW_WARN(model, "suspect-unit",
                       "the column '%s' is in '%s', which is no unit of a load, so its numbers "
                       "multiply the load's size as they are",
                       table->names[column], unit);
    for (int k = 0; k < count; k++) {
        if (!aw_given(*keys[k].value))
            continue;
        given++;
        if (aw_unit_factor(unit, keys[k].unit, &factor, NULL) != AW_OK ||
            fabs(*keys[k].value / factor - 1) > 1e-6)
            return REFUSE(
                "",
                "the column '%s' is in %s, so it is the load itself; remove %s, or make it 1 %s",
                table->names[column], unit, keys[k].name, unit);
    }
    if (!given && load->type == AW_MOMENT)
        return REFUSE("", "say which components the column '%s' is; make each 1 %s",
                      table->names[column], unit);
    for (int k = 0; k < count && !given; k++)
        if (aw_unit_factor(unit, keys[k].unit, &factor, NULL) == AW_OK) {
            *keys[k].value = factor;
            given++;
        }
    if (!given)
        return AW_REFUSE(
            "%s:%d: the column '%s' is in '%s', which is not a unit of %s; correct the header, "
            "choose another column or, if it is a gauge's reading, give the load that 1 stands for",
            table->path, table->header_line, table->names[column], unit, keys[0].name);
    return AW_OK;
}

static aw_status choose_column(const aw_model *model, int index, const aw_table *table, int time,
                               int *column, aw_error *error)
{
    const char *name = model->loads.items[index].signal.column;
    if (name)
        return aw_table_find_column(table, name, column, error);
    if (table->deflectometer)
        return aw_table_find_column(table, "force", column, error);
    aw_guess all = {.word = ""};
    for (int i = 0; i < table->width; i++)
        if (i != time && (*table->names[i] || *aw_table_text(table, 0, i))) {
            aw_guess_offer(&all, *table->names[i] ? table->names[i] : AW_KEY("%d", i + 1));
            *column = i;
        }
    if (all.count != 1)
        return REFUSE("signal", "%s has %d columns beside the time; add column, with one of: %s",
                      table->path, all.count, all.all.text);
    return AW_OK;
}

static aw_status read_record(aw_model *model, int index, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_load *load = &model->loads.items[index];
    aw_signal *signal = &load->signal.shape;
    aw_table *table = NULL;
    AW_TRY(aw_table_read_into(&scratch, load->signal.path,
                              load->signal.block > 0 ? load->signal.block : 0, &table, error));
    int count = signal->times.count = table->rows.count, time = 0, column = 0;
    AW_NEW(model->pool, signal->times.items, count);
    AW_NEW(model->pool, signal->values, count);
    AW_TRY(aw_table_times(table, load->signal.time_column, load->signal.time_unit,
                          signal->times.items, &time, error));
    AW_TRY(choose_column(model, index, table, time, &column, error));
    AW_TRY(aw_table_numbers(table, column, NULL, signal->values, error));
    AW_TRY(adopt_unit(model, index, table, column, error));
    int within = 0;
    for (int i = 0; i < count; i++)
        within += signal->times.items[i] >= 0 && signal->times.items[i] <= model->time.duration;
    if (within < 3 && count > 20)
        return REFUSE("signal",
                      "the record runs from %g s to %g s, and only %d of its %d samples fall "
                      "within the run; set time_unit if its times are not seconds",
                      signal->times.items[0], signal->times.items[count - 1], within, count);
    return AW_OK;
}

static aw_status check_amplitude(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    amplitude keys[MOST_AMPLITUDES];
    int count = list_amplitudes(model, load, keys);
    if (aw_given(load->force) && aw_given(load->pressure))
        return REFUSE("pressure", "this load has both force and pressure; remove one%s",
                      load->type == AW_DISK ? ", or remove radius" : "");
    if (!any_given(keys, count)) {
        aw_phrase names = {""};
        for (int k = 0; k < count; k++)
            names = aw_phrase_of("%s%s%s", names.text, k ? " or " : "", keys[k].name);
        return REFUSE("", "this load has no size; add %s", names.text);
    }
    if (aw_given(load->direction) && !aw_given(load->horizontal) && load->type != AW_MULTIPOLE)
        return REFUSE("direction",
                      "direction is that of a horizontal force; add horizontal, or remove it");
    if (aw_or(load->horizontal, 0) != 0 && aw_is_plane(model) && !model->mesh.file &&
        !aw_given(model->domain.left))
        return REFUSE("horizontal", "a horizontal force has no plane of symmetry; add domain.left");
    return AW_OK;
}

static aw_status name_curve(aw_model *model, int index, aw_error *error)
{
    enum { MOST_CURVES = 60 }; /* the spare bits of a side's tags */
    aw_load *load = &model->loads.items[index];
    if (!model->mesh.file)
        return REFUSE(
            "type",
            "a boundary load presses on a curve of your own mesh; give mesh.file, or use a disk");
    AW_TRY(aw_texts_add(model->pool, &model->curves, error, "%s", load->name));
    while (strcmp(model->curves.items[load->curve], load->name) != 0)
        load->curve++;
    if (load->curve >= MOST_CURVES)
        return REFUSE("name", "loads name more than the limit of %d curves; join some in the mesh",
                      MOST_CURVES);
    return AW_OK;
}

static aw_status check_corners(aw_model *model, int index, aw_error *error)
{
    aw_signal *signal = &model->loads.items[index].signal.shape;
    const double *f = signal->frequencies.items;
    if (signal->frequencies.count != 4 || f[0] < 0 || f[1] <= f[0] || f[2] < f[1] || f[3] <= f[2])
        return REFUSE(
            "signal.frequencies",
            "an Ormsby pulse needs four frequencies that rise; write them as [5, 10, 40, 60]");
    /* Its ripples fade as 1/t², and by this time they are below 0.5% of its peak. */
    double ripple = 2 * (1 / (f[1] - f[0]) + 1 / (f[3] - f[2])) / (f[3] + f[2] - f[1] - f[0]);
    signal->delay = aw_or(signal->delay, aw_rounded(sqrt(ripple / 0.01) / M_PI, 2));
    return AW_OK;
}

static aw_status check_ring(aw_model *model, int index, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    bool sideways = aw_given(load->horizontal) && load->r != 0 && aw_is_axisymmetric(model);
    if (aw_given(load->azimuth) || sideways)
        return AW_REFUSE_AT(model,
                            AW_KEY("loads.%d.%s", index, sideways ? "horizontal" : "azimuth"),
                            "with r this load is a ring, which has no %s; for a single source off "
                            "the axis, give x and y",
                            sideways ? "horizontal force" : "azimuth");
    if (load->order > 0 && load->r == 0)
        return REFUSE("r",
                      "on the axis the poles of a multipole of order %d cancel; give r, the "
                      "radius of its ring",
                      load->order);
    return AW_OK;
}

/* Afterwards x and y place the load, and r is a ring's radius about that place. */
static aw_status settle_position(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    bool polar = aw_or(load->r, 0) != 0 || aw_given(load->azimuth);
    if (polar && (aw_given(load->x) || aw_given(load->y)))
        return REFUSE("", "this load has two places; give r and azimuth, or x and y");
    if (!aw_load_is_disk(load) && load->type != AW_MOMENT && !aw_is_3d(model))
        return check_ring(model, index, error);
    if (polar && aw_is_plane(model))
        return REFUSE("r", "in plane strain a strip lies about r = 0; remove r, and move the rest");
    if (load->r < 0)
        return REFUSE("r", "r is a distance from the axis; make it 0 or more, or give x and y");
    if (polar) {
        load->x = load->r * cos(aw_or(load->azimuth, 0));
        load->y = load->r * sin(aw_or(load->azimuth, 0));
    }
    load->r = load->azimuth = NAN;
    return AW_OK;
}

/* A disk of a given force and pressure has the area that those need. */
static aw_status settle_radius(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    double area = load->force / load->pressure;
    if (!(area > 0 && isfinite(area)))
        return REFUSE("",
                      "this disk lacks the key 'radius'; add it, or give a force and a pressure "
                      "of one sign");
    load->radius = aw_is_plane(model) ? area / 2 : sqrt(area / M_PI);
    load->pressure = NAN;
    return AW_OK;
}

static aw_status settle_drop(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    if (aw_given(load->force) || load->signal.shape.type >= 0)
        return REFUSE("drop",
                      "the drop makes this plate's force; remove force and signal, or drop");
    if (model->time.dispersion_correction > 0)
        return AW_REFUSE_AT(model, "time.dispersion_correction",
                            "dispersion_correction needs a force that is known beforehand, and a "
                            "drop's is not; remove it");
    model->time.dispersion_correction = false;
    load->force = aw_drop_speed(load) * sqrt(load->drop.stiffness * load->drop.mass);
    load->signal.shape.type = AW_HALF_SINE;
    load->signal.shape.duration = M_PI * sqrt(load->drop.mass / load->drop.stiffness);
    return AW_OK;
}

aw_status aw_validate_load(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    aw_signal *signal = &load->signal.shape;
    if ((load->type == AW_MOMENT || load->type == AW_MULTIPOLE) && aw_is_plane(model))
        return REFUSE(
            "type",
            "geometry: plane-strain has no load of type %s; use %s, or geometry: axisymmetric",
            aw_load_names[load->type], load->type == AW_MOMENT ? "explosion" : "monopole");
    if (load->type == AW_DISK && !aw_given(load->radius))
        AW_TRY(settle_radius(model, index, error));
    if (aw_given(load->drop.mass))
        AW_TRY(settle_drop(model, index, error));
    if (signal->type == AW_ORMSBY)
        AW_TRY(check_corners(model, index, error));
    if (signal->type == AW_RICKER || signal->type == AW_GAUSSIAN)
        signal->delay = aw_or(signal->delay, 3 * sqrt(6) / (2 * M_PI * signal->frequency));
    if (signal->type == AW_RECORD && !signal->times.count)
        AW_TRY(read_record(model, index, error));
    AW_TRY(check_amplitude(model, index, error));
    AW_TRY(settle_position(model, index, error));
    load->side = -1;
    if (load->material)
        AW_TRY(aw_validate_name(model, AW_KEY("loads.%d.material", index), load->material,
                                &load->side, error));
    if (load->material &&
        model->materials.items[load->side].medium.fluid != aw_load_kind_of(load).in_fluid)
        return REFUSE("material", "a load of type %s acts in a %s, and '%s' is none; name another",
                      aw_load_names[load->type], aw_load_kind_of(load).in_fluid ? "fluid" : "solid",
                      load->material);
    if (load->type == AW_BOUNDARY)
        return name_curve(model, index, error);
    if (!aw_load_is_disk(load) && !aw_given(load->z))
        return REFUSE("",
                      "this load lacks the key 'z'; add its height, negative below the surface");
    const aw_phrase key = aw_phrase_of("loads.%d", index);
    if (!aw_load_is_disk(load))
        return aw_validate_inside(model, key.text, "the load",
                                  (aw_point){aw_or(load->r, 0), load->z}, error);
    load->z = aw_or(load->z, 0);
    if (aw_given(model->domain.left))
        AW_TRY(aw_validate_inside(model, key.text, "the load's rim",
                                  (aw_point){-load->radius, load->z}, error));
    return aw_validate_inside(model, key.text, "the load's rim", (aw_point){load->radius, load->z},
                              error);
}
