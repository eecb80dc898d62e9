// SPDX-License-Identifier: GPL-2.0
/* Prints kmod/lib/codec/selftest_answers.h, for the codec and the tables as they are now. */
#include <stdlib.h>

#include "codec/common/tables.h"
#include "codec/common/workspace.h"

int main(void)
{
	static u8 scratch[HC_SELFTEST_SCRATCH];
	static struct hc_workspace workspace;
	static struct hc_tables tables;
	const struct hc_context ctx = { &tables, &workspace, HC_VARIANT_PORTABLE };
	u32 answer;

	if (hc_tables_build(&tables, &hc_builtin_lengths))
		return EXIT_FAILURE;
	printf("/* %s-License-Identifier: GPL-2.0 */\n", "SPDX");
	puts("/* hc_selftest_answer() by level. Do not edit; \"make answers\" writes this. */");
	puts("static const u32 answers[HC_LEVEL_MAX + 1] = {");
	for (unsigned int level = 0; level <= HC_LEVEL_MAX; level++) {
		if (hc_selftest_answer(&ctx, level, scratch, &answer))
			return EXIT_FAILURE;
		printf("\t0x%08x,\n", answer);
	}
	puts("};");
	return EXIT_SUCCESS;
}
