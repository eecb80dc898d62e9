/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the soak test share. */
#ifndef HUFFCOMP_SOAK_H
#define HUFFCOMP_SOAK_H

#include "../../lib/table_sets.h"

/* The pages of a batch share a process, tables, a workspace and generated material. */
#define BATCH_PAGES	5000U

#define NR_SIZES	3U
#define SIZE_BYTES(n)	(4096U << 2 * (n))
#define LARGEST_PAGE	SIZE_BYTES(NR_SIZES - 1)

enum source { CAPTURED, SPLICED, MUTATED, GENERATED, NR_SOURCES };

/* Bytes to cut pages from: a multiple of 4 KiB, and at least LARGEST_PAGE. */
struct material {
	const u8 *data;
	size_t size;
};

/**
 * struct plan - all that decides what is done with a page, but for its index
 * @seed: picks the pages, the tables and the settings
 * @compare: one page in this many goes through every variant, both ways
 * @corpus: captured pages
 */
struct plan {
	u32 seed;
	u32 compare;
	struct material corpus;
};

/**
 * struct trial - one page, and how it is to be coded
 * @index: its number in the run
 * @size: for SIZE_BYTES()
 * @source: how it is made
 * @tables: its batch's
 * @layout: likewise
 * @level: the level
 * @writer: the variant that compresses it
 * @reader: the variant that decompresses it; another, if there is one
 * @compared: then every variant does both
 * @dice: the state of its random numbers
 */
struct trial {
	u32 index;
	unsigned int size;
	enum source source;
	enum table_set tables;
	enum hc_layout layout;
	unsigned int level;
	enum hc_variant writer, reader;
	bool compared;
	u64 dice;
};

/* Counts of pages that passed. @digest is the sum of their blocks' CRCs. All are u64. */
struct tally {
	u64 pages, compared, digest;
	u64 levels[HC_LEVEL_MAX + 1];
	u64 writers[HC_NR_VARIANTS], readers[HC_NR_VARIANTS];
	u64 sizes[NR_SIZES];
	u64 sources[NR_SOURCES];
	u64 tables[NR_TABLE_SETS];
	u64 layouts[HC_NR_LAYOUTS];
	u64 modes[HC_NR_MODES];
};

/* In memory that a worker shares with its parent, so that @trial outlives a crash. */
struct outcome {
	struct tally tally;
	struct trial trial;
	char fault[80];
};

void begin_batch(const struct plan *plan, u32 batch);
void choose_trial(struct trial *trial, const struct plan *plan, u32 index);
void make_page(u8 *page, struct trial *trial, const struct plan *plan);

bool run_batch(const struct plan *plan, u32 first, u32 count, struct outcome *outcome);

void tally_add(struct tally *sum, const struct tally *part);
void tally_print(const struct tally *tally);
void trial_print(const struct trial *trial);

char *checkpoint_path(const char *folder, const struct plan *plan);
void checkpoint_load(const char *path, struct tally *tally);
void checkpoint_save(const char *path, const struct tally *tally);

#endif /* HUFFCOMP_SOAK_H */
