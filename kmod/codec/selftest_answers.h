/* SPDX-License-Identifier: GPL-2.0 */
/* hc_selftest_answer() by level. Do not edit; "make answers" writes this. */
static const u32 answers[HC_LEVEL_MAX + 1] = {
	0x8aa4660e,
	0xbcc73d87,
	0x69c042e8,
	0x652de60f,
};
