// SPDX-License-Identifier: GPL-2.0
/* Telling from the first pass which model will suit a segment. */
#include "word.h"

/* Sets the top bit of each byte that is not zero. */
static __always_inline u64 nonzero_bytes(u64 word)
{
	return ((word & HC_EACH_BYTE(0x7f)) + HC_EACH_BYTE(0x7f)) | word;
}

static void count_bytes(const u8 *words, const u64 *others, struct hc_survey *survey)
{
	u64 counts[HC_NR_EVIDENCE] = {};
	unsigned long i, k;

	for (i = HC_SURVEY_FIRST; i + HC_SURVEY_RUN <= HC_WORDS; i += HC_SURVEY_STEP) {
		for (k = i; k < i + HC_SURVEY_RUN; k++) {
			u64 word = hc_word(words, k);
			u64 linear = word ^ (2 * hc_word(words, k - 1) - hc_word(words, k - 2));
			u64 step = word - get_unaligned_le64(words + 8 * k - 4) + HC_EACH_BYTE(4);
			u64 fresh = nonzero_bytes(word) & nonzero_bytes(others[k]) &
				    HC_EACH_BYTE(0x80);
			u64 missed = fresh & nonzero_bytes(linear);
			u64 distant = (step >> 1 & HC_EACH_BYTE(0x7c)) + HC_EACH_BYTE(0x7f);

			counts[HC_MISSED] += missed >> 7;
			counts[HC_MISSED_HIGH] += (missed & word) >> 7;
			counts[HC_MISSED_CLOSE] += (missed & ~distant) >> 7;
			counts[HC_ON_THE_LINE] += (fresh ^ missed) >> 7;
		}
	}
	for (i = 0; i < HC_NR_EVIDENCE; i++)
		put_unaligned_le64(counts[i], &survey->counts[8 * i]);
}

/**
 * hc_take_survey() - make the first pass over a segment, and count what it shows
 * @enc: the encoder, at a full segment
 * @survey: receives the counts
 */
void hc_take_survey(struct hc_encoder *enc, struct hc_survey *survey)
{
	const u8 *words = (const u8 *)hc_word_copy(&enc->space->word_choices);
	const u64 *others = enc->space->word_choices.others;

	hc_word_find_candidates(enc);
	if (hc_has_vectors(enc->cpu))
		HC_VECTOR_CALL(enc->cpu, hc_word_survey, words, others, survey);
	else
		count_bytes(words, others, survey);
}
