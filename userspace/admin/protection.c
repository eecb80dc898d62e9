// SPDX-License-Identifier: GPL-2.0
/* What guards a machine by how much swap it has, or needs that swap to sleep. */
#include <argz.h>
#include <fcntl.h>
#include <getopt.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "protection.h"
#include "swaps.h"
#include "unit.h"

/* No daemon below has a higher default, for memory or for swap. */
#define USUAL_SHARE	0.1
#define CMDLINE_SIZE	4096

#define SYSTEMD_FOLDERS	"{/etc,/run,/usr/local/lib,/usr/lib,/lib}/systemd/"
#define ALL_UNITS	SYSTEMD_FOLDERS "{system.control,transient,system,user}/"
#define SWAP_RULE	"ManagedOOMSwap"

/* Returns the folder in /proc of a process of that name, to free(); or NULL. */
static char *find_process(const char *name)
{
	glob_t folders = {};
	char *found = NULL;
	char comm[32];

	glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &folders);
	for (size_t i = 0; i < folders.gl_pathc && !found; i++)
		if (read_line(comm, sizeof(comm), "%s/comm", folders.gl_pathv[i]) &&
		    !strcmp(comm, name))
			found = xasprintf("%s", folders.gl_pathv[i]);
	globfree(&folders);
	return found;
}

/* Given both a percentage and KiB, earlyoom takes the lower. To take the higher is safe. */
static void take_earlyoom_options(struct oom_daemon *daemon, int argc, char **argv)
{
	static const struct option no_long_ones[1];
	const struct swap_totals totals = swap_totals_read();
	double memory = 0, swap = 0;
	int key;

	optind = 0;
	opterr = 0;
	while ((key = getopt_long(argc, argv, "m:M:s:S:N:P:r:", no_long_ones, NULL)) != -1) {
		if (key == 'm' || key == 'M')
			memory = max(memory, atof(optarg) / (key == 'm' ? 100 : totals.ram >> 10));
		if (key == 's' || key == 'S')
			swap = max(swap, atof(optarg) / (key == 's' ? 100 : totals.size >> 10));
	}
	daemon->memory = memory ?: USUAL_SHARE;
	daemon->swap = min(swap ?: USUAL_SHARE, 1.0);
}

static void read_earlyoom(struct oom_daemon *daemon, const char *process)
{
	char *path = xasprintf("%s/cmdline", process), **argv;
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char words[CMDLINE_SIZE] = "";
	ssize_t size = read(fd, words, sizeof(words) - 1);

	if (size > 0) {
		argv = xcalloc(size + 2, sizeof(*argv));
		argz_extract(words, size, argv);
		take_earlyoom_options(daemon, argz_count(words, size), argv);
		free(argv);
	}
	close(fd);
	free(path);
}

/* @pattern is as for glob(), with braces. */
static void read_drop_ins(struct conf *conf, const char *pattern)
{
	glob_t folders = {};

	if (!glob(pattern, GLOB_BRACE, NULL, &folders))
		conf_read_drop_ins(conf, (const char *const *)folders.gl_pathv, "");
	globfree(&folders);
}

static void read_systemd_oomd(struct oom_daemon *daemon, const char *process)
{
	const struct conf_line *limit;
	struct conf conf = {};

	conf_read(&conf, "/etc/systemd/oomd.conf");
	read_drop_ins(&conf, SYSTEMD_FOLDERS "oomd.conf.d");
	limit = conf_find(&conf, "OOM", "SwapUsedLimit");
	if (limit && strchr(limit->value, '%')) {
		daemon->swap = 1 - atof(limit->value) / 100;
		daemon->memory = daemon->swap;
	}
	conf_free(&conf);
}

/* @path is a unit's file, or a folder of its drop-ins. */
static bool has_swap_rule(const char *path)
{
	struct conf conf = {};
	bool is_unit = conf_read(&conf, path), kills = false;
	char *folders = xasprintf(ALL_UNITS "%s%s", basename(path), is_unit ? ".d" : "");

	read_drop_ins(&conf, folders);
	for_each_line(line, &conf)
		if (!strcmp(line->key, SWAP_RULE))
			kills = !strcmp(line->value, "kill");
	conf_free(&conf);
	free(folders);
	return kills;
}

/* systemd-oomd's other rule goes by pressure, and does not look at swap. */
static bool any_unit_has_swap_rule(void)
{
	glob_t units = {};
	bool found = false;

	glob(ALL_UNITS "*.{slice,service,scope,d}", GLOB_BRACE, NULL, &units);
	for (size_t i = 0; i < units.gl_pathc && !found; i++)
		found = has_swap_rule(units.gl_pathv[i]);
	globfree(&units);
	return found;
}

static const struct {
	const char *name;
	const char *units;
	bool (*watches_swap)(void);
	void (*read_shares)(struct oom_daemon *daemon, const char *process);
} daemons[] = {
	{ "earlyoom", "earlyoom.service", NULL, read_earlyoom },
	{ "nohang", "nohang*.service" },
	{ "oomd", "oomd.service" },
	{ "systemd-oomd", "systemd-oomd.service", any_unit_has_swap_rule, read_systemd_oomd },
};

/**
 * oom_daemon_read() - look for a daemon that goes by free swap, now or from the next boot
 *
 * Return: the daemon. Of several, it has the name of the first and the highest shares.
 */
struct oom_daemon oom_daemon_read(void)
{
	struct oom_daemon all = {};

	for (size_t i = 0; i < ARRAY_SIZE(daemons); i++) {
		struct oom_daemon one = { daemons[i].name, USUAL_SHARE, USUAL_SHARE };
		char *process = find_process(one.name);
		bool counts = (process || unit_is_enabled(daemons[i].units)) &&
			      (!daemons[i].watches_swap || daemons[i].watches_swap());

		if (counts)
			all.name = all.name ?: one.name;
		if (counts && process) {
			if (daemons[i].read_shares)
				daemons[i].read_shares(&one, process);
			all.memory = max(all.memory, one.memory);
			all.swap = max(all.swap, one.swap);
		}
		free(process);
	}
	return all;
}

/**
 * overcommit_is_strict() - find out whether programs get only what RAM and swap can hold
 *
 * Return: the answer.
 */
bool overcommit_is_strict(void)
{
	char mode[4];

	read_line(mode, sizeof(mode), "/proc/sys/vm/overcommit_memory");
	return mode[0] == '2';
}

/**
 * can_hibernate() - find out whether the kernel has been told where its image goes
 *
 * Return: the answer, which is false if the admin has ruled hibernation out.
 */
bool can_hibernate(void)
{
	char device[32];

	return read_line(device, sizeof(device), "/sys/power/resume") && strcmp(device, "0:0") &&
	       !is_masked("/etc/systemd/system/" HIBERNATE_UNIT);
}
