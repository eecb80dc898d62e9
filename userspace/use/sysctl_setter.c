// SPDX-License-Identifier: GPL-2.0
/* Finding who else sets a sysctl: the admin, or something that would override us later. */
#include <glob.h>

#include "job.h"

#define BOOT_FILES	"/etc/{tmpfiles.d/*.conf,rc.local,local.d/*.start,crontab,cron.d/*," \
			"systemd/system/*.service}"
#define TUNED_PROFILE	"{/etc,/usr/lib}/tuned/{profiles/,}%s/tuned.conf"
/* Profiles may include each other. */
#define MAX_PROFILES	32

static const struct {
	const char *boot_option;
	const char *pop_key;
} aliases[NR_SYSCTLS] = {
	[SYSCTL_SWAPPINESS] = { "sysctl.vm.swappiness", "SWAPPINESS" },
	[SYSCTL_PAGE_CLUSTER] = { "sysctl.vm.page_cluster", "PAGE_CLUSTERS" },
};

/* A key may start with a dash, and have a slash for its dot. */
static const struct conf_line *find_sysctl(const struct conf *conf, enum sysctl_id id)
{
	const struct conf_line *found = NULL;

	for_each_line(line, conf) {
		const char *key = line->key + (line->key[0] == '-');

		if ((!strncmp(key, "vm.", 3) || !strncmp(key, "vm/", 3)) &&
		    !strcmp(key + 3, sysctl_names[id]))
			found = line;
	}
	return found;
}

static char *in_sysctl_files(enum sysctl_id id)
{
	struct conf conf = {};
	char *place;

	conf_read_drop_ins(&conf, (const char *const[]){ "/etc/sysctl.d", NULL }, "");
	conf_read(&conf, "/etc/sysctl.conf");
	place = conf_place(find_sysctl(&conf, id));
	conf_free(&conf);
	return place;
}

static char *in_scripts(enum sysctl_id id)
{
	char *expression = xasprintf("vm[./]%s", sysctl_names[id]);
	char *place = find_mention(BOOT_FILES, expression) ?: find_mention(UDEV_RULES, expression);

	free(expression);
	return place;
}

/* Adds the names of the profiles that this one includes to @waiting. */
static char *in_tuned_profile(const char *name, enum sysctl_id id, char **waiting)
{
	char *pattern = xasprintf(TUNED_PROFILE, name + (name[0] == '-')), *place;
	struct conf conf = {};
	glob_t files = {};

	glob(pattern, GLOB_BRACE, NULL, &files);
	for (size_t i = files.gl_pathc; i--;)
		conf_read(&conf, files.gl_pathv[i]);
	for_each_line(line, &conf)
		if (!strcmp(line->section, "main") && !strcmp(line->key, "include"))
			xappend(waiting, " %s", line->value);
	place = conf_place(find_sysctl(&conf, id));
	conf_free(&conf);
	globfree(&files);
	free(pattern);
	return place;
}

static char *in_tuned(enum sysctl_id id)
{
	char *names = read_text("/etc/tuned/active_profile"), *place = NULL;
	int done = 0, length;
	char name[128];

	for (int count = 0; names && !place && count < MAX_PROFILES; count++) {
		done += strspn(names + done, " \t\r\n,;");
		if (sscanf(names + done, "%127[^ \t\r\n,;]%n", name, &length) != 1)
			break;
		done += length;
		place = in_tuned_profile(name, id, &names);
	}
	free(names);
	return place;
}

/**
 * find_sysctl_setter() - find who else sets a sysctl
 * @id: which
 * @owner: zram's owner
 *
 * A vendor's file in sysctl.d does not count: that is a default, and comes before us.
 *
 * Return: the place, to free(); or NULL.
 */
char *find_sysctl_setter(enum sysctl_id id, const struct owner *owner)
{
	char *place, value[16];

	/* Its script runs after the sysctl files are read, and sets both. */
	if (owner->kind == OWNER_POP)
		place = conf_place(conf_find(&owner->before, "", aliases[id].pop_key));
	else
		place = in_sysctl_files(id);
	if (!place && boot_option(aliases[id].boot_option, value, sizeof(value)))
		place = xasprintf("the kernel's command line");
	return place ?: in_scripts(id) ?: in_tuned(id);
}
