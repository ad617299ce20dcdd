#include "methods/modes/roots.h"

/* Bisection on the count leaves the root alone, and the secant on the determinant then finds it.
 * The count says on which side each point is, so the bracket always holds. */
typedef struct {
    aw_bracket *bracket;
    int steps;
    bool seen[2];  /* whether the count has been taken on that side */
    bool alone[2]; /* whether no other root lies between that end and this one's */
    double stride; /* as a share, from a guess towards the other side */
    double x, ends[2], last[2], values[2]; /* the last two are of the two latest points */
} seeker;

/* The speed of the same mode at a nearby frequency is a good first guess. */
static void begin(seeker *s, aw_bracket *bracket, const aw_bracket *first)
{
    enum { FURTHEST = 6 };
    *s = (seeker){bracket, .stride = INFINITY, .x = bracket->ends[0],
                  .ends = {bracket->ends[0], bracket->ends[1]}};
    bracket->root = NAN;
    for (int back = 1; first && back <= bracket - first && back <= FURTHEST; back++) {
        const aw_bracket *near = bracket - back;
        double guess = near->root * bracket->fixed / near->fixed;
        if (near->index == bracket->index && near->fixed != bracket->fixed &&
            (guess - s->ends[0]) * (guess - s->ends[1]) < 0) {
            s->x = guess;
            s->stride = 0.4 * fabs(bracket->fixed / near->fixed - 1) + 1e-3;
            return;
        }
    }
}

/* Returns whether it is done. */
static bool take(seeker *s, double count, double size, double accuracy)
{
    enum { HALVE_FROM = 40, MOST_STEPS = 200 };
    int index = s->bracket->index, side = count > index;
    if (!s->seen[!side] && s->x == s->ends[!side])
        return true;
    s->seen[side] = true;
    s->ends[side] = s->x;
    s->alone[side] = count == index + side;
    s->last[0] = s->last[1];
    s->values[0] = s->values[1];
    s->last[1] = s->x;
    s->values[1] = side ? size : -size;
    s->steps++;
    if (!s->seen[!side]) {
        double way = s->ends[!side] - s->x;
        s->x =
            fabs(way) > s->stride * s->x ? s->x + copysign(s->stride * s->x, way) : s->ends[!side];
        s->stride *= 4;
        return false;
    }
    double width = fabs(s->ends[1] - s->ends[0]),
           next = s->x - s->values[1] * (s->x - s->last[0]) / (s->values[1] - s->values[0]),
           move = fabs(next - s->x);
    bool usable = s->alone[0] && s->alone[1] && s->steps < HALVE_FROM &&
                  (next - s->ends[0]) * (next - s->ends[1]) <= 0 && width < 0.15 * s->x;
    bool settled =
        usable && move <= accuracy * s->x && fabs(s->x - s->last[0]) < 1e3 * accuracy * s->x;
    s->x = usable && (move > 0 || settled) ? next : (s->ends[0] + s->ends[1]) / 2;
    s->bracket->root = s->x;
    return settled || width <= accuracy * s->x || s->steps > MOST_STEPS;
}

void aw_guide_find(const aw_guide *guide, bool along_omega, double accuracy, aw_bracket *brackets,
                   int count)
{
    seeker lanes[AW_LANES] = {{NULL}};
    aw_lanes fixed = {1, 1, 1, 1}, x = fixed;
    aw_tally tally;
    int taken[AW_LANES] = {0};
    for (int done = 0; done < count;) {
        for (int i = 0; i < AW_LANES; i++) {
            aw_bracket *first = brackets + count * i / AW_LANES; /* each lane has a stretch */
            if (!lanes[i].bracket && first + taken[i] < brackets + count * (i + 1) / AW_LANES)
                begin(&lanes[i], first + taken[i]++, along_omega ? NULL : first);
            if (lanes[i].bracket) {
                fixed[i] = lanes[i].bracket->fixed;
                x[i] = lanes[i].x;
            }
        }
        guide->count(guide->ground, along_omega ? &x : &fixed, along_omega ? &fixed : &x, &tally);
        for (int i = 0; i < AW_LANES; i++)
            if (lanes[i].bracket && take(&lanes[i], tally.count[i], tally.size[i], accuracy)) {
                lanes[i].bracket = NULL;
                done++;
            }
    }
}
