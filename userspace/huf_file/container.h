/* SPDX-License-Identifier: GPL-2.0 */
/* The .huf container, written and read a block at a time. */
#ifndef HUFFCTL_CONTAINER_H
#define HUFFCTL_CONTAINER_H

#include "cli/outfile.h"
#include "method.h"

const struct method *huf_find_method(const char *name);
int huf_compress(FILE *in, const char *name, struct outfile *out, const struct method *method);
int huf_decompress(FILE *in, const char *name, struct outfile *out);

#endif /* HUFFCTL_CONTAINER_H */
