// SPDX-License-Identifier: GPL-2.0
/* What zram would spend on each kind of generated memory, at the default level and with lz4. */
#include "bench/measure.h"
#include "../../lib/check.h"
#include "../../lib/kinds.h"

#define PAGE		4096
/* The known loss, in bytes a page: one long match is all that a repeated pattern needs. */
#define PATTERN_LOSS	128

static size_t stored(const struct codec *codec, const u8 *page)
{
	static u8 block[2 * PAGE];
	size_t length = codec->compress(codec, page, block);

	CHECK(length);
	return zram_memory(length, PAGE, ZSMALLOC_CURRENT);
}

TEST(no_more_than_lz4_except_on_repeated_patterns)
{
	unsigned int count = 200 * effort;
	struct codec ours, lz4;
	static u8 page[PAGE];

	codec_init_huffcomp(&ours, PAGE, HC_LEVEL_DEFAULT, &hc_builtin_lengths, hc_best_variant());
	codec_init_lz4(&lz4, PAGE);
	for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
		size_t our_total = 0, lz4_total = 0;

		for (unsigned int i = 0; i < count; i++) {
			generate(page, PAGE, kind);
			our_total += stored(&ours, page);
			lz4_total += stored(&lz4, page);
		}
		printf("# %-16s %4zu bytes a page, lz4 %4zu\n", kind_name(kind), our_total / count,
		       lz4_total / count);
		describe_case("(%s)", kind_name(kind));
		CHECK(our_total <= lz4_total + (kind == PATTERN ? count * PATTERN_LOSS : 0));
	}
	codec_free(&ours);
	codec_free(&lz4);
}
