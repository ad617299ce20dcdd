/* Settings such as KEY=A,B, as sweeps and fits take them. */
#ifndef AW_STUDY_SETTINGS_H
#define AW_STUDY_SETTINGS_H

#include "base/pool.h"

/* Cuts "KEY=A,B" at the equals sign, and at the commas outside brackets and quotes. `form` is for
 * the message if there is no key. */
aw_status aw_split_setting(aw_pool *pool, const char *setting, const char *form, const char **key,
                           aw_texts *values, aw_error *error);
aw_status aw_split_list(aw_pool *pool, const char *text, aw_texts *values, aw_error *error);

#endif
