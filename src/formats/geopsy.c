#include "formats/geopsy.h"

#include "base/limits.h"
#include "text/numbers.h"

#include <math.h>
#include <string.h>

static const aw_curve curves[] = {{"thickness", "m"},   {"cp", "m/s"}, {"cs", "m/s"},
                                  {"density", "kg/m3"}, {"qp", ""},    {"qs", ""}};
enum { MOST = AW_COUNT(curves), ELASTIC = 4 };

typedef struct {
    const char *at;
    int line, count; /* of the row's numbers; 0 at the end, and -1 if it holds anything else */
    double values[MOST];
} scanner;

static void next_row(scanner *in)
{
    for (in->count = 0; *in->at && !in->count; in->line++) {
        const char *at = in->at + strspn(in->at, " \t");
        in->at += strcspn(in->at, "\n");
        in->at += *in->at != '\0';
        while (in->count >= 0 && !strchr("#\n", *at)) {
            size_t length = strcspn(at, " \t\n#");
            aw_phrase word = aw_phrase_of("%.*s", (int)fmin((double)length, 100), at);
            word.text[strcspn(word.text, ",")] = strchr(word.text, ',') ? '.' : '\0';
            bool sound = in->count < MOST && length == strlen(word.text) &&
                         aw_scan_number(word.text, &in->values[in->count]) == word.text + length;
            in->count = sound ? in->count + 1 : -1;
            at += length + strspn(at + length, " \t");
        }
    }
}

/* 0 if the row is no count. */
static int layers_in(const scanner *in)
{
    double count = in->values[0];
    return in->count == 1 && count >= 1 && count <= AW_MAX_TABLE_LINES && count == floor(count)
               ? (int)count
               : 0;
}

bool aw_is_geopsy(const char *text, bool expected)
{
    scanner in = {text};
    next_row(&in);
    int layers = layers_in(&in);
    for (int k = 0; k < (expected ? layers > 0 : layers); k++) {
        next_row(&in);
        if (in.count != ELASTIC && in.count != MOST)
            return false;
    }
    return layers && (expected || in.values[0] == 0);
}

aw_status aw_geopsy_parse(aw_pool *pool, const char *text, int block, aw_log *out, aw_error *error)
{
    scanner in = {text};
    out->format = AW_LOG_GEOPSY;
    out->blocks = 0;
    for (next_row(&in); in.count; next_row(&in)) {
        int layers = layers_in(&in), start = in.line;
        bool chosen = ++out->blocks == (block ? block : 1);
        if (!layers)
            return AW_REFUSE(
                "%s:%d: a model's count of layers should stand here; correct the count above",
                out->path, in.line);
        out->header_line = chosen ? start : out->header_line;
        for (int k = 0; k < layers; k++) {
            next_row(&in);
            if (in.count != ELASTIC && in.count != MOST)
                return AW_REFUSE("%s:%d: the model of line %d lacks layer %d of %d; give its "
                                 "thickness, cp, cs and density",
                                 out->path, in.line, start, k + 1, layers);
            if (chosen && !k)
                for (int c = 0; c < in.count; c++)
                    AW_APPEND(pool, out->curves, curves[c]);
            if (chosen)
                for (int c = 0; c < out->curves.count; c++)
                    AW_APPEND(pool, out->values, c < in.count ? in.values[c] : NAN);
            if (chosen)
                AW_APPEND(pool, out->lines, in.line);
        }
    }
    return out->lines.count ? AW_OK
                            : AW_REFUSE("%s:1: there is no model %d; give a block from 1 to %d",
                                        out->path, block, out->blocks);
}
