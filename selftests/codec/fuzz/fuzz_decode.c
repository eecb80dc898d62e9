// SPDX-License-Identifier: GPL-2.0
/*
 * Any bytes as a block, after one that chooses the layout. Every variant must do with
 * them what the second decoder does.
 */
#include "../oracle/compare.h"
#include "../oracle/generate.h"
#include "../../lib/fuzz/fuzz.h"
#include "announce.h"

static void choose_layout(u8 first_byte)
{
	use_tables(first_byte % HC_NR_LAYOUTS, false);
}

/* Blind mutation hardly ever makes streams that add up, so new blocks are generated too. */
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	static u8 generated[1 + MAX_GENERATED];
	enum verdict flaw;

	dice_state = seed;
	if (!one_in(16))
		return LLVMFuzzerMutate(data, size, max_size);
	generated[0] = below(HC_NR_LAYOUTS);
	choose_layout(generated[0]);
	flaw = one_in(2) ? VALID : below(VERDICTS);
	size = 1 + generate_block(generated + 1, can_generate(flaw) ? flaw : VALID);
	size = min(size, max_size);
	memcpy(data, generated, size);
	return size;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	enum verdict verdict;

	if (!size)
		return 0;
	choose_layout(data[0]);
	report_fault(compare_decoders(data + 1, size - 1, &verdict));
	return 0;
}
