/* SPDX-License-Identifier: GPL-2.0 */
/* Makes a target start its log with the variants that it compares. */
#ifndef HUFFCOMP_FUZZ_ANNOUNCE_H
#define HUFFCOMP_FUZZ_ANNOUNCE_H

#include "../oracle/compare.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);

/* libFuzzer calls this while standard output is still open. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	print_variants();
	return 0;
}

#endif /* HUFFCOMP_FUZZ_ANNOUNCE_H */
