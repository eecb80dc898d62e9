/* SPDX-License-Identifier: GPL-2.0 */
/* The counts of survey.c over arch/vector.h, for each instruction set to include. */
#include "word.h"

/* A comparison gives -1 for true. */
static __always_inline __vec void count_words(const u8 *words, const u64 *others, vec_s8 *counts)
{
	vec_u64 near = vec_at64(words - 8);
	vec_u64 step = vec_at64(words) - vec_at64(words - 4) + HC_EACH_BYTE(4);
	vec_s8 word = (vec_s8)vec_at64(words);
	vec_s8 fresh = ~((word == 0) | ((vec_s8)vec_at64(others) == 0));
	vec_s8 on_the_line = fresh & (word == (vec_s8)(near + near - vec_at64(words - 16)));
	vec_s8 missed = fresh ^ on_the_line;

	counts[HC_MISSED] -= missed;
	counts[HC_MISSED_HIGH] -= missed & (word < 0);
	counts[HC_MISSED_CLOSE] -= missed & ((vec_s8)(step & HC_EACH_BYTE(0xf8)) == 0);
	counts[HC_ON_THE_LINE] -= on_the_line;
}

__vec void VEC_NAME(hc_word_survey)(const u8 *words, const u64 *others, struct hc_survey *survey)
{
	vec_s8 counts[HC_NR_EVIDENCE] = {};
	unsigned long i, k;

	for (i = HC_SURVEY_FIRST; i + HC_SURVEY_RUN <= HC_WORDS; i += HC_SURVEY_STEP) {
#pragma GCC unroll 2
		for (k = 0; k < HC_SURVEY_RUN; k += VEC_WORDS)
			count_words(words + 8 * (i + k), others + i + k, counts);
	}
#pragma GCC unroll 4
	for (i = 0; i < HC_NR_EVIDENCE; i++) {
		u64 sum = 0;

#pragma GCC unroll 4
		for (k = 0; k < VEC_WORDS; k++)
			sum += ((vec_u64)counts[i])[k];
		put_unaligned_le64(sum, &survey->counts[8 * i]);
	}
}
