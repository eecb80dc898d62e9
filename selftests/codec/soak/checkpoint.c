// SPDX-License-Identifier: GPL-2.0
/* A checkpoint is the tally of a run's first pages. Its name says which run that is. */
#include <err.h>
#include <sys/stat.h>
#include <zlib.h>

#include "cli/error.h"
#include "soak.h"

struct checkpoint {
	struct tally tally;
	u64 checksum;
};

/* The codec is linked in, so this covers it, its compiler and the making of pages. */
static u32 program_checksum(void)
{
	FILE *program = fopen("/proc/self/exe", "r");
	u8 chunk[4096];
	u32 sum = 0;
	size_t size;

	while (program && (size = fread(chunk, 1, sizeof(chunk), program)))
		sum = crc32_z(sum, chunk, size);
	if (!program || ferror(program))
		err(EXIT_FAILURE, "cannot read this program");
	fclose(program);
	return sum;
}

static u32 tally_checksum(const struct tally *tally)
{
	return crc32_z(0, (const u8 *)tally, sizeof(*tally));
}

/**
 * checkpoint_path() - name the checkpoint of this program, plan and processor
 * @folder: where checkpoints are kept; it is made if need be
 * @plan: the plan
 *
 * Return: a string to free().
 */
char *checkpoint_path(const char *folder, const struct plan *plan)
{
	u32 corpus_sum = crc32_z(0, plan->corpus.data, plan->corpus.size);

	if (mkdir(folder, 0777) && errno != EEXIST)
		err(EXIT_FAILURE, "%s", folder);
	return xasprintf("%s/program-%08x-corpus-%08x-seed-%u-compare-%u-%s", folder,
			 program_checksum(), corpus_sum,
			 plan->seed, plan->compare, hc_variant_name(hc_last_variant()));
}

/**
 * checkpoint_load() - take up a run, if it has a sound checkpoint
 * @path: from checkpoint_path()
 * @tally: otherwise left alone
 */
void checkpoint_load(const char *path, struct tally *tally)
{
	FILE *file = fopen(path, "r");
	struct checkpoint saved;

	if (!file && errno != ENOENT)
		err(EXIT_FAILURE, "%s", path);
	if (!file)
		return;
	if (fread(&saved, sizeof(saved), 1, file) &&
	    saved.checksum == tally_checksum(&saved.tally)) {
		*tally = saved.tally;
		printf("# Resuming after %llu pages, from %s\n", tally->pages, path);
	} else {
		printf("# Starting afresh, since %s is damaged\n", path);
	}
	fclose(file);
}

/**
 * checkpoint_save() - replace a checkpoint in one step
 * @path: from checkpoint_path()
 * @tally: of whole batches, from the first on
 */
void checkpoint_save(const char *path, const struct tally *tally)
{
	struct checkpoint saved = { *tally, tally_checksum(tally) };
	char *temporary = xasprintf("%s.new", path);
	FILE *file = fopen(temporary, "w");

	if (!file || !fwrite(&saved, sizeof(saved), 1, file) || fclose(file) ||
	    rename(temporary, path))
		err(EXIT_FAILURE, "%s", temporary);
	free(temporary);
}
