/* Guesses the Windows code page of text that is not Unicode. Numbers are the same in all. */
#ifndef AW_TEXT_CODE_PAGE_H
#define AW_TEXT_CODE_PAGE_H

#include "base/print.h"

/* The name is iconv's. */
aw_phrase aw_code_page(const char *bytes, size_t size);

#endif
