// SPDX-License-Identifier: GPL-2.0
/*
 * Pages from running processes, which are neither stopped nor changed.
 *
 * smaps says which mappings could go to swap, and pagemap which of their pages
 * are resident. Only those that the sample wants are then read, since reading
 * a page marks it as recently used, or would bring it back from swap.
 */
#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/progress.h"
#include "cli/text.h"
#include "machine/kernel.h"
#include "process.h"
#include "unseen.h"

#define PAGEMAP_PRESENT		BIT_ULL(63)
#define PAGEMAP_FILE_OR_SHMEM	BIT_ULL(61)
#define PAGEMAP_EXCLUSIVE	BIT_ULL(56)
#define PAGEMAP_WINDOW		4096
#define FIELD_SIZE		64

/**
 * struct process - a process being read
 * @sample: where its pages go
 * @tally: where its other pages are counted
 * @pid: its number
 * @divide_shared: count a page that processes share only once among them all
 * @pagemap: its file of that name
 * @mem: likewise
 * @page: room for one page
 */
struct process {
	struct sample *sample;
	struct tally *tally;
	pid_t pid;
	bool divide_shared;
	int pagemap;
	int mem;
	u8 *page;
};

/* @entries are those of the machine's pages that one page of the sample overlaps. */
static bool is_eligible(struct process *process, const struct mapping *mapping,
			const u64 *entries, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!(entries[i] & PAGEMAP_PRESENT) ||
		    (entries[i] & PAGEMAP_FILE_OR_SHMEM && !mapping->shmem))
			return false;
	return !process->divide_shared || entries[0] & PAGEMAP_EXCLUSIVE ||
	       erand48(process->sample->random) < mapping_share(mapping);
}

/* A page that has been unmapped in the meantime is simply left out. */
static void offer_page(struct process *process, u64 address)
{
	struct sample *sample = process->sample;
	double weight = sample_draw(sample);

	if (!weight)
		return;
	if (pread(process->mem, process->page, sample->page_size, address) == sample->page_size)
		sample_add_drawn(sample, process->page, weight);
}

static void read_mapping(struct process *process, const struct mapping *mapping)
{
	const struct sample *sample = process->sample;
	size_t size = sample->page_size, native = getpagesize();
	u64 entries[PAGEMAP_WINDOW];

	for (u64 at = round_up(mapping->start, size); at + size <= mapping->end;) {
		u64 first = at / native;
		u64 end = min(mapping->end, (first + PAGEMAP_WINDOW) * native);
		size_t bytes = (end / native - first) * sizeof(*entries);

		if (pread(process->pagemap, entries, bytes, first * sizeof(*entries)) != bytes)
			return;
		for (; at + size <= end; at += size)
			if (is_eligible(process, mapping, &entries[at / native - first],
					DIV_ROUND_UP(size, native)))
				offer_page(process, at);
		progress_update("Sampling", sample->seen * size, 0);
	}
}

static int read_mappings(struct process *process, int directory)
{
	int fd = openat(directory, "smaps", O_RDONLY | O_CLOEXEC);
	FILE *smaps = fd < 0 ? NULL : fdopen(fd, "r");
	struct mapping mapping;
	u64 entry;

	if (!smaps)
		return -errno;
	process->page = map_buffer(process->sample->page_size);
	while (smaps_next(smaps, &mapping)) {
		tally_add(process->tally, &mapping, process->pid, directory);
		if (has_resident_pages(&mapping))
			read_mapping(process, &mapping);
	}
	unmap_buffer(process->page, process->sample->page_size);
	fclose(smaps);

	/* Once the address space is gone, these files all read as empty. */
	return pread(process->pagemap, &entry, sizeof(entry), 0) > 0 ? 0 : -ESRCH;
}

/* Reads the start of a one-line file, without its newline; "" on error. */
static char *read_field(int directory, const char *file, char text[FIELD_SIZE])
{
	int fd = openat(directory, file, O_RDONLY | O_CLOEXEC);
	ssize_t length = 0;

	if (fd >= 0) {
		length = read(fd, text, FIELD_SIZE);
		close(fd);
	}
	text[length > 0 ? length - 1 : 0] = '\0';
	return text;
}

