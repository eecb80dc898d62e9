// SPDX-License-Identifier: GPL-2.0
/* A zram device of the test's own, swap on it, and memory pressure. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/swap.h>
#include <unistd.h>

#include "lib.h"

#define ZRAM_CONTROL	"/sys/class/zram-control/"
#define CGROUP		"/sys/fs/cgroup/huffcomp-selftest"
#define MEMORY_LIMIT	"6M"
#define WORKING_SET	(12 << 20)

static const char *zram_id;

static void unload_zram(void)
{
	MUST(!remove_module("zram"));
}

/* udev may have the device open for a moment. */
static bool try_remove_zram(void)
{
	return !write_text(ZRAM_CONTROL "hot_remove", zram_id);
}

static void remove_zram(void)
{
	MUST(wait_for(try_remove_zram));
}

void add_zram(void)
{
	if (access(ZRAM_CONTROL, F_OK)) {
		require(!system("modprobe -q zram num_devices=0"), "this kernel has no zram");
		defer(unload_zram);
	}
	zram_id = read_text(ZRAM_CONTROL "hot_add");
	defer(remove_zram);
}

const char *zram_node(void)
{
	static char path[32];

	snprintf(path, sizeof(path), "/dev/zram%s", zram_id);
	return path;
}

/* The path lasts until the next call. */
const char *zram_file(const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/block/zram%s/%s", zram_id, name);
	return path;
}

/* With no @algorithm, the kernel's default. */
void start_zram(const char *algorithm)
{
	require(!algorithm || !write_text(zram_file("comp_algorithm"), algorithm),
		"this zram cannot use huffcomp: install the one from make zram");
	MUST(!write_text(zram_file("disksize"), "64M"));
}

void get_zram_usage(struct zram_usage *usage)
{
	MUST(sscanf(read_text(zram_file("mm_stat")), "%llu %llu %*u %*u %*u %llu %*u %llu",
		    &usage->data, &usage->compressed, &usage->same_pages, &usage->huge_pages) == 4);
}

/* Nothing can confine a swap device to one process, or keep zswap from another device. */
void require_no_swap(void)
{
	require(!file_has("/proc/swaps", "\n"),
		"this machine's swap is in use, and this would disturb it: run make test");
}

void stop_swap(void)
{
	MUST(!swapoff(zram_node()) || errno == EINVAL);
}

void start_swap(void)
{
	char command[PATH_MAX];

	snprintf(command, sizeof(command), "mkswap %s >/dev/null", zram_node());
	MUST(!system(command));
	MUST(!swapon(zram_node(), 0));
	defer(stop_swap);
}

static uint8_t *filled_pages(size_t count)
{
	size_t size = count * getpagesize();
	uint8_t *pages;

	pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	MUST(pages != MAP_FAILED);
	/* This fails only where there are no huge pages to avoid. */
	madvise(pages, size, MADV_NOHUGEPAGE);
	fill_pages(pages, count);
	return pages;
}

static bool try_remove_cgroup(void)
{
	return !rmdir(CGROUP);
}

static void remove_cgroup(void)
{
	MUST(wait_for(try_remove_cgroup));
}

static void add_cgroup(void)
{
	static const char control[] = "/sys/fs/cgroup/cgroup.subtree_control";

	require(!write_text(control, "+memory"), "there is no cgroup2 memory controller");
	MUST(!mkdir(CGROUP, 0755));
	defer(remove_cgroup);
	MUST(!write_text(CGROUP "/memory.max", MEMORY_LIMIT));
}

/*
 * Have a process fill twice the memory that it may keep, and check all of it.
 * Returns the number of pages that cannot have stayed in memory.
 */
size_t survive_pressure(void)
{
	size_t count = WORKING_SET / getpagesize();
	pid_t child;

	add_cgroup();
	child = fork();
	if (!child) {
		/* Outside the limit, since they never leave memory. */
		make_originals();
		MUST(!write_text(CGROUP "/cgroup.procs", "0"));
		MUST(pages_are_intact(filled_pages(count), count));
		_exit(0);
	}
	MUST(exit_status(child) == 0);
	return count / 2;
}

/* Pages from fill_pages(), sent to swap at once. */
uint8_t *swapped_out_pages(size_t count)
{
	cpu_set_t here;
	uint8_t *pages;

	/* MADV_PAGEOUT misses new pages that still wait in another CPU's batch. */
	CPU_ZERO(&here);
	CPU_SET(sched_getcpu(), &here);
	MUST(!sched_setaffinity(0, sizeof(here), &here));
	pages = filled_pages(count);
	MUST(!madvise(pages, count * getpagesize(), MADV_PAGEOUT));
	return pages;
}
