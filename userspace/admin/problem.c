// SPDX-License-Identifier: GPL-2.0
/* The usual reasons why huffcomp does not work, found without privilege. */
#include <glob.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "problem.h"

#define MODULES		"/lib/modules/"
#define NOT_LOADED	"the huffcomp module is not loaded"
#define VERMAGIC	"vermagic="
#define SIGNATURE_MARK	"~Module signature appended~\n"
/* Larger than the module with all its debugging information. */
#define MAX_MODULE_SIZE	(32 * 1024 * 1024)

#define REMEDY_BUILD	"install this kernel's headers, then run 'sudo dkms autoinstall', " \
			"or 'make && sudo make install' in huffcomp's source"
#define REMEDY_ENROL	"enrol the key ('sudo mokutil --import /var/lib/dkms/mok.pub' for DKMS) " \
			"and reboot"
#define REMEDY_ZSWAP	"or swap to a disk and run 'sudo huffctl use zswap'"

/* Written by "huffcomp-zram enable". */
#define REPLACEMENT_CHOSEN	"/etc/modprobe.d/huffcomp-zram.conf"

/* What a module's file tells. A compressed one tells nothing. */
struct module_file {
	char built_for[128];
	bool lacks_signature;
};

static __printf(4, 5) void describe(struct problem *problem, const char *id, const char *remedy,
				    const char *cause, ...)
{
	va_list args;

	problem->id = id;
	problem->remedy = remedy;
	va_start(args, cause);
	vsnprintf(problem->cause, sizeof(problem->cause), cause, args);
	va_end(args);
}

/* The file that modprobe would load into a kernel, to free(); or NULL. */
static char *installed_module(const char *release)
{
	char *index = xasprintf(MODULES "%s/modules.dep", release);
	char *line = find_line(index, ALGORITHM ".ko");
	char *path = NULL;

	if (line)
		path = xasprintf(MODULES "%s/%.*s", release, (int)strcspn(line, ":"), line);
	free(line);
	free(index);
	return path;
}

static void diagnose_not_built(struct problem *problem, const char *release)
{
	const char *other = NULL;
	glob_t kernels = {};

	glob(MODULES "*", 0, NULL, &kernels);
	for (size_t i = 0; i < kernels.gl_pathc; i++) {
		const char *name = kernels.gl_pathv[i] + strlen(MODULES);
		char *path = installed_module(name);

		if (path)
			other = name;
		free(path);
	}
	if (other)
		describe(problem, "module_not_built", REMEDY_BUILD,
			 NOT_LOADED ": it is built for Linux %s, not for the running %s",
			 other, release);
	else
		describe(problem, "module_not_built", REMEDY_BUILD "; or 'sudo insmod huffcomp.ko'",
			 NOT_LOADED ", and none is built and installed for Linux %s", release);
	globfree(&kernels);
}

static void inspect_module(const char *path, struct module_file *module)
{
	FILE *file = strcmp(strrchr(path, '.'), ".ko") ? NULL : fopen(path, "re");
	size_t size, mark = strlen(SIGNATURE_MARK);
	char *data, *magic;

	if (!file)
		return;
	data = xcalloc(MAX_MODULE_SIZE + 1, 1);
	size = fread(data, 1, MAX_MODULE_SIZE, file);
	magic = memmem(data, size, VERMAGIC, strlen(VERMAGIC));
	if (magic) {
		magic += strlen(VERMAGIC);
		snprintf(module->built_for, sizeof(module->built_for), "%.*s",
			 (int)strcspn(magic, " "), magic);
	}
	module->lacks_signature = feof(file) && size >= mark &&
				  memcmp(data + size - mark, SIGNATURE_MARK, mark);
	free(data);
	fclose(file);
}

/* Secure Boot has this effect through lockdown. */
static bool signatures_enforced(void)
{
	char line[64];

	read_line(line, sizeof(line), "/sys/module/module/parameters/sig_enforce");
	if (line[0] == 'Y')
		return true;
	read_line(line, sizeof(line), "/sys/kernel/security/lockdown");
	return line[0] && !strstr(line, "[none]");
}

/**
 * diagnose_missing_module() - explain why the module is not loaded
 * @problem: the result
 */
void diagnose_missing_module(struct problem *problem)
{
	struct module_file module = {};
	struct utsname kernel;
	char *path;

	uname(&kernel);
	path = installed_module(kernel.release);
	if (!path) {
		diagnose_not_built(problem, kernel.release);
		return;
	}
	inspect_module(path, &module);
	if (module.built_for[0] && strcmp(module.built_for, kernel.release))
		describe(problem, "module_not_built", REMEDY_BUILD,
			 NOT_LOADED ": %s is built for Linux %s, not for the running %s",
			 path, module.built_for, kernel.release);
	else if (!signatures_enforced())
		describe(problem, "module_not_loaded", "run 'sudo modprobe huffcomp'", NOT_LOADED);
	else if (module.lacks_signature)
		describe(problem, "module_signature", "sign it, as DKMS does, " REMEDY_ENROL,
			 NOT_LOADED ": %s has no signature, and this kernel refuses such modules",
			 path);
	else
		describe(problem, "module_signature",
			 "run 'sudo modprobe huffcomp'; if its key is rejected, " REMEDY_ENROL,
			 NOT_LOADED ", and this kernel refuses any signature by an unknown key");
	free(path);
}

/**
 * diagnose_stock_zram() - look for a zram driver that cannot use huffcomp
 * @problem: the result
 * @zram: the devices
 *
 * Return: whether there is one.
 */
bool diagnose_stock_zram(struct problem *problem, const struct zram_list *zram)
{
	const char *remedy = "run 'sudo huffcomp-zram enable' and reboot, " REMEDY_ZSWAP;

	if (!zram->count || !zram->devices[0].refuses_huffcomp)
		return false;
	if (access("/sys/module/zram/initstate", F_OK))
		remedy = "zram is built in: build a kernel with 'make in-tree', " REMEDY_ZSWAP;
	else if (!access(REPLACEMENT_CHOSEN, F_OK))
		remedy = "the new zram is not loaded: run 'sudo huffcomp-zram update' and reboot";
	describe(problem, "stock_zram", remedy,
		 "this kernel's stock zram has a fixed list of algorithms and cannot use huffcomp");
	return true;
}

/**
 * diagnose_zswap_before_zram() - look for zswap catching pages meant for zram
 * @problem: the result
 * @zram: the devices
 * @zswap: zswap's state
 *
 * Return: whether it does.
 */
bool diagnose_zswap_before_zram(struct problem *problem, const struct zram_list *zram,
				const struct zswap_state *zswap)
{
	for (size_t i = 0; zswap->enabled && i < zram->count; i++) {
		if (!zram->devices[i].swap)
			continue;
		describe(problem, "zswap_before_zram",
			 "keep one: swap to a disk, or run 'echo 0 | sudo tee " ZSWAP_PARAMETERS
			 "enabled' and boot with zswap.enabled=0",
			 "zswap is in front of the swap on %s: it takes the pages first, and those it passes on are compressed again",
			 zram->devices[i].name);
		return true;
	}
	return false;
}
