#include "text/code_page.h"

#include "base/status.h"

#include <string.h>
#include <uchardet/uchardet.h>

enum { SAMPLE = 2048 };

/* The Windows page that holds uchardet's answer; or "", if that is Western or no help. */
static aw_phrase ask_uchardet(const char *bytes, size_t size)
{
    static const char *const pages[][2] = {{"SHIFT_JIS", "CP932"},
                                           {"UHC", "CP949"},
                                           {"EUC-KR", "CP949"},
                                           {"BIG5", "CP950"},
                                           {"TIS-620", "CP874"},
                                           {"ISO-8859-7", "CP1253"},
                                           {"ISO-8859-8", "CP1255"},
                                           {"ISO-8859-9", "CP1254"},
                                           {"MAC-CYRILLIC", "CP1251"},
                                           {"WINDOWS-1252", ""},
                                           {"ISO-8859", ""},
                                           {"UTF-8", ""},
                                           {"EUC-TW", ""}};
    aw_phrase page = {""};
    uchardet_t detector = uchardet_new();
    if (!detector)
        return page;
    if (uchardet_handle_data(detector, bytes, size) == 0) {
        uchardet_data_end(detector);
        page = aw_phrase_of("%s", uchardet_get_charset(detector));
    }
    uchardet_delete(detector);
    for (int i = 0; i < AW_COUNT(pages); i++)
        if (strncmp(page.text, pages[i][0], strlen(pages[i][0])) == 0)
            return aw_phrase_of("%s", pages[i][1]);
    return page;
}

/* Copies the words that are mostly outside ASCII, and returns their length. Stray symbols such as µ
 * and ³ are too little to guess from, and they are the same in all Western pages. */
static size_t foreign_words(const char *bytes, size_t size, char out[SAMPLE])
{
    size_t length = 0, start = 0, high = 0;
    for (size_t at = 0; at <= size; at++) {
        if (at < size && (unsigned char)bytes[at] >= '@') {
            high += (bytes[at] & 0x80) != 0;
            continue;
        }
        size_t word = at - start < SAMPLE / 8 ? at - start : SAMPLE / 8;
        if (high >= 4 && 2 * high >= at - start && length + word < SAMPLE / 2) {
            memcpy(out + length, bytes + start, word);
            length += word;
            out[length++] = ' ';
        }
        start = at + 1;
        high = 0;
    }
    return length;
}

aw_phrase aw_code_page(const char *bytes, size_t size)
{
    char sample[SAMPLE];
    size_t length = foreign_words(bytes, size, sample);
    if (!length)
        return aw_phrase_of("CP1252");
    aw_phrase page = ask_uchardet(bytes, size < 65536 ? size : 65536);
    if (strncmp(page.text, "WINDOWS", 7) == 0)
        return page;
    /* uchardet trusts an East Asian page only after many characters, and a title has few. */
    size_t filled = length;
    for (; filled + length <= SAMPLE; filled += length)
        memcpy(sample + filled, sample, length);
    page = ask_uchardet(sample, filled);
    return *page.text ? page : aw_phrase_of("CP1252");
}
