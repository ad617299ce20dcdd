/* The files and the report of a design. */
#ifndef AW_STUDY_DESIGN_TABLE_H
#define AW_STUDY_DESIGN_TABLE_H

#include "base/buffer.h"
#include "study/life.h"

typedef struct {
    const aw_designer *designer;
    const aw_life *lives;
    const aw_case *subject;
    const char *survey; /* its folder; or NULL */
    aw_texts notes, warnings;
} aw_design_outcome;

/* Stages design.csv and design.json; and with a survey sections.csv, and copies of its own files.
 */
aw_status aw_design_stage(const aw_design_outcome *design, aw_folder *folder, aw_error *error);

/* Fails, after writing the report, if any solve did. */
aw_status aw_design_report(const aw_design_outcome *design, aw_buffer *text, aw_error *error);

#endif
