// SPDX-License-Identifier: GPL-2.0
/* Which level a benchmark speaks for, and why. */
#include <math.h>

#include "cli/text.h"
#include "report.h"

/* Twice the time has to save 13% of the memory: 2 to the power of minus this is 0.87. */
#define TIME_WEIGHT		0.2
/* Another level has to beat the default by more than timings vary. */
#define DEFAULT_BONUS		0.98
/* The highest level is for idle pages, and never the one to swap with. */
#define HIGHEST_FOR_SWAP	(HC_LEVEL_MAX - 1)
#define INCOMPRESSIBLE_PERCENT	90
#define WORTH_RECOMPRESSING	0.95

static const struct codec_summary *level_summary(const struct report *report, int level)
{
	char name[CODEC_NAME_SIZE];

	snprintf(name, sizeof(name), "huffcomp-%d", level);
	return summary_of(report, name);
}

/* zram runs only the module's level, and "make bench" may be asked for any few. */
static bool has_every_level(const struct report *report)
{
	for (int level = 0; level <= HC_LEVEL_MAX; level++)
		if (!level_summary(report, level))
			return false;
	return true;
}

/* For a page that goes out and comes back. */
static double round_trip_ns(const struct codec_summary *summary)
{
	return fmax(mean_ns(&summary->all, COMPRESS) + mean_ns(&summary->all, DECOMPRESS), 1);
}

static double score(const struct report *report, int level)
{
	const struct codec_summary *summary = level_summary(report, level);

	return summary->all.memory * pow(round_trip_ns(summary), TIME_WEIGHT) *
	       (level == HC_LEVEL_DEFAULT ? DEFAULT_BONUS : 1);
}

static int best_level(const struct report *report)
{
	int best = HC_LEVEL_DEFAULT;

	for (int level = 0; level <= HIGHEST_FOR_SWAP; level++)
		if (score(report, level) < score(report, best))
			best = level;
	return best;
}

static bool is_incompressible(const struct report *report, int level)
{
	return memory_percent(&level_summary(report, level)->all, report->sample->page_size) >=
	       INCOMPRESSIBLE_PERCENT;
}

static bool gains_by_recompression(const struct report *report, int level)
{
	return level_summary(report, HC_LEVEL_MAX)->all.memory <
	       WORTH_RECOMPRESSING * level_summary(report, level)->all.memory;
}

/* The levels next to the one chosen, and the default. */
static bool is_alternative(int level, int chosen)
{
	return level != chosen &&
	       (level == HC_LEVEL_DEFAULT || (level && level - chosen <= 1 && chosen - level <= 1));
}

static void print_change(double ratio, const char *what)
{
	printf("%.0f%% %s %s", 100 * fabs(ratio - 1), ratio < 1 ? "less" : "more", what);
}

static void print_trade(const struct report *report, const struct codec_summary *other,
			const struct codec_summary *base)
{
	u64 theirs = projected_bytes(report, other), ours = projected_bytes(report, base);
	double time = round_trip_ns(other) / round_trip_ns(base);

	print_change((double)other->all.memory / base->all.memory, "memory");
	printf(" (%s), ", size_text(max(theirs, ours) - min(theirs, ours)));
	if (time >= 2)
		printf("%.*f times as long", time < 10, time);
	else
		print_change(time, "time");
}

static void print_alternatives(const struct report *report, int chosen)
{
	const struct codec_summary *base = level_summary(report, chosen);

	for (int level = 0; level <= HIGHEST_FOR_SWAP; level++) {
		if (!is_alternative(level, chosen))
			continue;
		printf("  Level %d would take ", level);
		print_trade(report, level_summary(report, level), base);
		puts(".");
	}
	if (!gains_by_recompression(report, chosen))
		return;
	printf("  Level %u, for idle pages: ", HC_LEVEL_MAX);
	print_trade(report, level_summary(report, HC_LEVEL_MAX), base);
	puts(".");
}

static bool beats(const struct codec_summary *peer, const struct codec_summary *ours)
{
	return peer && peer->all.memory < ours->all.memory &&
	       round_trip_ns(peer) < round_trip_ns(ours);
}

static void print_against(const struct codec_summary *ours, const struct codec_summary *peer,
			  const char *name)
{
	print_change(round_trip_ns(ours) / round_trip_ns(peer), "time");
	printf(" than %s", name);
}

/* A kernel's zram may lack either. */
static void print_peers(const struct report *report, const struct codec_summary *ours,
			const char *name)
{
	const struct codec_summary *lz4 = summary_of(report, "lz4"), *zstd = zstd_summary(report);

	if (!lz4 && !zstd)
		return;
	if (beats(lz4, ours) || beats(zstd, ours))
		printf("  But %s is both smaller and faster on these pages.\n",
		       beats(lz4, ours) ? "lz4" : "zstd");
	printf("  %s takes ", name);
	if (lz4)
		print_against(ours, lz4, "lz4");
	fputs(lz4 && zstd ? ", and " : "", stdout);
	if (zstd)
		print_against(ours, zstd, "zstd");
	puts(".");
}

/**
 * recommend_text() - print the level to use, with what it and the others cost and gain
 * @report: the benchmark
 */
void recommend_text(const struct report *report)
{
	const struct codec_summary *in_zram = summary_of(report, "huffcomp");
	char name[CODEC_NAME_SIZE];
	int level;

	if (in_zram) {
		puts("Recommendation: run this without --zram to compare the levels.");
		print_peers(report, in_zram, "The module's");
	}
	if (!has_every_level(report))
		return;
	level = best_level(report);
	printf("Recommendation: level %d%s is the best trade of time for memory.\n", level,
	       level == HC_LEVEL_DEFAULT ? ", the default," : "");
	if (is_incompressible(report, level))
		puts("  But these pages hardly compress, and need swap on a disk, behind zswap.");
	else
		print_alternatives(report, level);
	snprintf(name, sizeof(name), "Level %d", level);
	print_peers(report, level_summary(report, level), name);
}

/**
 * recommend_json() - add the recommendation to an open object
 * @json: the object
 * @report: the benchmark
 */
void recommend_json(struct json *json, const struct report *report)
{
	const struct codec_summary *chosen, *usual;
	int level;

	if (!has_every_level(report)) {
		json_null(json, "recommendation");
		return;
	}
	level = best_level(report);
	chosen = level_summary(report, level);
	usual = level_summary(report, HC_LEVEL_DEFAULT);
	json_object(json, "recommendation");
	json_u64(json, "level", level);
	json_double(json, "memory_over_default", (double)chosen->all.memory / usual->all.memory);
	json_double(json, "time_over_default", round_trip_ns(chosen) / round_trip_ns(usual));
	json_bool(json, "recompress", gains_by_recompression(report, level));
	json_bool(json, "incompressible", is_incompressible(report, level));
	json_end(json);
}
