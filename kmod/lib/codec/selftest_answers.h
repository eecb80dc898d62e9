/* SPDX-License-Identifier: GPL-2.0 */
/* hc_selftest_answer() by level. Do not edit; "make answers" writes this. */
static const u32 answers[HC_LEVEL_MAX + 1] = {
	0x9b424268,
	0x2fb622ba,
	0x72b788c2,
	0x6b79e0c6,
	0x69eb362f,
};
