// SPDX-License-Identifier: GPL-2.0
/* The running kernel, its memory, and how much of both can be seen from here. */
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/sysinfo.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cli/clock.h"
#include "kernel.h"

/* The inode of the first PID namespace, which the kernel keeps fixed. */
#define HOST_PID_NAMESPACE	0xeffffffcU

/* Whether a file of /proc is not the kernel's, or there is no /proc. */
static bool is_imitated(const char *path)
{
	struct statfs system;

	return !is_copy() && ((statfs(path, &system) && statfs("/proc", &system)) ||
			      system.f_type != PROC_SUPER_MAGIC);
}

static bool in_container(const struct kernel *kernel)
{
	struct stat pids;

	return (!stat(rooted("/proc/self/ns/pid"), &pids) && pids.st_ino != HOST_PID_NAMESPACE) ||
	       exists("/run/systemd/container") || exists("/run/.containerenv") ||
	       /* A machine's root that was built with Docker can have this file too. */
	       (exists("/.dockerenv") && !exists("/run/systemd/system")) ||
	       kernel->sys_is_hidden || (exists("/proc/swaps") && kernel->swaps_are_hidden);
}

/**
 * kernel_read() - read what does not change until the next boot
 *
 * Return: the kernel.
 */
struct kernel kernel_read(void)
{
	u64 booted = count_after(text_of("/proc/stat"), "btime ");
	struct kernel kernel = {
		.options = line_of("/proc/cmdline"),
		.page_size = is_copy() ? 4096 : getpagesize(),
		.booted = booted == COUNT_UNKNOWN ? 0 : booted * NSEC_PER_SEC,
		.lacks_networking = exists("/proc/self/status") && !exists("/proc/self/net") &&
				    errno == ENOENT,
		.sys_is_hidden = !exists("/sys/module/kernel") && !exists("/sys/module/printk"),
		.swaps_are_hidden = is_imitated("/proc/swaps"),
		.memory_is_hidden = is_imitated("/proc/meminfo"),
	};
	struct utsname names;

	uname(&names);
	kernel.release = is_copy() ? line_of("/proc/sys/kernel/osrelease") :
				     formatted("%s", names.release);
	kernel.in_container = in_container(&kernel);
	return kernel;
}

static u64 bytes_after(const char *meminfo, const char *label)
{
	u64 kib = count_after(meminfo, label);

	return kib == COUNT_UNKNOWN ? 0 : kib * 1024;
}

/**
 * memory_read() - read how RAM and swap are used now
 *
 * Return: the amounts.
 */
struct memory memory_read(void)
{
	const char *info = text_of("/proc/meminfo");
	struct memory memory = {
		.ram = bytes_after(info, "MemTotal:"),
		.swap = bytes_after(info, "SwapTotal:"),
		.swapped = bytes_after(info, "SwapTotal:") - bytes_after(info, "SwapFree:"),
		.available = bytes_after(info, "MemAvailable:"),
		.resident = bytes_after(info, "Active(anon):") +
			    bytes_after(info, "Inactive(anon):"),
		.shared = bytes_after(info, "Shmem:"),
		.commit_limit = bytes_after(info, "CommitLimit:"),
		.committed = bytes_after(info, "Committed_AS:"),
		.zswap_data = bytes_after(info, "Zswapped:"),
		.zswap_total = bytes_after(info, "Zswap:"),
		.is_strict = number_of("/proc/sys/vm/overcommit_memory") == 2,
	};
	struct sysinfo system;

	if (is_imitated("/proc/meminfo") && !sysinfo(&system)) {
		memory.ram = (u64)system.totalram * system.mem_unit;
		memory.swap = (u64)system.totalswap * system.mem_unit;
		memory.swapped = (u64)(system.totalswap - system.freeswap) * system.mem_unit;
	}
	return memory;
}

/**
 * boot_option() - look an option up on the kernel's command line
 * @kernel: the kernel
 * @name: its name, with underscores; the kernel takes dashes for them too
 *
 * Return: the last value given, without quotes and possibly empty; or NULL.
 */
const char *boot_option(const struct kernel *kernel, const char *name)
{
	char *rest = formatted("%s", kernel->options), *word;
	const char *value = NULL;

	/* What follows "--" is for init. */
	while ((word = strsep(&rest, " ")) && strcmp(word, "--")) {
		char *key = strsep(&word, "=");

		for (char *dash = key; (dash = strchr(dash, '-'));)
			*dash = '_';
		if (strcmp(key + (key[0] == '"'), name))
			continue;
		word = word ? word + (word[0] == '"') : "";
		value = formatted("%.*s", (int)strcspn(word, "\""), word);
	}
	return value;
}
