#include "case/key_table.h"

#include "case/lookup.h"
#include "formats/table_read.h"
#include "text/numbers.h"
#include "text/words.h"

#include <string.h>

/* A dotted key may start with a slip, which is better refused by name than taken for a title. */
bool aw_looks_like_key(const char *cell, bool alone)
{
    size_t first = strcspn(cell, ". ([,;\t");
    if (aw_is_digit(*cell) || first < 3)
        return false;
    if (cell[first] != '.') {
        const aw_key *key = aw_keys_row(aw_case_key.keys, cell, AW_SCALAR);
        return key && (!alone || aw_key_shape(key) == AW_SCALAR);
    }
    aw_phrase word = aw_phrase_of("%.*s", (int)first, cell);
    aw_guess guess = {.word = word.text};
    for (const aw_key *key = aw_case_key.keys; key->name; key++)
        aw_guess_offer(&guess, key->name);
    return guess.distance <= 2 && cell[first + 1] && cell[first + 1] != ' ' &&
           strcspn(cell, ",;\t") >= strcspn(cell, "([");
}

aw_status aw_table_read_keyed(const char *path, aw_table **out, aw_error *error)
{
    return aw_table_read_file(path, aw_looks_like_key, 0, out, error);
}
