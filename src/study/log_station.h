/* One station of a sonic log: the tool at one depth, solved until its picks settle. */
#ifndef AW_STUDY_LOG_STATION_H
#define AW_STUDY_LOG_STATION_H

#include "base/buffer.h"

typedef struct {
    const aw_case *base; /* whose loads and receivers are lists */
    aw_tool tool;        /* where the case has it */
    double tolerance;
    bool windowed;
} aw_logger;

typedef struct {
    enum {
        AW_STATION_LOST,
        AW_STATION_SOLVED,
        AW_STATION_KEPT,
        AW_STATION_FAILED,
        AW_STATION_STOPPED
    } state;
    aw_arrival arrivals[AW_ARRIVALS];
    double amplitude, amplitude_error, error;
    char message[400];
} aw_log_station;

/* The case with the middle of its array at that depth. */
aw_status aw_log_case_at(aw_pool *pool, const aw_logger *logger, double depth, aw_case **out,
                         aw_tool *tool, aw_error *error);

/* Solves such a case, which it changes. `traces` gets the text of receivers.csv. */
aw_status aw_log_station_solve(const aw_logger *logger, aw_session *session, aw_case *subject,
                               const aw_tool *tool, const aw_options *options, aw_log_station *out,
                               aw_buffer *traces, aw_error *error);

#endif
