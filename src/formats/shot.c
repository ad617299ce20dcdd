#include "formats/shot.h"

#include "formats/table_read.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { TEXT_HEADER = 3200, FILE_HEADER = 3600, TRACE_HEADER = 240, BLOCK_HEADER = 32 };
typedef enum { NONE, SHORT, LONG, PACKED, FLOAT, DOUBLE, IBM } coding; /* numbered as in SEG-2 */
static const double widths[] =
    {[SHORT] = 2, [LONG] = 4, [PACKED] = 2.5, [FLOAT] = 4, [DOUBLE] = 8, [IBM] = 4},
                    foot = 0.3048;

typedef struct {
    aw_pool *pool;
    const char *path, *bytes;
    size_t size;
    aw_shot *out;
    bool big; /* whether the most significant byte is first */
} reader;

/* Past the end of the file, every byte is 0. */
static uint64_t bits_at(const reader *in, size_t at, int width)
{
    uint64_t bits = 0;
    for (int i = 0; i < width && at + width <= in->size; i++)
        bits = bits << 8 | (unsigned char)in->bytes[at + (in->big ? i : width - 1 - i)];
    return bits;
}

/* Four packed samples follow a word of their exponents, and are in ones' complement. */
static double number_at(const reader *in, size_t at, coding kind, size_t index)
{
    if (kind == PACKED) {
        size_t group = at + index / 4 * 10;
        int value = (int16_t)bits_at(in, group + 2 + index % 4 * 2, 2);
        return ldexp(value + (value < 0), (int)(bits_at(in, group, 2) >> index % 4 * 4 & 15));
    }
    union {
        uint64_t bits;
        double value;
    } wide = {bits_at(in, at + index * (size_t)widths[kind], (int)widths[kind])};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    if (kind == IBM)
        return ldexp(narrow.bits & 0xffffff, 4 * ((int)(narrow.bits >> 24 & 127) - 70)) *
               (narrow.bits >> 31 ? -1 : 1);
    return kind == SHORT   ? (int16_t)narrow.bits
           : kind == LONG  ? (double)(int32_t)narrow.bits
           : kind == FLOAT ? narrow.value
                           : wide.value;
}

typedef struct {
    size_t at, samples;
    coding kind;
    double start, interval, factor, offset;
} trace_header;

static aw_status add_trace(const reader *in, trace_header own, aw_error *error)
{
    aw_shot *out = in->out;
    aw_shot_trace trace = {own.offset};
    int number = out->traces.count + 1;
    if (own.kind <= NONE || own.kind > IBM || own.samples < 2 ||
        !(own.interval > 0 && own.interval < 1e3) || !isfinite(own.start))
        return AW_REFUSE("%s: the header of trace %d, before byte %zu, is damaged or has an "
                         "unknown sample format; export the record again",
                         in->path, number, own.at);
    if ((double)own.at + widths[own.kind] * (double)own.samples > (double)in->size)
        return AW_REFUSE("%s: the record is cut off in trace %d, at byte %zu; copy it again",
                         in->path, number, in->size);
    if (number > 1 && ((size_t)out->samples != own.samples || out->interval != own.interval ||
                       out->start != own.start))
        return AW_REFUSE(
            "%s: trace %d is sampled at other times than the first; export one shot alone",
            in->path, number);
    if (number > AW_MAX_SHOT_TRACES || (size_t)number * own.samples > in->size)
        return AW_REFUSE("%s: the record passes the limit of %d traces, or its traces overlap; "
                         "export one shot alone",
                         in->path, AW_MAX_SHOT_TRACES);
    *out = (aw_shot){out->traces, (int)own.samples, own.start, own.interval};
    AW_NEW(in->pool, trace.values, out->samples);
    for (size_t i = 0; i < own.samples; i++) {
        trace.values[i] = own.factor * number_at(in, own.at, own.kind, i);
        if (!isfinite(trace.values[i]))
            return AW_REFUSE("%s: sample %zu of trace %d is no number; export the record again",
                             in->path, i + 1, number);
    }
    AW_APPEND(in->pool, out->traces, trace);
    return AW_OK;
}

