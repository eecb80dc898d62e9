// SPDX-License-Identifier: GPL-2.0
/* Prints kmod/lib/codec/selftest_answers.h, for the codec and the tables as they are now. */
#include <stdlib.h>

#include "codec/common/tables.h"
#include "codec/common/workspace.h"

static int print_layout(enum hc_layout layout)
{
	static u8 scratch[HC_SELFTEST_SCRATCH];
	static struct hc_workspace workspace;
	static struct hc_tables tables;
	const struct hc_context ctx = { &tables, &workspace, HC_VARIANT_PORTABLE };
	int err = hc_tables_build(&tables, &hc_builtin_lengths, layout);
	u32 answer = 0;

	printf("\t{");
	for (unsigned int level = 0; !err && level <= HC_LEVEL_MAX; level++) {
		err = hc_selftest_answer(&ctx, level, scratch, &answer);
		printf(" 0x%08x,", answer);
	}
	puts(" },");
	return err;
}

int main(void)
{
	printf("/* %s-License-Identifier: GPL-2.0 */\n", "SPDX");
	puts("/* From the scalar code. Do not edit; \"make answers\" writes this. */");
	puts("static const u32 answers[HC_NR_LAYOUTS][HC_LEVEL_MAX + 1] = {");
	for (enum hc_layout layout = 0; layout < HC_NR_LAYOUTS; layout++)
		if (print_layout(layout))
			return EXIT_FAILURE;
	puts("};");
	return EXIT_SUCCESS;
}
