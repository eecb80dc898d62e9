// SPDX-License-Identifier: GPL-2.0
/* Prints sizes.txt, for the codec and the tables as they are now. */
#include "../../selftests/codec/rules/sizes.h"

static void print_rows(enum kind kind, size_t page_size)
{
	for (enum hc_layout layout = 0; layout < HC_NR_LAYOUTS; layout++) {
		struct sizes sizes = measure_sizes(kind, page_size, layout);

		printf("%s %7zu %7zu\n", our_columns(kind, page_size, &sizes), sizes.lz4,
		       sizes.zstd);
	}
}

int main(void)
{
	printf("# %s-License-Identifier: GPL-2.0\n", "SPDX");
	puts("# What zram would spend on a page, in bytes. \"make answers\" writes this.");
	printf("%-16s %-6s %5s", "# kind", "layout", "page");
	for (int level = 0; level <= HC_LEVEL_MAX; level++)
		printf(" level-%d", level);
	printf(" %7s %7s\n", "lz4", "zstd-3");
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++)
		for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++)
			print_rows(kind, nth_page_size(n));
	return 0;
}
