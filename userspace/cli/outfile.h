/* SPDX-License-Identifier: GPL-2.0 */
/* Output files that appear whole and synced, or not at all. */
#ifndef HUFFCTL_OUTFILE_H
#define HUFFCTL_OUTFILE_H

#include <sys/types.h>

#include "shim.h"

/**
 * enum outfile_flags - what outfile_open() may do
 * @OUTFILE_REPLACE: replace a file that exists, as --force asks
 * @OUTFILE_REGULAR: refuse to write to a device or pipe, and take "-" as a
 *	name. For callers that go on to remove their input.
 */
enum outfile_flags {
	OUTFILE_REPLACE = 1,
	OUTFILE_REGULAR = 2,
};

/**
 * struct outfile - a file being written
 * @stream: where to write; outfile_commit() notices any error on it
 * @name: what to call it in a message
 * @temporary: its path until it is committed; NULL when written in place
 * @flags: as given to outfile_open()
 */
struct outfile {
	FILE *stream;
	const char *name;
	char *temporary;
	unsigned int flags;
};

int outfile_open(struct outfile *out, const char *path, mode_t mode, unsigned int flags);
int outfile_write(struct outfile *out, const void *data, size_t size);
int outfile_commit(struct outfile *out);
void outfile_discard(struct outfile *out);

#endif /* HUFFCTL_OUTFILE_H */
