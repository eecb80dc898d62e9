// SPDX-License-Identifier: GPL-2.0
/* The reader of smaps: on any bytes, and on entries that the kernel could make of them. */
#include <unistd.h>

#include "../../lib/fuzz/fuzz.h"
#include "pages/smaps.h"

#define MAX_ENTRIES	8

/* A program chooses the path of a mapping, so any bytes may follow the start of one. */
struct recipe {
	u8 pages, clean, dirty, shared, anonymous;
	u8 flag, path, path_length;
};

static const char *const paths[] = {
	"/dev/shm/", "/memfd:", "/SYSV", "[anon_shmem:", "/dev/zero (deleted)",
#define SHMEM_PATHS	5
	"/usr/", "[anon:", "[heap]",
};

static const char *const flags[] = {
	"io", "pf", "ht", "lo",
#define PINNED_FLAGS	4
	"ac", "sh", "hg", "dd", "mg", "nr", "gd", "sd",
};

/* The walk over a mapping's pages ends only if the first two hold. */
static void read_any_bytes(const u8 *data, size_t size)
{
	FILE *smaps = memory_input(data, size);
	struct mapping mapping;

	while (smaps_next(smaps, &mapping)) {
		assert(mapping.start < mapping.end);
		assert(!((mapping.start | mapping.end) % getpagesize()));
		assert(mapping_share(&mapping) >= 0 && mapping_share(&mapping) <= 1);
	}
	assert(feof(smaps));
	fclose(smaps);
}

/* Returns whether the reader should report the entry, as @mapping. */
static bool write_entry(FILE *out, struct mapping *mapping, const struct recipe *recipe, u64 start)
{
	unsigned int path = recipe->path % ARRAY_SIZE(paths);
	unsigned int flag = recipe->flag % ARRAY_SIZE(flags);
	u64 private = recipe->clean + recipe->dirty;
	const u8 *name = (const u8 *)(recipe + 1);

	*mapping = (struct mapping){
		.start = start, .end = start + (recipe->pages + 1) * getpagesize(),
		.shmem = path < SHMEM_PATHS, .anonymous = recipe->anonymous, .private = private,
		.rss = private + recipe->shared, .pss = private + recipe->shared / 2,
		.device = 1, .inode = 7, .swap = recipe->pages % 4, .swap_pss = 3,
	};
	fprintf(out, "%08llx-%08llx rw-p 00000000 00:01 7    %s", start, mapping->end, paths[path]);
	for (size_t i = 0; i < recipe->path_length && name[i]; i++)
		fputs(name[i] == '\n' ? "\\012" : (char[2]) { name[i] }, out);
	fprintf(out, "\nRss: %8llu kB\nPss: %8llu kB\nPss_Dirty: 1 kB\n", mapping->rss,
		mapping->pss);
	fprintf(out, "Private_Clean: %u kB\nPrivate_Dirty: %u kB\nAnonymous: %u kB\n",
		recipe->clean, recipe->dirty, recipe->anonymous);
	fprintf(out, "AnonHugePages: 2 kB\nSwap: %llu kB\nSwapPss: 3 kB\nVmFlags: rd %s mr\n",
		mapping->swap, flags[flag]);
	return flag >= PINNED_FLAGS && (mapping->shmem || mapping->anonymous || mapping->swap);
}

static size_t write_entries(FILE *out, struct mapping *wanted, const u8 *data, size_t size)
{
	size_t count = 0;

	for (u64 i = 0; i < MAX_ENTRIES && size >= sizeof(struct recipe); i++) {
		const struct recipe *recipe = (const void *)data;
		size_t length = sizeof(*recipe) + recipe->path_length;

		if (length > size)
			break;
		count += write_entry(out, &wanted[count], recipe, 0xaULL << (25 + 5 * i));
		data += length;
		size -= length;
	}
	return count;
}

static void read_entries(const u8 *data, size_t size)
{
	struct mapping wanted[MAX_ENTRIES], got;
	size_t text_size;
	char *text;
	FILE *smaps = open_memstream(&text, &text_size);
	size_t count = write_entries(smaps, wanted, data, size);

	fclose(smaps);
	smaps = memory_input(text, text_size);
	for (const struct mapping *next = wanted; next < wanted + count; next++) {
		assert(smaps_next(smaps, &got));
		assert(got.start == next->start && got.end == next->end);
		assert(got.shmem == next->shmem && got.anonymous == next->anonymous);
		assert(got.rss == next->rss && got.pss == next->pss);
		assert(got.private == next->private);
		assert(got.device == next->device && got.inode == next->inode);
		assert(got.swap == next->swap && got.swap_pss == next->swap_pss);
	}
	assert(!smaps_next(smaps, &got));
	fclose(smaps);
	free(text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	read_any_bytes(data, size);
	read_entries(data, size);
	return 0;
}
