#include "base/buffer.h"
#include "case/key_table.h"
#include "check.h"
#include "formats/table_read.h"
#include "text/numbers.h"

#include <iconv.h>

enum { MOST = 16 };

/* The times and the column "Force" in newtons, or the second column if there are no names. */
static aw_status read_history(const char *bytes, size_t size, int block, double *times,
                              double *forces, int *rows, aw_error *error)
{
    aw_table *table = NULL;
    int column = 0;
    AW_TRY(aw_table_parse("t.csv", bytes, size, NULL, block, &table, error));
    *rows = aw_table_row_count(table);
    assert_true(*rows >= 1 && *rows <= MOST);
    aw_status status = aw_table_times(table, NULL, NULL, times, &column, error);
    if (status == AW_OK)
        status = aw_table_find_column(table, *aw_table_column_name(table, 1) ? "force" : "2",
                                      &column, error);
    if (status == AW_OK)
        status = aw_table_numbers(table, column, "N", forces, error);
    aw_table_destroy(table);
    return status;
}

static aw_status read_text(const char *text, int block, double *forces, aw_error *error)
{
    double times[MOST];
    int rows = 0;
    return read_history(text, strlen(text), block, times, forces, &rows, error);
}

typedef struct {
    const char *separator, *line_end, *quote;
    bool comma, fortran;
} dialect;

static void add_number(aw_buffer *text, const dialect *d, double value, const char *after)
{
    aw_phrase digits = aw_phrase_of(d->fortran ? "%.6E" : "%.7g", value);
    for (char *c = digits.text; *c; c++)
        *c = (char)(*c == '.' && d->comma ? ',' : *c == 'E' ? 'D' : *c);
    aw_buffer_print(text, "%s%s%s%s", d->quote, digits.text, d->quote, after);
}

/* Saves rows in one of the ways that people do, and returns the factors of their units. */
static void save(uint64_t *seed, double (*rows)[3], int count, aw_buffer *text, double factors[2])
{
    static const char *const separators[] = {",", ";", "\t", " ", "   ", ", "};
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    static const char *const headers[][3] = {{"Time", "Force", "D1"},
                                             {" TIME ", "force", "d1"},
                                             {"Time (µs)", "Force [kN]", "D1 (mil)"}};
    dialect d = {separators[draw_below(seed, 6)], ends[draw_below(seed, 3)],
                 draw(seed) < 0.2 ? "\"" : "", false, draw(seed) < 0.2};
    d.comma = (*d.separator != ',' || *d.quote) && draw(seed) < 0.4;
    int header = draw_below(seed, 4);
    factors[0] = header == 2 ? 1e-6 : 1;
    factors[1] = header == 2 ? 1e3 : 1;
    if (draw(seed) < 0.5)
        aw_buffer_print(text, "Relevé du 13.05.2019, \"site 4; lane 2 (north side)%s%s", d.line_end,
                        d.line_end);
    for (int k = 0; k < 3 && header < 3; k++)
        aw_buffer_print(text, "%s%s%s%s", d.quote, headers[header][k], d.quote,
                        k < 2 ? d.separator : d.line_end);
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++)
            add_number(text, &d, rows[i][k], k < 2 ? d.separator : d.line_end);
        if (draw(seed) < 0.1)
            aw_buffer_print(text, "%s%s%s", d.separator, d.separator, d.line_end);
    }
    if (draw(seed) < 0.5)
        aw_buffer_print(text, "%sChecked on site, 2 drops were left out", d.line_end);
}

TEST(a_table_reads_the_same_however_it_was_saved)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "WINDOWS-1252"};
    uint64_t seed = 7;
    for (int trial = 0; trial < 1500; trial++) {
        double rows[MOST][3], factors[2], times[MOST] = {0}, forces[MOST] = {0};
        int count = 3 + draw_below(&seed, MOST - 3), found = 0;
        for (int i = 0; i < count; i++) {
            rows[i][0] = 0.25 * i;
            rows[i][1] = draw_below(&seed, 200000) / 100.0 - 1000;
            rows[i][2] = draw_below(&seed, 1000) * 1e-9;
        }
        AW_BUFFER(text);
        save(&seed, rows, count, &text, factors);
        char bytes[8192], *in = text.text, *out = bytes;
        size_t left = text.length, room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[trial % 4], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        aw_error error = {""};
        if (read_history(bytes, (size_t)(out - bytes), 0, times, forces, &found, &error) ||
            found != count)
            FAIL("%s: %d of %d rows in\n%s", error.message, found, count, text.text);
        for (int i = 0; i < count; i++) {
            ASSERT_NEAR(times[i], rows[i][0] * factors[0], 1e-12 * factors[0]);
            ASSERT_NEAR(forces[i], rows[i][1] * factors[1], 1e-9 * factors[1]);
        }
    }
}

