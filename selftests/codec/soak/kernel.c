// SPDX-License-Identifier: GPL-2.0
/* What the soak needs beside the codec's objects from kbuild. */
#include <stdbool.h>
#include <stdlib.h>

#include "../../../scripts/bench/kernel/runtime.h"

bool irq_fpu_usable(void);

/* One vector section in four is refused, so a block's segments mix wide and scalar code. */
bool irq_fpu_usable(void)
{
	return random() % 4;
}

static void __attribute__((__constructor__)) start_kernel_code(void)
{
	kernel_identify_cpu();
}
