/* The table of a case's keys. It drives parsing, advice, --set and the written-out case. */
#ifndef AW_CASE_KEYS_H
#define AW_CASE_KEYS_H

#include "base/pool.h"

typedef enum {
    AW_KEY_NUMBER,  /* double */
    AW_KEY_INTEGER, /* int */
    AW_KEY_FLAG,    /* int */
    AW_KEY_CHOICE,  /* int: the place in `choices` */
    AW_KEY_TEXT,
    AW_KEY_PATH,  /* text, made absolute */
    AW_KEY_PAIR,  /* aw_range */
    AW_KEY_GROUP, /* a mapping of `keys`, whose offsets count from this one's */
    AW_KEY_LIST,  /* an AW_LIST of items of `size` bytes, each as keys[0] says */
    AW_KEY_NAMED, /* the same from a mapping; an item starts with its name */
} aw_key_kind;

enum {
    AW_REQUIRED = 1,
    AW_SELECTS = 2, /* the choice that the `only` of the keys after it refers to */
    AW_PLANE_ONLY = 4,
    AW_ABOVE = 8,       /* the range leaves out its low end */
    AW_BELOW = 16,      /* and its high end */
    AW_PER_LENGTH = 32, /* in plane strain the unit may be per metre */
    AW_AXIS_ONLY = 64,  /* or in 3D */
    AW_3D_ONLY = 256,
    AW_2D_ONLY = 512,
    AW_ENDLESS = 1024,  /* a span that may end in inf or -inf */
    AW_FOR_WAVES = 2048 /* a static case may leave it out; the higher flags are in analysis.h */
};

/* Several rows may share a name if they take different shapes of YAML. */
typedef struct aw_key {
    const char *name;
    aw_key_kind kind;
    unsigned withheld; /* a bit for each choice that validation refuses, and that is not offered */
    size_t offset;
    const char *help;
    const char *unit;
    double low, high; /* both 0 for no range; for a list, `high` is the most items */
    unsigned flags, only;
    const char *fallback; /* the default, as a case would give it */
    const char *const *choices;
    const struct aw_key *keys; /* ends at a row without a name */
    size_t size;
    const char *alias;  /* another spelling of its name */
    const char *unless; /* a key beside which it is not required */
} aw_key;

static inline bool aw_key_withholds(const aw_key *key, int choice)
{
    return choice < 32 && key->withheld >> choice & 1;
}

static inline bool aw_key_allows(const aw_key *key, double value)
{
    return (key->flags & AW_ABOVE ? value > key->low : value >= key->low) &&
           (key->flags & AW_BELOW ? value < key->high : value <= key->high);
}

typedef AW_LIST(char) aw_any_list;

/* The values of `method`, with NULL after the last. src/methods/ knows what they mean. */
extern const char *const aw_method_names[];

/* The group that is the whole case. */
extern const aw_key aw_case_key;

#endif
