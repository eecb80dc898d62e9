/* SPDX-License-Identifier: GPL-2.0 */
/* hc_selftest_answer() by level. Do not edit; "make answers" writes this. */
static const u32 answers[HC_LEVEL_MAX + 1] = {
	0x9b424268,
	0xcba8f044,
	0x6fa0c966,
	0x5a0fe1ab,
	0x067bafd3,
};
