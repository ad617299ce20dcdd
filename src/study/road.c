#include "study/road.h"

#include "base/file.h"

#include <math.h>

static json_t *numbers_of(const double *values, int count)
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(list, aw_json_number(values[i]));
    return list;
}

void aw_road_write(const aw_road *road, json_t *out)
{
    json_t *keys = json_array(), *stations = json_array();
    for (const aw_free_key *key = road->keys; key < road->keys + road->key_count; key++)
        json_array_append_new(keys,
                              json_pack("{s:o, s:b, s:f}", "key", aw_json_string(key->key),
                                        "logarithmic", key->logarithmic, "width", key->width));
    for (const aw_road_station *s = road->stations.items;
         s < road->stations.items + road->stations.count; s++) {
        json_t *covariance = json_array();
        for (int j = 0; j < road->key_count; j++)
            json_array_append_new(covariance, numbers_of(s->covariance.at[j], road->key_count));
        json_array_append_new(
            stations,
            json_pack(
                "{s:o, s:s, s:o, s:o, s:o, s:o, s:o}", "station", aw_json_string(s->name), "status",
                s->status, "message", aw_json_string(s->message), "temperature",
                aw_json_number(s->temperature), "values", numbers_of(s->values, road->key_count),
                "covariance", covariance, "settings",
                aw_json_texts(&(aw_texts){(const char **)s->settings, road->settings.count})));
    }
    json_object_update_new(out, json_pack("{s:o, s:o, s:o}", "keys", keys, "settings",
                                          aw_json_texts(&road->settings), "stations", stations));
}

static double number_in(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *text_in(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

static aw_status read_station(aw_pool *pool, const json_t *given, aw_road *road, aw_error *error)
{
    aw_road_station own = {text_in(json_object_get(given, "station")),
                           text_in(json_object_get(given, "status")),
                           text_in(json_object_get(given, "message")),
                           number_in(json_object_get(given, "temperature"))};
    const char **settings = NULL;
    AW_NEW(pool, settings, road->settings.count);
    for (int k = 0; k < road->settings.count; k++)
        settings[k] = text_in(json_array_get(json_object_get(given, "settings"), k));
    own.settings = settings;
    for (int j = 0; j < road->key_count; j++) {
        own.values[j] = number_in(json_array_get(json_object_get(given, "values"), j));
        for (int k = 0; k < road->key_count; k++)
            own.covariance.at[j][k] = number_in(
                json_array_get(json_array_get(json_object_get(given, "covariance"), j), k));
    }
    AW_APPEND(pool, road->stations, own);
    return AW_OK;
}

aw_status aw_road_read(aw_pool *pool, const char *folder, aw_road *out, aw_error *error)
{
    const char *path = NULL;
    char *text = NULL;
    size_t size = 0;
    AW_TRY(aw_pool_print(pool, &path, error, "%s/survey.json", folder));
    if (!aw_file_exists(path))
        return AW_REFUSE(
            "--stations %s: this has no survey.json; give the folder of axiwave backcalculate "
            "or, if it is from an earlier version, run that command on it again",
            folder);
    AW_TRY(aw_folder_verify(folder, NULL, error));
    AW_TRY(aw_file_read(pool, path, AW_MAX_SURVEY_BYTES, &text, &size, error));
    json_t *all = json_loadb(text, size, 0, NULL);
    AW_TRY(aw_json_keep(pool, all ? all : json_null(), error));
    const json_t *keys = json_object_get(all, "keys"), *settings = json_object_get(all, "settings"),
                 *stations = json_object_get(all, "stations");
    if (!json_array_size(stations) || !json_array_size(keys) ||
        json_array_size(keys) > AW_MAX_FREE_KEYS)
        return AW_REFUSE("%s:1: this is not as axiwave writes it; run backcalculate again", path);
    *out = (aw_road){(int)json_array_size(keys)};
    for (int j = 0; j < out->key_count; j++) {
        const json_t *key = json_array_get(keys, j);
        out->keys[j] = (aw_free_key){text_in(json_object_get(key, "key")),
                                     json_is_true(json_object_get(key, "logarithmic")),
                                     number_in(json_object_get(key, "width"))};
    }
    for (size_t k = 0; k < json_array_size(settings); k++)
        AW_APPEND(pool, out->settings, text_in(json_array_get(settings, k)));
    for (size_t i = 0; i < json_array_size(stations); i++)
        AW_TRY(read_station(pool, json_array_get(stations, i), out, error));
    return AW_OK;
}
