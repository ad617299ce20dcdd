/* Comparing words, and guessing at those that are misspelt. */
#ifndef AW_TEXT_WORDS_H
#define AW_TEXT_WORDS_H

#include "base/print.h"

#include <stdbool.h>

bool aw_is_space(char c);
char *aw_trim(char *text);

/* A name without the marks that start a comment, which a header's first name loses. */
const char *aw_unmarked(const char *name);

/* Compare without regard to ASCII case, or to the difference between '-', '_' and ' '. */
bool aw_same_start(const char *a, const char *b, size_t length);
bool aw_same_word(const char *a, const char *b);

/* Collects candidates for a word that was not recognised. Start from {.word = word}. */
typedef struct {
    const char *word, *nearest;
    int distance, count;
    aw_phrase all;
} aw_guess;
void aw_guess_offer(aw_guess *guess, const char *candidate);

/* "did you mean 'x'?", or "use one of: ..." if none is near. */
aw_phrase aw_guess_advice(const aw_guess *guess);

#endif
