// SPDX-License-Identifier: GPL-2.0
/* zswap, as /sys and /proc show it to any user. */
#include <unistd.h>

#include "zswap.h"

#define ZSWAP_DEBUG	"/sys/kernel/debug/zswap/"

struct crypto_entry {
	char name[ALGORITHM_NAME_SIZE];
	char driver[ALGORITHM_NAME_SIZE];
	long references;
	bool is_scomp;
};

/* Reads /proc/crypto up to the type of its next compressor, which follows the other fields. */
static bool next_compressor(FILE *file, struct crypto_entry *entry)
{
	char line[256], key[16], value[ALGORITHM_NAME_SIZE];

	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%15s : %127s", key, value) != 2)
			continue;
		if (!strcmp(key, "name"))
			strcpy(entry->name, value);
		else if (!strcmp(key, "driver"))
			strcpy(entry->driver, value);
		else if (!strcmp(key, "refcnt"))
			entry->references = atol(value);
		if (strcmp(key, "type"))
			continue;
		entry->is_scomp = !strcmp(value, "scomp");
		if (entry->is_scomp || !strcmp(value, "acomp"))
			return true;
	}
	return false;
}

/*
 * zswap does not list its pools. But each has a transform for every CPU, which
 * shows in the reference count of its compressor.
 */
static bool has_old_pool(const struct zswap_state *zswap, const struct crypto_entry *entry)
{
	/* A transform takes one reference, and an scomp inside it another. */
	long transforms = (entry->references - 1) / (entry->is_scomp ? 2 : 1);
	long pools = transforms / sysconf(_SC_NPROCESSORS_ONLN);

	if (strcmp(zswap->compressor, entry->name) && strcmp(zswap->compressor, entry->driver))
		return pools > 0;
	return zswap->has_zpool && pools > 1;
}

/* Of several, huffcomp's matters most, since it keeps the module from being changed. */
static void find_old_pool(struct zswap_state *zswap)
{
	FILE *file = fopen(rooted("/proc/crypto"), "re");
	struct crypto_entry entry = {};

	if (!file)
		return;
	while (!is_huffcomp(zswap->old_compressor) && next_compressor(file, &entry))
		if (has_old_pool(zswap, &entry))
			strcpy(zswap->old_compressor, entry.name);
	fclose(file);
}

static u64 sum_of_files(const char *pattern)
{
	const struct paths files = find_paths("%s", pattern);
	u64 sum = COUNT_UNKNOWN;

	for_each_path(file, files) {
		u64 count = number_of("%s", file);

		if (count != COUNT_UNKNOWN)
			sum = (sum == COUNT_UNKNOWN ? 0 : sum) + count;
	}
	return sum;
}

static void read_counters(u64 counters[NR_ZSWAP_COUNTERS])
{
	static const char *const files[NR_ZSWAP_COUNTERS] = {
		[ZSWAP_LIMIT_HITS] = ZSWAP_DEBUG "pool_limit_hit",
		[ZSWAP_WRITTEN_BACK] = ZSWAP_DEBUG "written_back_pages",
		/* Not reject_reclaim_fail, which counts failures to write back. */
		[ZSWAP_REJECTS] = ZSWAP_DEBUG "reject_[!r]*",
	};

	for (size_t i = 0; i < NR_ZSWAP_COUNTERS; i++)
		counters[i] = sum_of_files(files[i]);
	if (counters[ZSWAP_WRITTEN_BACK] == COUNT_UNKNOWN)
		counters[ZSWAP_WRITTEN_BACK] = count_after(text_of("/proc/vmstat"), "zswpwb ");
}

/**
 * zswap_read() - read zswap's state
 * @zswap: the result
 * @memory: the machine's
 */
void zswap_read(struct zswap_state *zswap, const struct memory *memory)
{
	char line[16];

	memset(zswap, 0, sizeof(*zswap));
	read_counters(zswap->counters);
	zswap->present = read_line(line, sizeof(line), ZSWAP_PARAMETERS "enabled");
	if (!zswap->present)
		return;
	zswap->enabled = line[0] == 'Y';
	zswap->has_shrinker = read_line(line, sizeof(line), ZSWAP_PARAMETERS "shrinker_enabled");
	zswap->shrinks = line[0] == 'Y';
	read_line(line, sizeof(line), ZSWAP_PARAMETERS "max_pool_percent");
	zswap->max_percent = strtoul(line, NULL, 10);
	zswap->limit = memory->ram * zswap->max_percent / 100;
	read_line(zswap->compressor, sizeof(zswap->compressor), ZSWAP_PARAMETERS "compressor");
	zswap->has_zpool = read_line(zswap->allocator, sizeof(zswap->allocator),
				     ZSWAP_PARAMETERS "zpool");
	if (!zswap->has_zpool)
		strcpy(zswap->allocator, ZSMALLOC);
	zswap->data = memory->zswap_data;
	zswap->total = memory->zswap_total;
	if (zswap->data)
		find_old_pool(zswap);
}
