// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a block. Every variant must do with them what the second decoder does. */
#include "../oracle/compare.h"
#include "../oracle/generate.h"
#include "../../lib/fuzz/fuzz.h"

/* Blind mutation hardly ever makes lanes that add up, so new blocks are generated too. */
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	static u8 block[MAX_GENERATED];

	dice_state = seed;
	if (!one_in(16))
		return LLVMFuzzerMutate(data, size, max_size);
	size = generate_block(block, one_in(2) ? VALID : below(VERDICTS));
	size = min(size, max_size);
	memcpy(data, block, size);
	return size;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	enum verdict verdict;

	use_codes(false);
	report_fault(compare_decoders(data, size, &verdict));
	return 0;
}
