#include "text/words.h"

#include <stdint.h>
#include <string.h>

bool aw_is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n';
}

char *aw_trim(char *text)
{
    while (aw_is_space(*text))
        text++;
    size_t length = strlen(text);
    while (length > 0 && aw_is_space(text[length - 1]))
        text[--length] = '\0';
    return text;
}

static int fold(char c)
{
    if (c == '-' || c == ' ')
        return '_';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool aw_same_start(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length && (a[i] || b[i]); i++)
        if (fold(a[i]) != fold(b[i]))
            return false;
    return true;
}

const char *aw_unmarked(const char *name)
{
    return name + strspn(name, "#%! ");
}

bool aw_same_word(const char *a, const char *b)
{
    return aw_same_start(a, b, SIZE_MAX);
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 48 };
    int m = (int)strnlen(a, LONGEST), n = (int)strnlen(b, LONGEST);
    int cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

void aw_guess_offer(aw_guess *guess, const char *candidate)
{
    int distance = edit_distance(guess->word, candidate);
    size_t shared = (size_t)least((int)strnlen(guess->word, 99), (int)strnlen(candidate, 99));
    if (shared >= 3 && aw_same_start(guess->word, candidate, shared))
        distance = least(distance, 2);
    if (!guess->nearest || distance < guess->distance) {
        guess->nearest = candidate;
        guess->distance = distance;
    }
    guess->all = aw_phrase_of("%s%s%s", guess->all.text, guess->count++ ? ", " : "", candidate);
}

aw_phrase aw_guess_advice(const aw_guess *guess)
{
    if (!guess->nearest)
        return aw_phrase_of("there are none to choose from");
    if (guess->distance <= 1 + (int)strnlen(guess->word, 12) / 3)
        return aw_phrase_of("did you mean '%s'?", guess->nearest);
    return aw_phrase_of("use one of: %s", guess->all.text);
}
