// SPDX-License-Identifier: GPL-2.0
/* The reader of .huf files, on any bytes and on what the writer makes of them. */
#include "cli/error.h"
#include "huf_file/container.h"
#include "../../lib/fuzz/fuzz.h"

/* Where the first block of a file has its fields. */
#define KIND_OFFSET	5
#define SIZE_OFFSET	6
#define PAYLOAD_OFFSET	16

static const struct method *const methods[] = {
	&context_method, &adaptive_method, &static_method,
};

static void read_file(const u8 *file, size_t size)
{
	FILE *in = memory_input(file, size);
	int ret = huf_decompress(in, "input", NULL);

	assert(!ret || ret == EXIT_INPUT);
	fclose(in);
}

/* The container's buffers are larger than a block, and would hide a stray access. */
static void decode_exactly(const struct method *method, const u8 *file, size_t file_size)
{
	size_t size = get_unaligned_le16(file + SIZE_OFFSET);
	u8 *payload = exact_copy(file + PAYLOAD_OFFSET, file_size - PAYLOAD_OFFSET);
	u8 *data = malloc(size);

	method->decode(data, size, payload, file_size - PAYLOAD_OFFSET);
	free(data);
	free(payload);
}

static void round_trip(const struct method *method, const u8 *data, size_t size)
{
	static u8 room[HUF_PAYLOAD_ROOM];
	size_t payload_size = method->encode(room, data, size);
	u8 *payload = exact_copy(room, payload_size), *restored = malloc(size);

	if (payload_size < size)
		assert(method->decode(restored, size, payload, payload_size) &&
		       !memcmp(restored, data, size));
	free(restored);
	free(payload);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct method *method;

	if (size < PAYLOAD_OFFSET || data[0] == 0x89)
		read_file(data, size);
	if (size < PAYLOAD_OFFSET || size > HUF_BLOCK_SIZE)
		return 0;

	/* In this order, kinds 2, 3 and 4 get their own method. */
	method = methods[(data[KIND_OFFSET] & 0x7f) % ARRAY_SIZE(methods)];
	if (data[0] == 0x89)
		decode_exactly(method, data, size);
	else
		round_trip(method, data, size);
	return 0;
}
