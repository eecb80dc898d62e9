// SPDX-License-Identifier: GPL-2.0
/* The daemons that guard a machine by how much of its swap is free. */
#include <argz.h>
#include <fcntl.h>
#include <getopt.h>
#include <unistd.h>

#include "machine.h"

/* No daemon below has a higher default, for memory or for swap. */
#define USUAL_SHARE	0.1
#define CMDLINE_SIZE	4096
#define ALL_UNITS	SYSTEMD_FOLDERS "{system.control,transient,system,user}/"

/* Given both a percentage and KiB, earlyoom takes the lower. To take the higher is safe. */
static void read_earlyoom(struct oom_daemon *daemon, const char *process, const struct memory *all)
{
	static const struct option no_long_ones[1];
	int fd = open(rooted(formatted("%s/cmdline", process)), O_RDONLY | O_CLOEXEC), key;
	char words[CMDLINE_SIZE] = "", **argv;
	ssize_t size = max_t(ssize_t, read(fd, words, sizeof(words) - 1), 0);
	int argc = argz_count(words, size), position = optind;
	double memory = 0, swap = 0;

	close(fd);
	argv = arena_adopt(xcalloc(size + 2, sizeof(*argv)));
	argz_extract(words, size, argv);
	optind = 0;
	opterr = 0;
	while ((key = getopt_long(argc, argv, "m:M:s:S:N:P:r:", no_long_ones, NULL)) != -1) {
		if (key == 'm' || key == 'M')
			memory = max(memory, atof(optarg) / (key == 'm' ? 100 : all->ram >> 10));
		if (key == 's' || key == 'S')
			swap = max(swap, atof(optarg) / (key == 's' ? 100 : all->swap >> 10));
	}
	optind = position;
	daemon->memory = memory ?: USUAL_SHARE;
	daemon->swap = min(swap ?: USUAL_SHARE, 1.0);
}

static void read_oomd(struct oom_daemon *daemon, const char *process, const struct memory *all)
{
	struct conf conf = {};
	const char *limit;

	conf_read(&conf, "/etc/systemd/oomd.conf");
	conf_read_drop_ins(&conf, SYSTEMD_FOLDERS "oomd.conf.d", "");
	limit = conf_value(&conf, "OOM", "SwapUsedLimit");
	if (strchr(limit, '%')) {
		daemon->swap = 1 - atof(limit) / 100;
		daemon->memory = daemon->swap;
	}
}

/* @path is a unit's file, or a folder of its drop-ins. */
static bool has_swap_rule(const char *path)
{
	size_t mark = arena_mark();
	struct conf conf = {};
	bool is_unit = conf_read(&conf, path), kills = false;

	conf_read_drop_ins(&conf, formatted(ALL_UNITS "%s%s", basename(path), is_unit ? ".d" : ""),
			   "");
	for_each_line(line, &conf)
		if (!strcmp(line->key, "ManagedOOMSwap"))
			kills = !strcmp(line->value, "kill");
	arena_release(mark);
	return kills;
}

/* systemd-oomd's other rule goes by pressure, and does not look at swap. */
static bool any_unit_has_swap_rule(void)
{
	const struct paths units = find_paths(ALL_UNITS "*.{slice,service,scope,d}");

	for_each_path(unit, units)
		if (has_swap_rule(unit))
			return true;
	return false;
}

static const struct {
	const char *name;
	const char *units;
	bool (*watches_swap)(void);
	void (*read)(struct oom_daemon *daemon, const char *process, const struct memory *all);
} daemons[] = {
	{ "earlyoom", "earlyoom.service", NULL, read_earlyoom },
	{ "nohang", "nohang*.service" },
	{ "oomd", "oomd.service" },
	{ "systemd-oomd", "systemd-oomd.service", any_unit_has_swap_rule, read_oomd },
};

/* Gives each daemon that runs its folder in /proc. */
static void find_processes(const char *processes[ARRAY_SIZE(daemons)])
{
	const struct paths folders = find_paths("/proc/[0-9]*");
	char name[32];

	for_each_path(folder, folders) {
		read_line(name, sizeof(name), "%s/comm", folder);
		for (size_t i = 0; i < ARRAY_SIZE(daemons); i++)
			if (!strcmp(name, daemons[i].name))
				processes[i] = folder;
	}
}

/**
 * oom_daemon_read() - look for a daemon that goes by free swap, now or from the next boot
 * @memory: the machine's
 *
 * Return: the daemon. Of several, it has the name of the first and the highest shares.
 */
struct oom_daemon oom_daemon_read(const struct memory *memory)
{
	const char *processes[ARRAY_SIZE(daemons)] = {};
	struct oom_daemon all = {};

	find_processes(processes);
	for (size_t i = 0; i < ARRAY_SIZE(daemons); i++) {
		struct oom_daemon one = { daemons[i].name, USUAL_SHARE, USUAL_SHARE };

		if ((!processes[i] && !unit_read(daemons[i].units, 0).enabled) ||
		    (daemons[i].watches_swap && !daemons[i].watches_swap()))
			continue;
		all.name = all.name ?: one.name;
		if (!processes[i])
			continue;
		if (daemons[i].read)
			daemons[i].read(&one, processes[i], memory);
		all.memory = max(all.memory, one.memory);
		all.swap = max(all.swap, one.swap);
	}
	return all;
}
