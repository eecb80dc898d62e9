// SPDX-License-Identifier: GPL-2.0
/* Writes 8 MiB that are like a program's memory, and the same each time. */
#include "../../lib/kinds.h"

#define PAGE_BYTES	4096
#define NR_PAGES	2048

int main(void)
{
	static const enum kind kinds[] = {
		HEAP, HEAP_32, PACKED_RECORDS, ZERO_LINES, LATIN, DOUBLES,
	};
	u8 page[PAGE_BYTES];

	for (unsigned int i = 0; i < NR_PAGES; i++) {
		/* zram would keep one repeated word by itself, and tests count on every page. */
		do
			generate(page, sizeof(page), kinds[i % ARRAY_SIZE(kinds)]);
		while (!memcmp(page, page + sizeof(u64), sizeof(page) - sizeof(u64)));
		fwrite(page, sizeof(page), 1, stdout);
	}
	return fflush(stdout) || ferror(stdout);
}