TEST(blocks_need_choosing_and_units_may_have_a_row)
{
    const char *drops = "Drop 1 of 2\nTime Force D1\nImpact: 0 Samples: 2\n0 1 9\n1 2 9\nDrop 2 of "
                        "2\nTime Force D1\nImpact: 0 Samples: 2\n0 3 9\n1 4 9\n";
    double forces[MOST] = {0};
    ASSERT_REFUSED(read_text(drops, 0, forces, &error), "has 2 blocks");
    ASSERT_OK(read_text(drops, 2, forces, &error));
    ASSERT_NEAR(forces[1], 4, 0);
    ASSERT_OK(read_text("Time;Force\ns;kip\n0;1\n0,5;1.234,5\n", 0, forces, &error));
    ASSERT_NEAR(forces[1], 1234.5 * 4448.2216152605, 1e-3);
}

TEST(the_units_and_the_times_are_found_wherever_a_header_puts_them)
{
    static const char *const tables[] = {
        "Time (ms),Force (kN)\nfiltered, by the lab\n0,0\n2,5.5\n",
        "\"Time\n(ms)\",\"Force\n(kN)\"\n0,0\n2,5.5\n",
        "TIME (\u039CS),FORCE (KN)\n0,0\n2000,5.5\n",
        "Time (Ms),Force (peak) [Kn]\n0,0\n2,5.5\n",
        "time_ms,Force\nms,kN\n0,0\n2,5.5\n",
        "Time in ms,Force\n0,0\n2,5500\n",
        "Time,Force\nms,\n0,0\n2,5500\n",
        "No,Force (kN),Zeit (ms)\n1,0,0\n2,5.5,2\n",
        "'Time (ms)','Force (kN)'\n'0','0'\n'2','5.5'\n",
        "Time (ms)\tForce (kN)\n0\t0\n2 5.5\n",
        "Time (ms) Force (kN)\n0 0\n2 5.5\n2019 test by lab 3\n",
    };
    for (int i = 0; i < AW_COUNT(tables); i++) {
        double times[MOST] = {0}, forces[MOST] = {0};
        int rows = 0;
        ASSERT_OK(read_history(tables[i], strlen(tables[i]), 0, times, forces, &rows, &error));
        assert_int_equal(rows, 2);
        ASSERT_NEAR(times[1], 0.002, 1e-15);
        ASSERT_NEAR(forces[1], 5500, 1e-9);
    }
}

TEST(nothing_doubtful_is_read_silently)
{
    static const char *const faults[][2] = {
        {"Time,Force\n0,1\n1,\n2,3\n", "t.csv:3: there is a gap"},
        {"Time,Force\n0,1\n1,2\n2\n", "t.csv:4: there is a gap"},
        {"Time,Force\n0,1\n,2\n2,3\n", "t.csv:3: there is a gap"},
        {"Time,Force\nabout 0,1\n1,2\n2,3\n", "t.csv:2: 'about 0'"},
        {",1\n1,2\n2,3\n", "t.csv:1: there is a gap"},
        {"Time,Force\n0,1\n#DIV/0!,2\n2,3\n", "t.csv:3: '#DIV/0!'"},
        {"Time,Force\n0,1\n1,2\nNaN,3\n", "t.csv:4: 'NaN'"},
        {"Time,Force（m）\n0,1\n1,2\n", "wrong dimension"},
        {"Time,Force\n0,1\n1,NaN\n2,3\n", "t.csv:3: 'NaN'"},
        {"Time Force D1\n0 1 5\n1 5\n2 3 5\n", "t.csv:3: this row has 2 cells"},
        {"Time\tForce\n0\t1,234\n1\t2,500\n", "decimals or thousands"},
        {"Time;Force\n0;1,5\n1;2.5\n", "t.csv:3: '2.5' has another decimal mark"},
        {"Time,Force\n0,0,1,5\n0,1,2,5\n0,2,2,5\n", "t.csv:"},
        {"Time,Force\n0,1\n2,2\n1,3\n", "t.csv:4: the time 1 does not increase"},
        {"Time,Force (m)\n0,1\n1,2\n", "wrong dimension"},
        {"Time,Force\n0,\n1,2\n2,3\n", "t.csv:2: there is a gap"},
        {"Time,Force\n-1;1\n0,1\n1,2\n", "t.csv:2: '-1;1'"},
        {"Time,Force\n0,1\n1,2\n2O,3\n", "t.csv:4: '2O'"},
        {"0.0E+0 1.0E+0\n1.0E+0 2.0E+0\n2.0E+0-3.0E+0\n", "t.csv:3: this row has 1 cells"},
        {"Time;Force\n0;5.500\n1;13.000\n", "t.csv:2: the point in '5.500' may mark"},
        {"Time,Force,Force\n0,1,1\n1,2,2\n", "2 columns are called"},
    };
    double forces[MOST];
    for (int i = 0; i < AW_COUNT(faults); i++)
        ASSERT_REFUSED(read_text(faults[i][0], 0, forces, &error), faults[i][1]);
}

