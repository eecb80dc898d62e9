// SPDX-License-Identifier: GPL-2.0
/* Inputs for the encoder. */
#include "../../lib/kinds.h"
#include "inputs.h"

/* Fills @input with one kind of memory, or with pieces of several. It depends on @seed alone. */
void generate_input(u8 *input, size_t size, u32 seed)
{
	srandom(seed);
	generate(input, size, below(2) ? PATCHWORK : below(NR_KINDS));
}
