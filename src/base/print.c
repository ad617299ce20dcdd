#include "base/print.h"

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