static int read_directory(struct process *process, int directory)
{
	char text[FIELD_SIZE];
	int ret;

	/* Zombies and kernel threads have no memory, but would deny us access to it. */
	if (!strncmp(read_field(directory, "statm", text), "0 ", 2))
		return -ESRCH;
	process->pagemap = openat(directory, "pagemap", O_RDONLY | O_CLOEXEC);
	if (process->pagemap < 0)
		return -errno;
	process->mem = openat(directory, "mem", O_RDONLY | O_CLOEXEC);
	if (process->mem < 0) {
		ret = -errno;
	} else {
		sample_begin_source(process->sample, read_field(directory, "comm", text),
				    process->pid);
		ret = read_mappings(process, directory);
		close(process->mem);
	}
	close(process->pagemap);
	return ret;
}

/* Holding the directory open keeps a reused process ID from being taken for this one. */
static int read_process(struct sample *sample, struct tally *tally, pid_t pid, bool divide_shared)
{
	struct process process = { sample, tally, pid, divide_shared };
	char path[32];
	int directory, ret;

	snprintf(path, sizeof(path), "/proc/%d", pid);
	directory = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory < 0)
		return -errno;
	ret = read_directory(&process, directory);
	close(directory);
	return ret;
}

static bool is_denied(int ret)
{
	return ret == -EACCES || ret == -EPERM;
}

/**
 * pid_list_add() - add a process to a list, unless it is there
 * @list: the list
 * @pid: the process
 */
void pid_list_add(struct pid_list *list, pid_t pid)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->pids[i] == pid)
			return;
	list->pids = xreallocarray(list->pids, list->count + 1, sizeof(pid));
	list->pids[list->count++] = pid;
}

static int sample_process(struct sample *sample, struct tally *tally, pid_t pid)
{
	int ret = read_process(sample, tally, pid, false);

	if (ret == -ENOENT)
		return fail(EXIT_ERROR, "process %d: no such process", pid);
	if (ret == -ESRCH)
		return fail(EXIT_ERROR, "process %d: has exited, or is a kernel thread", pid);
	if (is_denied(ret))
		return fail(EXIT_DENIED, "process %d: permission denied; %s", pid,
			    geteuid() ? "run this as root" : "this needs CAP_SYS_PTRACE");
	return ret ? fail_errno(-ret, "process %d: cannot read its memory", pid) : 0;
}

/**
 * sample_processes() - add the resident pages of some processes that could go to swap
 * @sample: the sample
 * @list: the processes, each of which must be readable
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_processes(struct sample *sample, const struct pid_list *list)
{
	struct tally tally = {};
	int ret = 0;

	for (size_t i = 0; !ret && i < list->count; i++)
		ret = sample_process(sample, &tally, list->pids[i]);
	tally_finish(&tally, NULL, &sample->unseen);
	return ret;
}

/**
 * sample_group() - the same for those that we may read, with each shared page counted once
 * @sample: the sample
 * @list: the processes
 * @totals: as for tally_finish()
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_group(struct sample *sample, const struct pid_list *list, const struct unseen *totals)
{
	unsigned int denied = 0;
	struct tally tally = {};

	for (size_t i = 0; i < list->count; i++)
		if (list->pids[i] != getpid())
			denied += is_denied(read_process(sample, &tally, list->pids[i], true));
	tally_finish(&tally, totals, &sample->unseen);

	if (denied && !sample->count)
		return fail(EXIT_DENIED, "permission denied for every process; run this as root");
	if (denied)
		notice("left out %u processes for lack of permission%s", denied,
		       geteuid() ? "; run this as root to include them" : "");
	return 0;
}

/**
 * sample_all_processes() - sample_group() for every other process
 * @sample: the sample
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_all_processes(struct sample *sample)
{
	const struct memory memory = memory_read();
	const struct unseen totals = { memory.swapped, memory.shared };
	DIR *proc = opendir("/proc");
	struct pid_list all = {};
	struct dirent *entry;
	u64 pid;
	int ret;

	if (!proc)
		return fail_errno(errno, "/proc: cannot open");
	while ((entry = readdir(proc)))
		if (parse_number(entry->d_name, &pid))
			pid_list_add(&all, pid);
	closedir(proc);
	/* The machine's totals are not a container's. */
	ret = sample_group(sample, &all, kernel_read().in_container ? NULL : &totals);
	free(all.pids);
	return ret;
}
