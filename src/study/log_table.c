#include "study/log_table.h"

#include "study/handles.h"
#include "text/csv.h"
#include "text/numbers.h"

static const double foot = 0.3048, las_null = -999.25;
static const char *const names[] = {"DTC", "DTS", "DTST"};

double aw_log_depth(const aw_sonic_outcome *log, int station)
{
    return aw_rounded(log->from + station * log->step, 12);
}

aw_phrase aw_log_traces_folder(const aw_sonic_outcome *log, int station)
{
    return aw_phrase_of("stations/%.4f", aw_log_depth(log, station));
}

static bool is_solved(const aw_log_station *own)
{
    return own->state == AW_STATION_SOLVED || own->state == AW_STATION_KEPT;
}

static void print_csv(const aw_sonic_outcome *log, aw_buffer *text)
{
    aw_buffer_print(text, "depth,dtc,dts,dtst,dtc.coherence,dts.coherence,dtst.coherence,amplitude,"
                          "error,amplitude.error,dtc.model,dts.model,dtc.time,dts.time,dtst.time,"
                          "traces,status,message\n");
    for (int i = 0; i < log->count; i++) {
        const aw_log_station *own = &log->stations[i];
        const aw_arrival *p = own->arrivals, *s = p + 1, *st = p + 2;
        const double values[] = {p->slowness,    s->slowness,  st->slowness,
                                 p->coherence,   s->coherence, st->coherence,
                                 own->amplitude, own->error,   own->amplitude_error,
                                 p->model,       s->model,     p->time,
                                 s->time,        st->time};
        aw_buffer_print(text, "%.12g", aw_log_depth(log, i));
        for (int k = 0; k < AW_COUNT(values); k++)
            aw_buffer_next_number(text, is_solved(own) && isfinite(values[k]) ? values[k] : NAN);
        aw_buffer_print(text, ",%s,%s,", is_solved(own) ? aw_log_traces_folder(log, i).text : "",
                        is_solved(own) ? "ok" : "failed");
        aw_buffer_cell(text, own->message);
        aw_buffer_print(text, "\n");
    }
}

/* A LAS header is ASCII, and a colon would end its value. */
static aw_phrase well_name(const aw_case *given)
{
    const char *title = aw_case_get_text(given, "title");
    aw_phrase out = aw_phrase_of("%.60s", title ? title : "");
    for (char *c = out.text; *c; c++)
        if ((unsigned char)*c < ' ' || (unsigned char)*c > '~' || *c == ':')
            *c = ' ';
    return out;
}

static void print_las(const aw_sonic_outcome *log, aw_buffer *text)
{
    aw_buffer_print(text,
                    "~Version\nVERS. 2.0 : CWLS log ASCII standard, version 2.0\n"
                    "WRAP. NO : one line for each depth\n~Well\nSTRT.M %.12g : first depth\n"
                    "STOP.M %.12g : last depth\nSTEP.M %.12g : step\nNULL. %g : no value\n"
                    "COMP.  : company\nWELL. %s : well\nFLD .  : field\nLOC .  : location\n"
                    "CTRY.  : country\nSRVC. axiwave %s : service company\nDATE.  : date\n"
                    "UWI .  : unique well identifier\n~Curve\n"
                    "DEPT.M : depth of the array's middle\n"
                    "DTC .US/F : synthetic compressional slowness\n"
                    "DTS .US/F : synthetic shear slowness\n"
                    "DTST.US/F : synthetic Stoneley slowness\n~ASCII\n",
                    log->from, aw_log_depth(log, log->count - 1), log->step, las_null,
                    well_name(log->given).text, aw_version());
    for (int i = 0; i < log->count; i++) {
        aw_buffer_print(text, "%13.12g", aw_log_depth(log, i));
        for (int k = 0; k < AW_ARRIVALS; k++) {
            double value = log->stations[i].arrivals[k].slowness * foot * 1e6;
            aw_buffer_print(text, " %13.7f",
                            is_solved(&log->stations[i]) && !isnan(value) ? value : las_null);
        }
        aw_buffer_print(text, "\n");
    }
}

aw_status aw_log_stage(const aw_sonic_outcome *log, aw_folder *folder, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(csv);
    AW_BUFFER(las);
    const aw_tool *tool = &log->logger->tool;
    const char *facts = NULL;
    json_t *given = NULL;
    print_csv(log, &csv);
    print_las(log, &las);
    if (csv.failed || las.failed)
        return AW_OUT_OF_MEMORY;
    AW_TRY(aw_owned_json(&scratch, log->given, "", &given, error));
    json_t *distances = json_array(), *columns = json_array();
    for (int k = 0; k < tool->count; k++) {
        json_array_append_new(distances, aw_json_number(tool->distances[k]));
        json_array_append_new(columns, aw_json_string(tool->columns[k]));
    }
    AW_TRY(aw_json_text(&scratch,
                        json_pack("{s:s, s:O, s:f, s:b, s:i, s:o, s:o, s:o, s:o}", "version",
                                  aw_version(), "given", given, "tolerance", log->logger->tolerance,
                                  "feet", log->feet, "order", tool->order, "columns", columns,
                                  "distances", distances, "notes", aw_json_texts(&log->notes),
                                  "warnings", aw_json_texts(&log->warnings)),
                        &facts, error));
    AW_TRY(aw_folder_put(folder, "log.csv", csv.text, error));
    AW_TRY(aw_folder_put(folder, "log.las", las.text, error));
    return aw_folder_put(folder, "log.json", facts, error);
}

aw_status aw_log_report(const aw_sonic_outcome *log, aw_buffer *text, aw_error *error)
{
    AW_SCRATCH(scratch);
    int failed = 0, kept = 0, first = 0;
    double worst = NAN;
    for (int i = log->count - 1; i >= 0; i--) {
        const aw_log_station *own = &log->stations[i];
        failed += !is_solved(own);
        kept += own->state == AW_STATION_KEPT;
        first = is_solved(own) ? first : i;
        worst = fmax(worst, is_solved(own) ? own->error : NAN);
    }
    aw_buffer_print(text, "%d solved, %d kept and %d failed, from %.7g to %.7g m\n",
                    log->count - failed - kept, kept, failed, log->from,
                    aw_log_depth(log, log->count - 1));
    if (!isnan(worst))
        aw_buffer_print(text, "the estimated error of the picks is at most %s\n",
                        aw_percent(worst).text);
    for (int k = 0; k < AW_ARRIVALS; k++) {
        aw_numbers all = {0};
        for (int i = 0; i < log->count; i++)
            if (is_solved(&log->stations[i]) && !isnan(log->stations[i].arrivals[k].slowness))
                AW_APPEND(&scratch, all, 1e6 * foot * log->stations[i].arrivals[k].slowness);
        aw_numbers_sort(&all);
        if (all.count)
            aw_buffer_print(text,
                            "%-5s %.1f us/ft (%.0f m/s) at the median, from %.1f to %.1f, at %d "
                            "station%s\n",
                            names[k], all.items[all.count / 2],
                            1e6 * foot / all.items[all.count / 2], all.items[0],
                            all.items[all.count - 1], all.count, all.count > 1 ? "s" : "");
        else
            aw_buffer_print(text, "%-5s is empty\n", names[k]);
    }
    return failed ? AW_FAIL("%d of %d stations failed, the first at %.7g m: %s", failed, log->count,
                            aw_log_depth(log, first), log->stations[first].message)
                  : AW_OK;
}