/* What follows a keyword among SEG-2's strings, each of which starts with its length. */
static aw_phrase keyword(const reader *in, size_t at, size_t end, const char *name)
{
    for (size_t length = bits_at(in, at, 2);
         length > 2 && at + length <= end && at + length <= in->size;
         at += length, length = bits_at(in, at, 2)) {
        const aw_phrase text = aw_phrase_of("%.*s", (int)length - 2, in->bytes + at + 2);
        if (aw_same_start(text.text, name, strlen(name)))
            return aw_phrase_of("%s", text.text + strlen(name));
    }
    return (aw_phrase){""};
}

static double nth_number(aw_phrase text, int index, double otherwise)
{
    const char *rest = text.text;
    double value = otherwise;
    for (int i = 0; i <= index && rest; i++)
        rest = aw_scan_number(rest + strspn(rest, " \t"), &value);
    return rest ? value : otherwise;
}

static aw_status read_seg2(const reader *in, aw_error *error)
{
    const aw_phrase units = keyword(in, BLOCK_HEADER + bits_at(in, 4, 2), in->size, "UNITS");
    double length = strcasestr(units.text, "FEET")    ? foot
                    : strcasestr(units.text, "INCH")  ? foot / 12
                    : strcasestr(units.text, "CENTI") ? 0.01
                                                      : 1;
    for (size_t i = 0; i < bits_at(in, 6, 2); i++) {
        size_t at = bits_at(in, BLOCK_HEADER + 4 * i, 4), first = at + BLOCK_HEADER,
               end = at + bits_at(in, at + 2, 2);
        if (bits_at(in, at, 2) != 0x4422)
            return AW_REFUSE("%s: the record is cut off or damaged at byte %zu, where trace %zu "
                             "should start; copy it again",
                             in->path, at, i + 1);
        const aw_phrase source = keyword(in, first, end, "SOURCE_LOCATION"),
                        receiver = keyword(in, first, end, "RECEIVER_LOCATION");
        const trace_header own = {
            end,
            bits_at(in, at + 8, 4),
            bits_at(in, at + 12, 1) < IBM ? (coding)bits_at(in, at + 12, 1) : NONE,
            nth_number(keyword(in, first, end, "DELAY"), 0, 0),
            nth_number(keyword(in, first, end, "SAMPLE_INTERVAL"), 0, NAN),
            nth_number(keyword(in, first, end, "DESCALING_FACTOR"), 0, 1),
            length * hypot(nth_number(receiver, 0, NAN) - nth_number(source, 0, NAN),
                           nth_number(receiver, 1, 0) - nth_number(source, 1, 0))};
        AW_TRY(add_trace(in, own, error));
    }
    return in->out->traces.count
               ? AW_OK
               : AW_REFUSE("%s: the record has no trace; copy it again", in->path);
}

/* The offset's own field is in whole units, and is often 0, so the coordinates come first unless
 * they are angles. */
static aw_status read_traces(const reader *in, size_t at, coding kind, bool filed, aw_error *error)
{
    double length = filed && bits_at(in, TEXT_HEADER + 54, 2) == 2 ? foot : 1;
    do {
        if (at + TRACE_HEADER > in->size)
            return AW_REFUSE("%s: the record is cut off in trace %d, at byte %zu; copy it again",
                             in->path, in->out->traces.count + 1, in->size);
        double scalar = number_at(in, at + 70, SHORT, 0),
               apart = hypot(number_at(in, at + 72, LONG, 2) - number_at(in, at + 72, LONG, 0),
                             number_at(in, at + 72, LONG, 3) - number_at(in, at + 72, LONG, 1)) *
                       (scalar < 0 ? -1 / scalar : fmax(scalar, 1));
        size_t samples = bits_at(in, at + 114, 2), interval = bits_at(in, at + 116, 2);
        const trace_header own = {
            at + TRACE_HEADER,
            samples || !filed ? samples : bits_at(in, TEXT_HEADER + 20, 2),
            kind,
            1e-3 * number_at(in, at + 108, SHORT, 0),
            1e-6 * (double)(interval || !filed ? interval : bits_at(in, TEXT_HEADER + 16, 2)),
            1,
            length * (apart > 0 && bits_at(in, at + 88, 2) < 2
                          ? apart
                          : fabs(number_at(in, at + 36, LONG, 0)))};
        AW_TRY(add_trace(in, own, error));
        at = own.at + own.samples * (size_t)widths[kind];
    } while (at < in->size);
    return AW_OK;
}

