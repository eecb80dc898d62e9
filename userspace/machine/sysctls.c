// SPDX-License-Identifier: GPL-2.0
/* The sysctls that "use" sets, and who else does: the admin, or something that comes later. */
#include "machine.h"

#define BOOT_FILES	"/etc/{tmpfiles.d/*.conf,rc.local,local.d/*.start,crontab,cron.d/*," \
			"systemd/system/*.service,sysfs.conf,sysfs.d/*.conf}"
#define TUNED_PROFILE	"{/etc,/usr/lib}/tuned/{profiles/,}%s/tuned.conf"
/* Profiles may include each other. */
#define MAX_PROFILES	32

const char *const sysctl_names[NR_SYSCTLS] = { "swappiness", "page-cluster" };
static const char *const options[NR_SYSCTLS] = { "sysctl.vm.swappiness", "sysctl.vm.page_cluster" };

/* A key may start with a dash, and have a slash for its dot. */
static const char *place_in(const struct conf *conf, const char *name)
{
	const struct conf_line *found = NULL;

	for_each_line(line, conf) {
		const char *key = line->key + (line->key[0] == '-');

		if ((starts_with(key, "vm.") || starts_with(key, "vm/")) && !strcmp(key + 3, name))
			found = line;
	}
	return conf_place(found);
}

/* Each profile comes before those that include it. */
static struct conf read_tuned(void)
{
	const char *names = text_of("/etc/tuned/active_profile") ?: "";
	struct conf all = {};
	char name[128];
	int length;

	for (int count = 0; count < MAX_PROFILES; count++) {
		struct conf profile = {};
		struct paths files;

		names += strspn(names, " \t\r\n,;-");
		if (sscanf(names, "%127[^ \t\r\n,;]%n", name, &length) != 1)
			break;
		names += length;
		files = find_paths(TUNED_PROFILE, name);
		while (files.count)
			conf_read(&profile, files.of[--files.count]);
		names = formatted("%s %s", names, conf_value(&profile, "main", "include"));
		for_each_line(line, &all)
			*arena_push(profile.lines, profile.count) = *line;
		all = profile;
	}
	return all;
}

/**
 * sysctls_read() - read the sysctls, and find who sets them or the size of zswap's pool
 * @machine: has its kernel, and gains them
 *
 * A vendor's file in sysctl.d does not count: that is a default, and comes before us.
 */
void sysctls_read(struct machine *machine)
{
	const struct conf tuned = read_tuned();
	struct conf files = {};

	conf_read_drop_ins(&files, "/etc/sysctl.d", "");
	/* systemd reads this one only through a link in that folder, which Debian 13 lacks. */
	if (!machine->has_systemd)
		conf_read(&files, "/etc/sysctl.conf");
	for (int id = 0; id < NR_SYSCTLS; id++) {
		const char *name = sysctl_names[id], *other;

		other = boot_option(&machine->kernel, options[id]) ? "the kernel's command line" :
			find_mention(BOOT_FILES, name, formatted("vm[./]%s", name)) ?:
			find_mention(UDEV_RULES, name, formatted("vm[./]%s", name)) ?:
			place_in(&tuned, name);
		machine->sysctls[id] = (struct sysctl){
			atoi(line_of("/proc/sys/vm/%s", name)), place_in(&files, name), other,
		};
	}
	machine->pool_place = boot_option(&machine->kernel, "zswap.max_pool_percent") ?
			      "the kernel's command line" :
			      find_mention(BOOT_FILES, "max_pool_percent", "zswap") ?:
			      find_mention(UDEV_RULES, "max_pool_percent", "zswap");
}
