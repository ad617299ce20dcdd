/* The text files of PRIMAX deflectometers. */
#ifndef AW_FORMATS_PRIMAX_H
#define AW_FORMATS_PRIMAX_H

#include "formats/drops.h"

bool aw_is_primax(const char *text);
aw_status aw_primax_read(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error);

#endif
