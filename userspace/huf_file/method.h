/* SPDX-License-Identifier: GPL-2.0 */
/* The ways to code one block of a .huf file, as Documentation/file-formats.rst defines them. */
#ifndef HUFFCTL_METHOD_H
#define HUFFCTL_METHOD_H

#include "shim.h"

#define HUF_BLOCK_SIZE		(256U * 1024)
/* An encoder may pass the size of its input by its tables and one last write. */
#define HUF_PAYLOAD_ROOM	(HUF_BLOCK_SIZE + 8192)

/**
 * struct method - one way to code a block; no state passes between blocks
 * @name: the value of --method
 * @encode: codes 1 to HUF_BLOCK_SIZE bytes into HUF_PAYLOAD_ROOM, and returns
 *	the payload's size. Unless that is below the data's, the payload is void.
 * @decode: takes any payload, and returns whether it is well formed and gives
 *	exactly @size bytes. It touches nothing outside the two buffers.
 */
struct method {
	const char *name;
	size_t (*encode)(u8 *payload, const u8 *data, size_t size);
	bool (*decode)(u8 *data, size_t size, const u8 *payload, size_t payload_size);
};

extern const struct method static_method, context_method, adaptive_method;

#endif /* HUFFCTL_METHOD_H */
