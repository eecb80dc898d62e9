/* SPDX-License-Identifier: GPL-2.0 */
/* Numbers and names, to and from text. */
#ifndef HUFFCTL_TEXT_H
#define HUFFCTL_TEXT_H

#include "shim.h"

#define UTF8_REPLACEMENT	"\xef\xbf\xbd"
#define BYTE_ORDER_MARK		"\xef\xbb\xbf"

#define SIZE_TEXT_SIZE		24

/* A size such as "1.5 MiB", valid until the end of the enclosing block. */
#define size_text(bytes)	format_size((char[SIZE_TEXT_SIZE]) { 0 }, bytes, false)

char *format_size(char text[SIZE_TEXT_SIZE], u64 bytes, bool exact);
bool parse_number(const char *text, u64 *value);
bool parse_size(const char *text, u64 *bytes);

size_t utf8_length(const char *text, size_t size);
u32 utf8_decode(const char *text, size_t length);
bool is_control(u32 point);
bool is_unseen(u32 point);
char *make_printable(char *text);

#endif /* HUFFCTL_TEXT_H */
