/* The files of JILS deflectometers: peaks (.DAT) and histories (.THY), in ms, kips, mils and °F. */
#ifndef AW_FORMATS_JILS_H
#define AW_FORMATS_JILS_H

#include "formats/drops.h"
#include "formats/table.h"

/* A file of histories has the same titles as one of peaks, so ask for it first. */
bool aw_is_jils_history(const char *text);
bool aw_is_jils_peaks(const char *text);

aw_status aw_jils_read_peaks(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error);
aw_status aw_jils_read_histories(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error);

/* To one block of a file of histories, if its header has none. */
void aw_jils_give_units(aw_table *table);

#endif
