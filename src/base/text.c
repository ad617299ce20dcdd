#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

locale_t aw_locale_plain(void)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

void aw_locale_restore(locale_t *earlier)
{
    if (*earlier)
        freelocale(uselocale(*earlier));
}

size_t aw_vprint(char *out, size_t size, const char *format, va_list arguments)
{
    AW_PLAIN_LOCALE;
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it loses track of va_start */
    int length = vsnprintf(out, size, format, arguments);
    if (size > 1 && length >= (int)size) {
        size_t end = size - 2;
        while (end > 0 && (out[end] & 0xC0) == 0x80)
            end--;
        out[end] = '\0';
    }
    return length > 0 ? (size_t)length : 0;
}

size_t aw_print(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = aw_vprint(out, size, format, arguments);
    va_end(arguments);
    return length;
}

aw_phrase aw_phrase_of(const char *format, ...)
{
    aw_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    aw_vprint(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

aw_phrase aw_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        aw_phrase phrase = aw_phrase_of("%.*g", digits, value);
        double back = NAN;
        if (aw_scan_number(phrase.text, &back) && back == value)
            return phrase;
    }
    return aw_phrase_of("%.17g", value);
}

double aw_rounded(double value, int digits)
{
    aw_scan_number(aw_phrase_of("%.*g", digits, value).text, &value);
    return value;
}

aw_phrase aw_percent(double share)
{
    return aw_phrase_of(share < 0.99 ? "%.2g%%" : "%.0f%%", 100 * share);
}

aw_phrase aw_prefixed(double value, const char *unit)
{
    static const char *const prefixes[] = {"p", "n", "µ", "m", "", "k", "M", "G", "T"};
    double power = value != 0 && isfinite(value) ? floor(log10(fabs(value) * 1.00005) / 3) : 0;
    if (fabs(power) > 4 || !*unit)
        return aw_phrase_of("%.4g%s%s", value, *unit ? " " : "", unit);
    return aw_phrase_of("%.4g %s%s", value / pow(1000, power), prefixes[(int)power + 4], unit);
}

bool aw_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool aw_is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n';
}

static const char *skip_digits(const char *text)
{
    while (aw_is_digit(*text))
        text++;
    return text;
}

const char *aw_scan_number(const char *text, double *value)
{
    const char *start = text + (*text == '+' || *text == '-'), *end = skip_digits(start);
    bool digits = end > start;
    if (*end == '.') {
        digits = digits || aw_is_digit(end[1]);
        end = skip_digits(end + 1);
    }
    size_t mantissa = (size_t)(end - text);
    if (*end && strchr("eEdD", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (aw_is_digit(*exponent))
            end = skip_digits(exponent);
    }
    char copy[400];
    size_t length = (size_t)(end - text);
    if (!digits || length >= sizeof copy)
        return NULL;
    if (!value)
        return end;
    memcpy(copy, text, length);
    copy[mantissa] = 'e';
    copy[length] = '\0';
    AW_PLAIN_LOCALE;
    *value = strtod(copy, NULL);
    return isfinite(*value) ? end : NULL;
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

static bool reserve(aw_buffer *buffer, size_t size)
{
    if (!buffer->failed && buffer->length + size >= buffer->capacity) {
        size_t capacity = 2 * buffer->capacity + size + 256;
        char *text = realloc(buffer->text, capacity);
        buffer->failed = !text;
        if (text) {
            buffer->text = text;
            buffer->capacity = capacity;
        }
    }
    return !buffer->failed;
}

void aw_buffer_append(aw_buffer *buffer, const void *bytes, size_t size)
{
    if (!reserve(buffer, size))
        return;
    memcpy(buffer->text + buffer->length, bytes, size);
    buffer->length += size;
    buffer->text[buffer->length] = '\0';
}

void aw_buffer_print(aw_buffer *buffer, const char *format, ...)
{
    for (size_t size = 64; reserve(buffer, size);) {
        va_list arguments;
        va_start(arguments, format);
        size_t room = buffer->capacity - buffer->length;
        size = aw_vprint(buffer->text + buffer->length, room, format, arguments);
        va_end(arguments);
        if (size < room) {
            buffer->length += size;
            return;
        }
    }
}

void aw_buffer_cell(aw_buffer *buffer, const char *text)
{
    const char *after = aw_scan_number(text, NULL), *first = text + strspn(text, " ");
    bool formula = *first && strchr("=+-@\t\r", *first) && !(after && !*after);
    bool quoted = strpbrk(text, ",;\"\r\n\t") != NULL;
    aw_buffer_print(buffer, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++)
        aw_buffer_append(buffer, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    aw_buffer_append(buffer, "\"", quoted);
}

aw_status aw_buffer_keep(aw_buffer *buffer, aw_pool *pool, const char **out, aw_error *error)
{
    aw_buffer_append(buffer, "", 0);
    if (buffer->failed)
        return AW_OUT_OF_MEMORY;
    char *text = buffer->text;
    *buffer = (aw_buffer){0};
    *out = text;
    return aw_pool_adopt(pool, free, text, error);
}

void aw_buffer_free(aw_buffer *buffer)
{
    free(buffer->text);
    *buffer = (aw_buffer){0};
}

uint64_t aw_hash(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, size - at < 8 ? size - at : 8);
        hash = ((hash ^ word) + 1) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash;
}
