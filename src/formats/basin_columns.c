#include "formats/basin_columns.h"

#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

/* The first is the name in --columns. */
static const char *const names[AW_BASIN_ROLES][4] = {
    {"station", "chainage", "distance", "location"},
    {"drop"},
    {"force", "load"},
    {"pressure", "stress"},
    {"radius", "plate radius"},
    {"temperature", "temp"},
    {"pulse", "pulse time", "pulse duration"}};

/* The number in a name such as "d3", "D300" or "Defl 2"; or -1. */
static long number_after(const char *name, const char *const *starts, int count)
{
    for (int k = 0; k < count; k++) {
        if (!aw_same_start(name, starts[k], strlen(starts[k])))
            continue;
        const char *digits = name + strlen(starts[k]);
        digits += strspn(digits, " _-");
        char *end = NULL;
        long number = aw_is_digit(*digits) ? strtol(digits, &end, 10) : -1;
        if (end && (!*end || aw_is_unit(end + strspn(end, " _"))))
            return number;
    }
    return -1;
}

static long deflection_number(const char *name)
{
    return number_after(name, (const char *[]){"d", "w", "def", "defl", "deflection", "disp"}, 6);
}

static long offset_number(const char *name)
{
    return number_after(name, (const char *[]){"r", "offset"}, 2);
}

static aw_status place_of(aw_pool *pool, const char *key, aw_basin_columns *out,
                          aw_basin_column **place, aw_error *error)
{
    long deflection = deflection_number(key), offset = offset_number(key),
         sensor = deflection > 0 ? deflection : offset;
    aw_guess guess = {.word = key};
    for (int role = 0; role < AW_BASIN_ROLES; role++) {
        aw_guess_offer(&guess, names[role][0]);
        *place = &out->roles[role];
        if (aw_same_word(key, names[role][0]))
            return AW_OK;
    }
    if (sensor >= 1 && sensor <= AW_MAX_SENSORS) {
        *place = deflection > 0 ? &out->deflections[sensor - 1] : &out->offsets[sensor - 1];
        out->sensors = deflection > out->sensors ? (int)deflection : out->sensors;
        return AW_OK;
    }
    aw_guess_offer(&guess, "d1");
    aw_guess_offer(&guess, "r1");
    if (!strchr(key, '.'))
        return AW_REFUSE(
            "--columns: '%s' is neither a part of a basin nor a dotted key of the case; %s", key,
            aw_guess_advice(&guess).text);
    AW_APPEND(pool, out->settings, (aw_basin_column){-1, "", key});
    *place = &out->settings.items[out->settings.count - 1];
    return AW_OK;
}

/* KEY=NAME, or KEY=NAME (unit) for a column whose header has none. */
static aw_status take_told(aw_pool *pool, const aw_table *table, char *item, aw_basin_columns *out,
                           aw_error *error)
{
    char *name = strchr(item, '=');
    if (!name)
        return AW_REFUSE("--columns: '%s' names no column; write KEY=NAME, as in force=Load", item);
    *name++ = '\0';
    aw_basin_column *place = NULL;
    AW_TRY(place_of(pool, aw_trim(item), out, &place, error));
    if (place->column >= 0)
        return AW_REFUSE("--columns gives %s twice; remove one", item);
    name = aw_trim(name);
    AW_TRY(aw_table_find_column(table, name, &place->column, error));
    place->unit = aw_table_unit_or_suffix(table, place->column);
    char *open = strpbrk(name, "([");
    if (open && !*place->unit) {
        open[strcspn(open, ")]")] = '\0';
        place->unit = aw_trim(open + 1);
    }
    return AW_OK;
}

static bool is_taken(const aw_basin_columns *all, int column)
{
    bool taken = false;
    for (int k = 0; k < AW_MAX_SENSORS; k++)
        taken = taken || all->deflections[k].column == column || all->offsets[k].column == column ||
                (k < AW_BASIN_ROLES && all->roles[k].column == column);
    for (int k = 0; k < all->settings.count; k++)
        taken = taken || all->settings.items[k].column == column;
    return taken;
}

static aw_status find_by_name(aw_pool *pool, const aw_table *table, int column, bool sensors_told,
                              aw_basin_columns *out, aw_error *error)
{
    const char *whole = table->names[column];
    aw_basin_column found = {column, aw_table_unit_or_suffix(table, column), whole};
    bool suffixed = found.unit > whole && found.unit < whole + strlen(whole);
    aw_phrase name = aw_phrase_of("%.*s", suffixed ? (int)(found.unit - whole) - 1 : 200, whole);
    long offset = offset_number(name.text);
    for (int k = 0; k < 4 * AW_BASIN_ROLES; k++)
        if (names[k / 4][k % 4] && aw_same_word(name.text, names[k / 4][k % 4]) &&
            (out->roles[k / 4].column < 0 || (k % 4 == 0 && out->roles[k / 4].key)))
            out->roles[k / 4] = found;
    if (offset >= 1 && offset <= AW_MAX_SENSORS && out->offsets[offset - 1].column < 0)
        out->offsets[offset - 1] = found;
    if (!sensors_told && deflection_number(name.text) >= 0) {
        if (out->sensors == AW_MAX_SENSORS)
            return AW_REFUSE(
                "%s:%d: this passes the limit of %d sensors; pick some with --columns d1=NAME,...",
                table->path, table->header_line, AW_MAX_SENSORS);
        out->deflections[out->sensors++] = found;
    }
    if (aw_same_start(whole, "materials.", 10) || aw_same_start(whole, "domain.", 7)) {
        found.unit = table->units[column];
        AW_TRY(aw_pool_print(pool, &found.key, error, "%s", whole));
        AW_APPEND(pool, out->settings, found);
    }
    return AW_OK;
}

