// SPDX-License-Identifier: GPL-2.0
/*
 * Fitting the weights by which the encoder chooses a model.
 *
 * Both of a level's models run on every segment. A logistic regression then predicts,
 * from the survey, whether the match model wins by more than the level's toll. Each
 * segment counts by what the wrong choice would cost on it.
 */
#include <math.h>
#include <stdlib.h>

#include "cli/error.h"
#include "codec/common/encoder.h"
#include "fit_weights.h"
#include "../../selftests/lib/kinds.h"

/* A constant, and the survey's counts. */
#define TERMS		(1 + HC_WEIGHTS)
#define NEWTON_STEPS	12
/* Beyond this many bytes the choice is easy, and such segments would drown the others. */
#define MOST_REGRET	500
/* Pulls each weight towards zero, or a few odd segments would set those of rare counts. */
#define RIDGE		1e5
/* A run is fitted as pages of this size, the commonest after 4 KiB. */
#define LARGE_PAGE	(16 * 1024)
/* Generated pages show what the corpus lacks, such as counters. The tests use another seed. */
#define REAL_PER_GENERATED	10
#define SEED		2

struct trial {
	u8 terms[TERMS];
	int match_saves;
};

static int coded_size(struct hc_encoder *enc, struct hc_parse *parse)
{
	u8 no_room;

	hc_choose_codes(enc, parse);
	hc_choose_own_codes(enc, parse);
	return min(hc_write_segment(enc, parse, false, &no_room, 0), HC_SEGMENT);
}

static struct trial try_segment(struct hc_encoder *enc)
{
	struct hc_survey survey;
	struct trial trial = { { 1 } };
	struct hc_parse *match;

	hc_begin_vectors(enc);
	hc_take_survey(enc, &survey);
	memcpy(trial.terms + 1, survey.counts, HC_WEIGHTS);
	enc->has_matches = false;
	trial.match_saves = coded_size(enc, hc_word_parse(enc));
	match = hc_match_parse(enc);
	trial.match_saves -= coded_size(enc, match) +
			     match->streams[HC_TOKENS].count * enc->level->match_toll / 64;
	hc_end_vectors(enc);
	return trial;
}

/* Solves a positive definite system, whose last column is its right side, in place. */
static void solve(double rows[TERMS][TERMS + 1])
{
	for (int pivot = 0; pivot < TERMS; pivot++) {
		for (int row = 0; row < TERMS; row++) {
			double factor = rows[row][pivot] / rows[pivot][pivot];

			for (int column = 0; row != pivot && column <= TERMS; column++)
				rows[row][column] -= factor * rows[pivot][column];
		}
	}
	for (int row = 0; row < TERMS; row++)
		rows[row][TERMS] /= rows[row][row];
}

static void add_trial(double rows[TERMS][TERMS + 1], const double *weights,
		      const struct trial *trial)
{
	double regret = min(abs(trial->match_saves), MOST_REGRET), score = 0, chance;

	for (int i = 0; i < TERMS; i++)
		score += weights[i] * trial->terms[i];
	chance = 1 / (1 + exp(-score));
	for (int i = 0; i < TERMS; i++) {
		for (int k = 0; k < TERMS; k++)
			rows[i][k] += regret * chance * (1 - chance) * trial->terms[i] *
				      trial->terms[k];
		rows[i][TERMS] += regret * ((trial->match_saves > 0) - chance) * trial->terms[i];
	}
}

static void newton_step(double weights[TERMS], const struct trial *trials, size_t count)
{
	double rows[TERMS][TERMS + 1] = {};

	for (int i = 0; i < TERMS; i++) {
		rows[i][i] = i ? RIDGE : 1;
		rows[i][TERMS] = -rows[i][i] * weights[i];
	}
	for (size_t i = 0; i < count; i++)
		add_trial(rows, weights, &trials[i]);
	solve(rows);
	for (int i = 0; i < TERMS; i++)
		weights[i] += rows[i][TERMS];
}

/* Returns how many trials the page gave. */
static size_t try_page(struct trial *trials, const struct hc_context *ctx, unsigned int level,
		       const u8 *page, size_t page_size)
{
	struct hc_encoder enc;
	size_t count = 0;

	hc_encoder_init(&enc, ctx, level, page, page_size);
	for (enc.size = HC_SEGMENT; enc.start < page_size; enc.start += HC_SEGMENT)
		if (!hc_is_noise(&enc))
			trials[count++] = try_segment(&enc);
	return count;
}

static void fit(double weights[TERMS], const struct hc_context *ctx, unsigned int level,
		const struct sample *sample, size_t page_size)
{
	size_t real = sample->count * sample->page_size / page_size, count = 0;
	size_t generated = real / REAL_PER_GENERATED;
	struct trial *trials = xcalloc((real + generated) * page_size / HC_SEGMENT + 1,
				       sizeof(*trials));
	static u8 page[LARGE_PAGE];

	for (size_t i = 0; i < real; i++)
		count += try_page(trials + count, ctx, level, sample->pages + i * page_size,
				  page_size);
	srandom(SEED);
	for (size_t i = 0; i < generated; i++) {
		generate(page, page_size, i % FIRST_CLIFF);
		count += try_page(trials + count, ctx, level, page, page_size);
	}
	for (int step = 0; step < NEWTON_STEPS; step++)
		newton_step(weights, trials, count);
	free(trials);
}

static void print_weights(const double weights[TERMS])
{
	printf("\t\t{ %ld, {", lround(weights[0] * HC_SCORE_UNIT));
	for (int i = 1; i < TERMS; i++)
		printf("%s%4ld,", i % 8 == 1 ? "\n\t\t\t" : " ",
		       lround(weights[i] * HC_SCORE_UNIT));
	puts("\n\t\t} },");
}

/**
 * print_weights_source() - fit the weights of each level that has a survey, and print them as C
 * @ctx: with the built-in tables
 * @pages: of 4 KiB
 * @runs: larger ones; if there are none, @pages stand for them
 */
void print_weights_source(const struct hc_context *ctx, const struct sample *pages,
			  const struct sample *runs)
{
	puts("#include \"common/level.h\"\n\n"
	     "const struct hc_weights hc_weights[HC_LEVEL_MAX + 1][2] = {");
	for (unsigned int level = 0; level <= HC_LEVEL_MAX; level++) {
		double small[TERMS] = {}, large[TERMS] = {};

		if (hc_levels[level][0].strategy != HC_BY_SURVEY)
			continue;
		fit(small, ctx, level, pages, HC_SEGMENT);
		fit(large, ctx, level, runs->count ? runs : pages, LARGE_PAGE);
		printf("\t[%u] = {\n", level);
		print_weights(small);
		print_weights(large);
		puts("\t},");
	}
	puts("};");
}