TEST(a_keyed_table_gives_yaml_with_its_units)
{
    const char *text = "Planned runs\nmaterials.base.young "
                       "(MPa);domain.layers.0.thickness\n250,5;0,2 m\n\nby the lab\n";
    aw_table *table = NULL;
    ASSERT_REFUSED(aw_table_parse("t.csv", "", 0, aw_looks_like_key, 0, &table, &error), "empty");
    ASSERT_OK(aw_table_parse("t.csv", text, strlen(text), aw_looks_like_key, 0, &table, &error));
    assert_int_equal(aw_table_row_count(table), 1);
    assert_string_equal(aw_table_column_name(table, 0), "materials.base.young");
    assert_string_equal(aw_table_text(table, 0, 0), "250.5 MPa");
    assert_string_equal(aw_table_text(table, 0, 1), "0.2 m");
    aw_table_destroy(table);
}

TEST(a_keyed_table_reads_numbers_as_any_other_and_drops_no_rows)
{
    const char *text =
        "runs.xlsx\nmesh.size (mm);time.step\n1.300;0,5 ms\n2 400;1\n\n2 runs are planned\n";
    aw_table *table = NULL;
    ASSERT_OK(aw_table_parse("t.csv", text, strlen(text), aw_looks_like_key, 0, &table, &error));
    assert_int_equal(aw_table_header_line(table), 2);
    assert_int_equal(aw_table_row_count(table), 2);
    assert_string_equal(aw_table_text(table, 0, 0), "1300 mm");
    assert_string_equal(aw_table_text(table, 1, 0), "2400 mm");
    aw_table_destroy(table);
    text = "mesh.size,time.step\n1,2\nthe second\nseries\n3,4\n";
    ASSERT_REFUSED(
        aw_table_parse("t.csv", text, strlen(text), aw_looks_like_key, 0, &table, &error),
        "t.csv:3: there is a gap");
}

TEST(twelve_digits_are_those_of_printf)
{
    uint64_t seed = 5;
    for (int k = 0; k < 200000; k++) {
        double value = (draw(&seed) - 0.5) * pow(10, floor(75 * draw(&seed)) - 58);
        value = k % 3 ? value : aw_rounded(value, 1 + k % 13);
        char own[AW_TWELVE_DIGITS_BYTES + 1];
        *aw_twelve_digits(k ? value : 0, own) = '\0';
        assert_string_equal(own, aw_phrase_of("%.12g", k ? value : 0).text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twelve_digits_are_those_of_printf),
        cmocka_unit_test(a_table_reads_the_same_however_it_was_saved),
        cmocka_unit_test(blocks_need_choosing_and_units_may_have_a_row),
        cmocka_unit_test(the_units_and_the_times_are_found_wherever_a_header_puts_them),
        cmocka_unit_test(nothing_doubtful_is_read_silently),
        cmocka_unit_test(a_keyed_table_reads_numbers_as_any_other_and_drops_no_rows),
        cmocka_unit_test(a_keyed_table_gives_yaml_with_its_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
