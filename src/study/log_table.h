/* What a sonic log delivers: log.csv, log.las, log.json and the terminal's report. */
#ifndef AW_STUDY_LOG_TABLE_H
#define AW_STUDY_LOG_TABLE_H

#include "study/log_station.h"

typedef struct {
    const aw_logger *logger;
    const aw_case *given;
    double from, step;
    bool feet; /* whether the user gave the depths in them */
    int count;
    aw_log_station *stations;
    aw_texts notes, warnings;
} aw_sonic_outcome;

double aw_log_depth(const aw_sonic_outcome *log, int station);

/* The folder of a station's traces, within the log's. */
aw_phrase aw_log_traces_folder(const aw_sonic_outcome *log, int station);

aw_status aw_log_stage(const aw_sonic_outcome *log, aw_folder *folder, aw_error *error);

/* Returns AW_FAILED if any station failed. */
aw_status aw_log_report(const aw_sonic_outcome *log, aw_buffer *text, aw_error *error);

#endif
