/* Guesses the Windows code page of text that is not Unicode. Numbers are the same in all. */
#ifndef AW_CASE_CODE_PAGE_H
#define AW_CASE_CODE_PAGE_H

#include "base/text.h"

/* The name is iconv's. */
aw_phrase aw_code_page(const char *bytes, size_t size);

#endif
