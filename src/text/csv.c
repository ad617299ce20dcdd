#include "text/csv.h"

#include "text/numbers.h"

#include <math.h>
#include <string.h>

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

void aw_buffer_next_number(aw_buffer *buffer, double value)
{
    aw_buffer_print(buffer, isfinite(value) ? ",%.12g" : ",", value + 0.0);
}
