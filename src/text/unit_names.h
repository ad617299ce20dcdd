/* The names that engineers give units, as UDUNITS-2 spells them. */
#ifndef AW_TEXT_UNIT_NAMES_H
#define AW_TEXT_UNIT_NAMES_H

#include "base/print.h"

#include <stdbool.h>

typedef enum {
    AW_NAME_PLAIN,
    AW_NAME_MASS,  /* which also stands for its weight */
    AW_NAME_FORCE, /* which in a density stands for its mass */
    AW_NAME_CYCLE, /* one of a frequency, and 2π of an angular rate */
    AW_NAME_ANGLE,
    AW_NAME_TON, /* metric or short, as the names beside it are */
} aw_name_kind;

typedef struct {
    aw_phrase meaning;
    const char *other; /* a second meaning, of another dimension; or NULL */
    const char
        *doubt; /* if two meanings of one dimension are both plausible, what to write instead */
    aw_name_kind kind;
    bool imperial;
} aw_unit_name;

/* One word, singular or plural, in any case but that of the prefixes m and M. A word that is not
 * listed means what UDUNITS takes it for. */
aw_unit_name aw_unit_name_of(const char *word);

/* Replaces typographic signs, such as ㎫, ³ and ″, by letters, digits and plain quotes. */
aw_phrase aw_unit_plain_text(const char *text);

#endif
