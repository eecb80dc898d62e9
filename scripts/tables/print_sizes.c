// SPDX-License-Identifier: GPL-2.0
/* Prints sizes.txt, for the codec and the tables as they are now. */
#include "../../selftests/codec/rules/sizes.h"

int main(void)
{
	printf("# %s-License-Identifier: GPL-2.0\n", "SPDX");
	puts("# What zram would spend on a page, in bytes. \"make answers\" writes this.");
	printf("%-16s %5s", "# kind", "page");
	for (int level = 0; level <= HC_LEVEL_MAX; level++)
		printf(" level-%d", level);
	printf(" %7s %7s\n", "lz4", "zstd-3");
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++) {
		for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
			struct sizes sizes = measure_sizes(kind, nth_page_size(n));

			printf("%s %7zu %7zu\n", our_columns(kind, nth_page_size(n), &sizes),
			       sizes.lz4, sizes.zstd);
		}
	}
	return 0;
}
