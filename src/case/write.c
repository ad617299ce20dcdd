#include "case/write.h"

#include "base/buffer.h"
#include "case/lookup.h"
#include "text/numbers.h"
#include "text/words.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    yaml_emitter_t emitter;
    yaml_event_t event;
    bool failed;
} writer;

/* `made` is the result of initialising out->event. The emitter frees the event in any case. */
static void emit(writer *out, int made)
{
    if (made && out->failed)
        yaml_event_delete(&out->event);
    else
        out->failed = !made || !yaml_emitter_emit(&out->emitter, &out->event);
}

static void write_scalar(writer *out, const char *text)
{
    bool would_vanish = !*text || strcmp(text, "~") == 0 || aw_same_word(text, "null");
    emit(out, yaml_scalar_event_initialize(
                  &out->event, NULL, NULL, (yaml_char_t *)text, (int)strlen(text), 1, 1,
                  would_vanish ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE));
}

/* YAML 1.1 readers take 1e-08 for text, and 1.0e-08 for a number. */
static void write_number(writer *out, double value)
{
    aw_phrase digits = aw_exact(value);
    const char *exponent = strchr(digits.text, 'e');
    if (exponent && !strchr(digits.text, '.'))
        digits = aw_phrase_of("%.*s.0%s", (int)(exponent - digits.text), digits.text, exponent);
    write_scalar(out, digits.text);
}

static void write_end(writer *out, const aw_key *key, double value)
{
    if (key->flags & AW_ENDLESS && fabs(value) >= AW_NO_END)
        write_scalar(out, value < 0 ? "-inf" : "inf");
    else
        write_number(out, value);
}

static void open_sequence(writer *out, bool flow)
{
    emit(out, yaml_sequence_start_event_initialize(&out->event, NULL, NULL, 1,
                                                   flow ? YAML_FLOW_SEQUENCE_STYLE
                                                        : YAML_BLOCK_SEQUENCE_STYLE));
}

static void open_mapping(writer *out, bool flow)
{
    emit(out, yaml_mapping_start_event_initialize(&out->event, NULL, NULL, 1,
                                                  flow ? YAML_FLOW_MAPPING_STYLE
                                                       : YAML_BLOCK_MAPPING_STYLE));
}

static void write_value(writer *out, const aw_key *key, const void *base, int depth);

static void write_list(writer *out, const aw_key *key, const aw_any_list *list, int depth)
{
    bool named = key->kind == AW_KEY_NAMED;
    if (named)
        open_mapping(out, false);
    else
        open_sequence(out, key->keys->kind != AW_KEY_GROUP);
    for (int i = 0; i < list->count; i++) {
        const char *item = list->items + (size_t)i * key->size;
        if (named)
            write_scalar(out, *(const char *const *)item);
        write_value(out, key->keys, item, depth + 1);
    }
    emit(out, named ? yaml_mapping_end_event_initialize(&out->event)
                    : yaml_sequence_end_event_initialize(&out->event));
}

static void write_value(writer *out, const aw_key *key, const void *base, int depth)
{
    const void *value = (const char *)base + key->offset;
    switch (key->kind) {
    case AW_KEY_NUMBER:
        if (key->unit && strcmp(key->unit, "K") == 0)
            write_scalar(out, aw_phrase_of("%s K", aw_exact(*(const double *)value).text).text);
        else
            write_number(out, *(const double *)value);
        break;
    case AW_KEY_INTEGER:
        write_number(out, *(const int *)value);
        break;
    case AW_KEY_FLAG:
        write_scalar(out, *(const int *)value ? "true" : "false");
        break;
    case AW_KEY_CHOICE:
        write_scalar(out, key->choices[*(const int *)value]);
        break;
    case AW_KEY_TEXT:
    case AW_KEY_PATH:
        write_scalar(out, *(const char *const *)value);
        break;
    case AW_KEY_PAIR:
        open_sequence(out, true);
        write_end(out, key, ((const aw_range *)value)->low);
        write_end(out, key, ((const aw_range *)value)->high);
        emit(out, yaml_sequence_end_event_initialize(&out->event));
        break;
    case AW_KEY_GROUP:
        open_mapping(out, depth > 1);
        for (const aw_key *row = key->keys; row->name; row++)
            if (aw_key_is_given(row, value)) {
                write_scalar(out, row->name);
                write_value(out, row, value, depth + 1);
            }
        emit(out, yaml_mapping_end_event_initialize(&out->event));
        break;
    default:
        write_list(out, key, value, depth);
    }
}

static int collect(void *buffer, unsigned char *bytes, size_t size)
{
    aw_buffer_append(buffer, bytes, size);
    return 1;
}

aw_status aw_model_write(const aw_model *model, aw_pool *pool, const char **yaml, aw_error *error)
{
    AW_BUFFER(text);
    AW_SCRATCH(scratch);
    aw_model shown = *model;
    shown.materials = (__typeof__(shown.materials)){0};
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].hidden)
            AW_APPEND(&scratch, shown.materials, model->materials.items[m]);
    aw_load dropped = *model->loads.items; /* whose force and signal are only what is expected */
    if (aw_has_drop(model)) {
        dropped.force = dropped.signal.shape.duration = NAN;
        dropped.signal.shape.type = -1;
        shown.loads.items = &dropped;
    }
    shown.loads.items = shown.loads.count ? shown.loads.items : NULL;
    writer out = {.failed = false};
    if (!yaml_emitter_initialize(&out.emitter))
        return AW_OUT_OF_MEMORY;
    yaml_emitter_set_output(&out.emitter, collect, &text);
    yaml_emitter_set_unicode(&out.emitter, 1);
    yaml_emitter_set_width(&out.emitter, 96);
    emit(&out, yaml_stream_start_event_initialize(&out.event, YAML_UTF8_ENCODING));
    emit(&out, yaml_document_start_event_initialize(&out.event, NULL, NULL, NULL, 1));
    write_value(&out, &aw_case_key, &shown, 0);
    emit(&out, yaml_document_end_event_initialize(&out.event, 1));
    emit(&out, yaml_stream_end_event_initialize(&out.event));
    yaml_emitter_delete(&out.emitter);
    if (out.failed)
        return AW_REFUSE("%s:1: the case cannot be written out; rename any file or folder that it "
                         "uses whose name is not UTF-8",
                         model->file);
    return aw_buffer_keep(&text, pool, yaml, error);
}
