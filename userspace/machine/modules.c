// SPDX-License-Identifier: GPL-2.0
/* The files of our module and of zram, and what the kernel would load. */
#include <libkmod.h>

#include "cli/spawn.h"
#include "conf.h"
#include "modules.h"
#include "zram.h"

#define MODULES		"/lib/modules/"
#define DKMS_KEY	"/var/lib/dkms/mok.pub"
#define UBUNTU_KEY	"/var/lib/shim-signed/mok/MOK.der"
/* Both are written by ZRAM_TOOL. */
#define NEW_ZRAM_RULE	"/etc/modprobe.d/huffcomp-zram.conf"
#define PENDING_BUILDS	"/var/lib/huffcomp-zram/pending/"

/**
 * struct module_file - a module, as modprobe sees it
 * @path: its file, or NULL
 * @command: what is run in its place, or NULL
 * @built_for: the release that it names, or NULL if it cannot be read
 * @is_signed: it has a signature
 * @needs_huffcomp: it depends on our module
 */
struct module_file {
	const char *path;
	const char *command;
	const char *built_for;
	bool is_signed;
	bool needs_huffcomp;
};

static void read_contents(struct module_file *file, const struct kmod_module *module)
{
	struct kmod_list *list = NULL, *entry;

	kmod_module_get_info(module, &list);
	kmod_list_foreach(entry, list) {
		const char *key = kmod_module_info_get_key(entry);
		const char *value = kmod_module_info_get_value(entry);

		if (!strcmp(key, "vermagic"))
			file->built_for = formatted("%.*s", (int)strcspn(value, " "), value);
		file->is_signed |= !strcmp(key, "sig_id");
	}
	kmod_module_info_free_list(list);
}

static bool needs_huffcomp(const struct kmod_module *module)
{
	struct kmod_list *list = kmod_module_get_dependencies(module), *entry;
	bool needs = false;

	kmod_list_foreach(entry, list) {
		struct kmod_module *other = kmod_module_get_module(entry);

		needs |= !strcmp(kmod_module_get_name(other), ALGORITHM);
		kmod_module_unref(other);
	}
	kmod_module_unref_list(list);
	return needs;
}

static struct module_file find_module(const char *release, const char *name, bool with_contents)
{
	struct kmod_ctx *kmod = kmod_new(rooted(formatted(MODULES "%s", release)),
					 is_copy() ? ARGV(rooted("/etc/modprobe.d")) : NULL);
	struct module_file file = {};
	struct kmod_module *module;
	const char *path, *command;

	if (!kmod || kmod_module_new_from_name(kmod, name, &module))
		die(EXIT_ERROR, "out of memory");
	kmod_set_log_priority(kmod, 0);
	path = kmod_module_get_path(module);
	command = kmod_module_get_install_commands(module);
	file.path = path ? formatted("%s", path + strlen(rooted(""))) : NULL;
	file.command = command ? formatted("%s", command) : NULL;
	file.needs_huffcomp = needs_huffcomp(module);
	if (path && with_contents)
		read_contents(&file, module);
	kmod_module_unref(module);
	kmod_unref(kmod);
	return file;
}

static const char *find_certificate(void)
{
	struct conf dkms = { .is_shell = true }, os = { .is_shell = true };
	const char *path;

	conf_read(&dkms, "/etc/dkms/framework.conf");
	conf_read_drop_ins(&dkms, "/etc/dkms/framework.conf.d", "");
	path = conf_value(&dkms, "", "mok_certificate");
	if (path[0] == '/' && !strchr(path, '$'))
		return path;
	/* By the rule that DKMS uses. */
	conf_read(&os, "/etc/os-release");
	if (!strcmp(conf_value(&os, "", "ID"), "ubuntu") ||
	    starts_with(conf_value(&os, "", "ID_LIKE"), "ubuntu"))
		return UBUNTU_KEY;
	return !exists(DKMS_KEY) && exists(UBUNTU_KEY) ? UBUNTU_KEY : DKMS_KEY;
}

/* Code that is built in has parameters in sysfs, as a module has, but no initstate. */
static bool is_built_in(const char *name)
{
	return exists("/sys/module/%s", name) && !exists("/sys/module/%s/initstate", name);
}

static void read_obstacles(struct loading *loading)
{
	const struct paths kernels = loading->path ? (struct paths){} : find_paths(MODULES "*");
	const char *lockdown = line_of("/sys/kernel/security/lockdown");

	for_each_path(folder, kernels)
		if (find_module(basename(folder), ALGORITHM, false).path)
			loading->other_release = basename(folder);
	loading->is_registered = strstr(text_of("/proc/crypto") ?: "", ": " ALGORITHM "-scomp\n");
	/* /proc/version tells a kernel without modules from a hidden /proc. */
	loading->is_unsupported = exists("/proc/version") && !exists("/proc/modules");
	loading->is_disabled = number_of("/proc/sys/kernel/modules_disabled") == 1;
	loading->is_fips = number_of("/proc/sys/crypto/fips_enabled") == 1;
	/* Secure Boot has this effect through lockdown. */
	loading->needs_signature = line_of("/sys/module/module/parameters/sig_enforce")[0] == 'Y' ||
				   (lockdown[0] && !strstr(lockdown, "[none]"));
	loading->certificate = find_certificate();
}

/**
 * loading_read() - find out whether huffcomp.ko can be loaded
 * @kernel: the running one
 * @is_loaded: it is already, so only whether it is installed matters
 *
 * Return: the facts.
 */
struct loading loading_read(const struct kernel *kernel, bool is_loaded)
{
	const struct module_file file = find_module(kernel->release, ALGORITHM, !is_loaded);
	struct loading loading = {
		file.path, file.built_for, file.built_for && !file.is_signed, file.command,
		.is_built_in = is_built_in(ALGORITHM),
	};

	if (!is_loaded)
		read_obstacles(&loading);
	return loading;
}

/**
 * driver_read() - find out which zram there is
 * @kernel: the running one
 *
 * Return: the facts.
 */
struct driver driver_read(const struct kernel *kernel)
{
	const struct module_file usual = find_module(kernel->release, "zram", false);
	const struct paths markers = find_paths(PENDING_BUILDS "*");
	struct driver driver = {
		.is_loaded = exists(ZRAM_CONTROL),
		.is_built_in = exists(ZRAM_CONTROL) && !exists("/sys/module/zram/initstate"),
		.is_new = exists("/sys/module/" ALGORITHM "/holders/zram"),
		.has_own_name = find_module(kernel->release, ZRAM_TOOL, false).path,
		.is_enabled = exists(NEW_ZRAM_RULE),
		.has_tool = is_copy() ? exists("/usr/sbin/" ZRAM_TOOL) :
					!!arena_adopt(find_program(ZRAM_TOOL)),
	};

	driver.is_built = driver.has_own_name || usual.needs_huffcomp;
	driver.is_available = driver.is_loaded ||
			      (usual.path && number_of("/proc/sys/kernel/modules_disabled") != 1);
	for_each_path(marker, markers)
		if (exists(MODULES "%s/kernel", basename(marker)))
			driver.pending = formatted("%s%s%s", driver.pending ?: "",
						   driver.pending ? " and " : "", basename(marker));
	return driver;
}