/* Sensors go by their numbers, unless one repeats, as that of a sensor behind the plate may. */
static aw_status order_sensors(aw_pool *pool, const aw_table *table, aw_basin_columns *all,
                               aw_texts *warnings, aw_error *error)
{
    aw_basin_column sorted[AW_MAX_SENSORS] = {{0}};
    long numbers[AW_MAX_SENSORS] = {0};
    bool moved = false;
    for (int k = 0; k < all->sensors; k++)
        numbers[k] = deflection_number(all->deflections[k].key);
    for (int k = 0; k < all->sensors; k++) {
        int rank = 0;
        for (int other = 0; other < all->sensors; other++) {
            if (numbers[other] == numbers[k] && other != k)
                return AW_OK;
            rank += numbers[other] < numbers[k];
        }
        sorted[rank] = all->deflections[k];
        moved = moved || rank != k;
    }
    if (!moved)
        return AW_OK;
    memcpy(all->deflections, sorted, (size_t)all->sensors * sizeof *sorted);
    return aw_texts_add(pool, warnings, error,
                        "%s:%d: the sensors are taken in the order of their numbers, from '%s', "
                        "and not in that of the columns; for another, give --columns d1=NAME,...",
                        table->path, table->header_line, sorted[0].key);
}

/* A table may hold the nominal load beside the measured one. */
static aw_status warn_of_other_force(aw_pool *pool, const aw_table *table,
                                     const aw_basin_columns *all, aw_texts *warnings,
                                     aw_error *error)
{
    const aw_basin_column *force = &all->roles[AW_BASIN_FORCE];
    double factor = 1;
    if (force->key)
        for (int k = table->width - 1; k >= 0; k--)
            if (!is_taken(all, k) && *table->units[k] &&
                aw_unit_factor(table->units[k], "N", &factor, NULL) == AW_OK)
                return aw_texts_add(pool, warnings, error,
                                    "%s:%d: the force is taken from '%s', although '%s' is a force "
                                    "too; say which with --columns force=NAME",
                                    table->path, table->header_line, force->key, table->names[k]);
    return AW_OK;
}

aw_status aw_basin_columns_find(aw_pool *pool, const aw_table *table, const char *told,
                                aw_texts *warnings, aw_basin_columns *out, aw_error *error)
{
    const aw_basin_column none = {-1, "", NULL};
    *out = (aw_basin_columns){.sensors = 0};
    for (int k = 0; k < AW_MAX_SENSORS; k++)
        out->deflections[k] = out->offsets[k] = out->roles[k % AW_BASIN_ROLES] = none;
    const char *copy = NULL;
    char *rest = NULL;
    AW_TRY(aw_pool_print(pool, &copy, error, "%s", told ? told : ""));
    for (char *item = strtok_r((char *)copy, ",", &rest); item; item = strtok_r(NULL, ",", &rest))
        AW_TRY(take_told(pool, table, item, out, error));
    bool sensors_told = out->sensors > 0;
    for (int column = 0; column < table->width; column++)
        if (!is_taken(out, column))
            AW_TRY(find_by_name(pool, table, column, sensors_told, out, error));
    if (!sensors_told)
        AW_TRY(order_sensors(pool, table, out, warnings, error));
    for (int k = 0; k < out->sensors || !k; k++)
        if (out->deflections[k].column < 0)
            return AW_REFUSE(
                "%s:%d: no column is known to hold the deflection d%d, and this is no Dynatest F25 "
                "or JILS file; name the columns, as in --columns force=Load,d1=D0,d2=D200",
                table->path, table->header_line, k + 1);
    if (out->roles[AW_BASIN_FORCE].column < 0 && out->roles[AW_BASIN_PRESSURE].column < 0)
        return AW_REFUSE(
            "%s:%d: no column is known to hold the load; name it with --columns force=NAME",
            table->path, table->header_line);
    if (out->roles[AW_BASIN_PRESSURE].column >= 0 && !out->roles[AW_BASIN_PRESSURE].key &&
        out->roles[AW_BASIN_FORCE].key)
        out->roles[AW_BASIN_FORCE] = none; /* what the user names comes first */
    return warn_of_other_force(pool, table, out, warnings, error);
}
