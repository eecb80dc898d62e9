/* SPDX-License-Identifier: GPL-2.0 */
/* Code lengths as the C source of the built-in tables. */
#ifndef HUFFCTL_C_SOURCE_H
#define HUFFCTL_C_SOURCE_H

#include "huffcomp_codec.h"
#include "pages/input.h"

void write_c_licence(FILE *stream);
void write_c_lengths(FILE *stream, const struct hc_lengths *lengths);
void write_c_source(FILE *stream, const struct hc_lengths *lengths, const struct input *input,
		    unsigned int hold_out);

#endif /* HUFFCTL_C_SOURCE_H */
