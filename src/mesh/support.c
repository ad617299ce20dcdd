#include "mesh/support.h"

#include "mesh/bond.h"

#include <string.h>

/* Cells that are joined by their edges. A corner alone carries no load. */
typedef struct {
    aw_range box[2];
    bool fixed, deep, wide; /* whether it has a fixed edge, and goes on along z and along r */
    bool loaded;
    const aw_layer *sliding; /* a layer whose free sliding bounds it; or NULL */
} piece;

typedef struct {
    const aw_model *model;
    const aw_mesh *mesh;
    bool sideways; /* whether only the loads and the joints that act horizontally count */
    bool *seen;
    int *waiting;
} search;

static bool acts_on(const search *s, const aw_load *load, const aw_cell *cell)
{
    if (s->sideways && aw_or(load->horizontal, 0) == 0 && aw_or(load->torque, 0) == 0)
        return false;
    if (aw_load_is_on_curve(load))
        return (cell->tags[0] | cell->tags[1] | cell->tags[2] | cell->tags[3]) &
               (uint64_t)AW_TAG_CURVE << load->curve;
    aw_range box[2], span = aw_load_span(load);
    double slack = 100 * aw_cell_slack(cell);
    aw_cell_box(cell, 0, box);
    if (span.high < box[0].low || span.low > box[0].high || load->z < box[1].low - slack ||
        load->z > box[1].high + slack || (load->side >= 0 && load->side != cell->material))
        return false;
    for (int side = 0; side < 4; side++) { /* the cell above takes a load on its top */
        const aw_cell *above = aw_cell_beyond(s->mesh, cell, side);
        if (above && aw_cell_facing(cell, side) == AW_TOP && load->z > box[1].high - slack)
            return load->side >= 0 && load->side != above->material;
    }
    return true;
}

static void take_in(const search *s, const aw_cell *cell, piece *out)
{
    aw_range box[2];
    aw_cell_box(cell, 0, box);
    for (int axis = 0; axis < 2; axis++)
        out->box[axis] = (aw_range){fmin(out->box[axis].low, box[axis].low),
                                    fmax(out->box[axis].high, box[axis].high)};
    for (const aw_load *load = s->model->loads.items;
         !out->loaded && load < s->model->loads.items + s->model->loads.count; load++)
        out->loaded = !load->repeats && acts_on(s, load, cell);
}

static piece walk(const search *s, int first)
{
    piece out = {{{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    int count = 0;
    s->seen[s->waiting[count++] = first] = true;
    while (count > 0) {
        const aw_cell *cell = &s->mesh->cells[s->waiting[--count]];
        take_in(s, cell, &out);
        for (int side = 0; side < 4; side++) {
            const aw_cell *next = aw_cell_beyond(s->mesh, cell, side);
            aw_bond bond = aw_bond_at(s->model, s->mesh, cell->edge[side]);
            if (s->sideways && bond.stiffness == 0) {
                out.sliding = out.sliding && out.sliding > bond.layer ? out.sliding : bond.layer;
                continue;
            }
            out.fixed = out.fixed || cell->tags[side] & AW_TAG_FIXED;
            if (cell->tags[side] & AW_TAG_ABSORBING)
                *(aw_edge_is_radial(aw_cell_facing(cell, side)) ? &out.wide : &out.deep) = true;
            if (next && !s->seen[next - s->mesh->cells])
                s->seen[s->waiting[count++] = (int)(next - s->mesh->cells)] = true;
        }
    }
    return out;
}

static aw_status refuse(const search *s, const piece *loose, bool whole, aw_error *error)
{
    const aw_model *model = s->model;
    const char *key = model->mesh.file ? "mesh"
                      : whole          ? "domain.bottom"
                                       : "domain.regions",
               *remedy = model->mesh.file ? "name the curves that cannot move in mesh.fixed"
                                          : "set domain.bottom: fixed";
    if (loose->sliding)
        return AW_REFUSE_AT(
            model,
            AW_KEY("domain.layers.%d.bond", (int)(loose->sliding - model->domain.layers.items)),
            "nothing holds a layer that slides freely against a static horizontal load or a "
            "torque; give it a bond above 0%s",
            loose->wide ? ", or set domain.side: fixed" : "");
    if (loose->deep && loose->wide)
        return AW_REFUSE_AT(model, key,
                            "in plane strain a static load moves unbounded ground without limit; "
                            "%s, at the depth of firm ground",
                            remedy);
    if (whole)
        return AW_REFUSE_AT(
            model, key,
            "nothing holds this model against a static load; %s, or use analysis: transient",
            remedy);
    return AW_REFUSE_AT(
        model, key,
        "nothing holds the piece from r = %g to %g m and z = %g to %g m against its "
        "static load, as %s; join it to the rest, or use analysis: transient",
        loose->box[0].low, loose->box[0].high, loose->box[1].low, loose->box[1].high,
        model->mesh.file ? "it shares no edge with a piece that is held"
                         : "the voids cut it loose");
}

static aw_status refuse_fluid(const aw_model *model, aw_error *error)
{
    return AW_REFUSE_AT(
        model, "analysis",
        "a fluid flows away from a static load; remove it, or use analysis: transient");
}

aw_status aw_support_check_solid(const aw_model *model, aw_error *error)
{
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused && model->materials.items[m].medium.fluid)
            return refuse_fluid(model, error);
    return AW_OK;
}

/* A plate or a column without end yields without limit, and so does any ground in plane strain. */
aw_status aw_mesh_check_support(const aw_model *model, const aw_mesh *mesh, aw_error *error)
{
    AW_SCRATCH(scratch);
    int cells = mesh->regular_count / model->modes.count;
    for (int c = 0; c < cells; c++)
        if (aw_cell_medium(model, &mesh->cells[c])->fluid)
            return refuse_fluid(model, error);
    for (int sideways = 0; sideways < 2; sideways++) {
        search s = {model, mesh, sideways};
        AW_NEW(&scratch, s.seen, cells);
        AW_NEW(&scratch, s.waiting, cells);
        for (int c = 0; c < cells; c++) {
            if (s.seen[c])
                continue;
            piece own = walk(&s, c);
            bool whole = c == 0 && !memchr(s.seen, false, (size_t)cells);
            if (own.loaded && !own.fixed && !(own.deep && own.wide && aw_is_axisymmetric(model)))
                return refuse(&s, &own, whole, error);
        }
    }
    return AW_OK;
}