static aw_status read_table(const reader *in, aw_error *error)
{
    aw_table *table = NULL;
    aw_shot *out = in->out;
    double *times = NULL;
    int clock = -1;
    AW_TRY(aw_table_parse_into(in->pool, in->path, in->bytes, in->size, 0, &table, error));
    *out = (aw_shot){.samples = table->rows.count, .interval = NAN};
    if (out->samples < 2 || table->width > AW_MAX_SHOT_TRACES)
        return AW_REFUSE("%s:1: a table of traces has a row for each time, and at most %d columns",
                         in->path, AW_MAX_SHOT_TRACES);
    if (aw_same_word(table->names[0], "t") ||
        aw_same_start(table->names[0], "time", strlen("time"))) {
        AW_NEW(in->pool, times, out->samples);
        AW_TRY(aw_table_times(table, NULL, NULL, times, &clock, error));
        *out = (aw_shot){
            {0}, out->samples, *times, (times[out->samples - 1] - *times) / (out->samples - 1)};
        for (int i = 0; i < out->samples; i++)
            if (fabs(times[i] - *times - i * out->interval) > 0.3 * out->interval)
                return AW_REFUSE("%s:%d: the times are not evenly spaced; resample the record",
                                 in->path, table->rows.items[i].line);
    }
    for (int column = clock + 1; column < table->width; column++) {
        aw_shot_trace trace = {NAN};
        AW_NEW(in->pool, trace.values, out->samples);
        AW_TRY(aw_table_numbers(table, column, NULL, trace.values, error));
        AW_APPEND(in->pool, out->traces, trace);
    }
    return AW_OK;
}

/* SU has no mark. Its second trace repeats the first one's sampling; and no text has four zeros in
 * a row. */
aw_status aw_shot_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                        bool tables, aw_shot *out, aw_error *error)
{
    static const coding codings[] = {[1] = IBM, [2] = LONG, [3] = SHORT, [5] = FLOAT, [6] = DOUBLE};
    reader in = {pool, path, bytes, size, out};
    bool binary = size > 0 && memmem(bytes, size, "\0\0\0\0", 4);
    *out = (aw_shot){0};
    for (int big = 0; big < 2 && binary; big++) {
        in.big = big;
        size_t format = bits_at(&in, TEXT_HEADER + 24, 2),
               next = TRACE_HEADER + 4 * bits_at(&in, 114, 2);
        if (bits_at(&in, 0, 2) == 0x3a55)
            return read_seg2(&in, error);
        if (memchr(bytes, 0, size < 16 ? size : 16) && next > TRACE_HEADER &&
            bits_at(&in, 116, 2) &&
            (next == size || bits_at(&in, 114, 4) == bits_at(&in, next + 114, 4)))
            return read_traces(&in, 0, FLOAT, false, error);
        if (format && format < (size_t)AW_COUNT(codings) && codings[format] &&
            bits_at(&in, TEXT_HEADER + 20, 2))
            return read_traces(
                &in,
                FILE_HEADER + (bits_at(&in, 3500, 2) ? TEXT_HEADER * bits_at(&in, 3504, 2) : 0),
                codings[format], true, error);
    }
    if (binary && tables)
        return AW_REFUSE("%s: this is no whole record in SEG-2, SEG-Y or SU; copy it again, or "
                         "export it as one of those",
                         path);
    return tables ? read_table(&in, error) : AW_OK;
}
