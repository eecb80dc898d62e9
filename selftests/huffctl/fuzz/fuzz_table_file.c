// SPDX-License-Identifier: GPL-2.0
/* The parser of table files. What it accepts must be written back as the same bytes. */
#include <zlib.h>

#include "../../lib/fuzz/fuzz.h"
#include "huffman/code.h"
#include "tables/table_file.h"

static void check_file(const u8 *file, size_t size)
{
	static struct code_set set;
	size_t written_size;
	struct outfile out;
	char *written;

	if (table_file_parse(file, size, &set))
		return;
	for (size_t i = 0; i < set.count; i++) {
		enum huff_verdict verdict = huff_check_lengths(set.codes[i].lengths, HUFF_MAX_BITS);

		assert(verdict == HUFF_VALID || verdict == HUFF_TOO_LONG);
	}

	out = memory_output(&written, &written_size);
	assert(!code_set_write(&out, &set));
	fclose(out.stream);
	assert(written_size == size && !memcmp(written, file, size));
	free(written);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 *file = exact_copy(data, size);

	check_file(file, size);
	/* Without a mended checksum, no mutation would reach the codes. */
	if (size >= sizeof(u32)) {
		size_t checked = size - sizeof(u32);

		put_unaligned_le32(crc32(0, file, checked), file + checked);
		check_file(file, size);
	}
	free(file);
	return 0;
}
