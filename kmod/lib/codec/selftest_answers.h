/* SPDX-License-Identifier: GPL-2.0 */
/* From the scalar code. Do not edit; "make answers" writes this. */
static const u32 answers[HC_NR_LAYOUTS][HC_LEVEL_MAX + 1] = {
	{ 0x93e8efa8, 0x1f5710b0, 0xb985d12e, 0x6460c2d8, 0xfed9e19e, },
	{ 0x6dad251c, 0x3e403d00, 0xac505478, 0xcc9d611a, 0x203a6822, },
};
