/* SPDX-License-Identifier: GPL-2.0 */
/* hc_selftest_answer() for each level. Do not edit; "make answers" writes this. */
static const u32 answers[HC_LEVEL_MAX + 1] = {
	0xa8114f20,
	0xa4342613,
	0x0f5e6b76,
	0x2706bdc5,
};
