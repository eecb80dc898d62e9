// SPDX-License-Identifier: GPL-2.0
/* Why the module is not loaded. */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "certificate.h"
#include "problem.h"

#define MODULES		"/lib/modules/"
#define NOT_LOADED	"the huffcomp module is not loaded"
#define VERMAGIC	"vermagic="
#define SIGNATURE_MARK	"~Module signature appended~\n"
/* Larger than the module with all its debugging information. */
#define MAX_MODULE_SIZE	(32 * 1024 * 1024)

#define REMEDY_BUILD	"install this kernel's headers, then run 'sudo dkms autoinstall', " \
			"or 'make && sudo make install' in huffcomp's source"
#define REMEDY_SIGN	"sign it, as DKMS does,"
#define REMEDY_TRY	"run 'sudo modprobe huffcomp'; if its key is rejected,"
#define REMEDY_NO_FIPS	"; or boot without fips=1"

/* What a module's file tells. A compressed one tells nothing. */
struct module_file {
	char built_for[128];
	bool lacks_signature;
};

/**
 * installed_module() - find the file that modprobe would load
 * @release: the kernel's
 * @file: the module's name, with ".ko"
 *
 * Return: its path, to free(); or NULL.
 */
char *installed_module(const char *release, const char *file)
{
	char *index = xasprintf(MODULES "%s/modules.dep", release);
	char *line = find_line(index, file);
	char *path = NULL;

	if (line)
		path = xasprintf(MODULES "%s/%.*s", release, (int)strcspn(line, ":"), line);
	free(line);
	free(index);
	return path;
}

static void diagnose_not_built(struct problems *problems, const char *release)
{
	const char *other = NULL;
	glob_t kernels = {};

	glob(MODULES "*", 0, NULL, &kernels);
	for (size_t i = 0; i < kernels.gl_pathc; i++) {
		const char *name = kernels.gl_pathv[i] + strlen(MODULES);
		char *path = installed_module(name, ALGORITHM ".ko");

		if (path)
			other = name;
		free(path);
	}
	if (other)
		problem_add(problems, MODULE_NOT_BUILT, REMEDY_BUILD,
			    NOT_LOADED ": it is built for Linux %s, not for the running %s",
			    other, release);
	else
		problem_add(problems, MODULE_NOT_BUILT,
			    REMEDY_BUILD "; or 'sudo insmod huffcomp.ko'",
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

static bool boot_option_lists(const char *option, const char *wanted)
{
	char names[1024], *rest = names, *name;

	boot_option(option, names, sizeof(names));
	while ((name = strsep(&rest, ",")))
		if (!strcmp(name, wanted))
			return true;
	return false;
}

static bool crypto_api_has_huffcomp(void)
{
	FILE *algorithms = fopen("/proc/crypto", "re");
	bool found = false;
	char line[256];

	if (!algorithms)
		return false;
	while (!found && fgets(line, sizeof(line), algorithms))
		found = strstr(line, ": " ALGORITHM "-scomp\n");
	fclose(algorithms);
	return found;
}

/* The module registers with netlink before it does with the crypto API. */
static bool diagnose_no_netlink(struct problems *problems)
{
	if (!kernel_lacks_networking() && !crypto_api_has_huffcomp())
		return false;
	problem_add(problems, NO_NETLINK,
		    "build the kernel with CONFIG_NET and CONFIG_HUFFCOMP_NETLINK; zram and zswap need neither",
		    "this kernel has no netlink interface to huffcomp, so huffctl cannot reach it");
	return true;
}

/* Code that is built in has parameters in sysfs, as a module has, but no initstate. */
static bool diagnose_built_in(struct problems *problems)
{
	const char *remedy = "run 'sudo dmesg | grep huffcomp' to see why";

	if (access("/sys/module/" ALGORITHM, F_OK) ||
	    !access("/sys/module/" ALGORITHM "/initstate", F_OK))
		return false;
	if (boot_option_lists("initcall_blacklist", ALGORITHM "_init"))
		remedy = "take huffcomp_init off the kernel's initcall_blacklist, and reboot";
	problem_add(problems, BUILT_IN_FAILED, remedy,
		    "huffcomp is built into this kernel, but did not start");
	return true;
}

/* Returns whether the kernel would refuse any file, so that building one cannot help. */
static bool diagnose_no_loading(struct problems *problems)
{
	char unused[8];

	/* /proc/version tells a kernel without modules from a hidden /proc. */
	if (!access("/proc/version", F_OK) && access("/proc/modules", F_OK))
		problem_add(problems, MODULES_UNSUPPORTED,
			    "boot a kernel that does, such as your distribution's; or build huffcomp into this one with 'make in-tree KSRC=DIR'",
			    NOT_LOADED ": this kernel loads no modules (CONFIG_MODULES is off)");
	else if (boot_option("nomodule", unused, sizeof(unused)) &&
		 sysctl_is_on("kernel/modules_disabled"))
		problem_add(problems, MODULES_DISABLED,
			    "take nomodule off the kernel's command line, and reboot",
			    NOT_LOADED
			    ": this kernel loads no modules, since it was booted with nomodule");
	else if (sysctl_is_on("kernel/modules_disabled"))
		problem_add(problems, MODULES_DISABLED,
			    "have it loaded before that is set: run 'echo huffcomp | sudo tee /etc/modules-load.d/huffcomp.conf' and reboot",
			    NOT_LOADED
			    ": this kernel loads no more modules, since kernel.modules_disabled is set");
	else if (boot_option_lists("module_blacklist", ALGORITHM))
		problem_add(problems, MODULE_BLACKLISTED, "take it off that list, and reboot",
			    NOT_LOADED ": module_blacklist on the kernel's command line names it");
	else
		return false;
	return true;
}

/* Returns a text to free(). */
static char *enrol_remedy(bool is_unsigned, const char *alternative)
{
	char certificate[PATH_MAX];

	find_certificate(certificate, sizeof(certificate));
	return xasprintf("%s enrol the key ('sudo mokutil --import %s' for DKMS) and reboot%s",
			 is_unsigned ? REMEDY_SIGN : REMEDY_TRY, certificate, alternative);
}

static void diagnose_fips(struct problems *problems, const char *path,
			  const struct module_file *module)
{
	char *remedy = enrol_remedy(module->lacks_signature, REMEDY_NO_FIPS);

	if (module->lacks_signature)
		problem_add(problems, MODULE_FIPS, remedy,
			    NOT_LOADED ": %s has no signature, and in FIPS mode it must have one",
			    path);
	else
		problem_add(problems, MODULE_FIPS, remedy,
			    NOT_LOADED ", and in FIPS mode it loads only if signed by a known key");
	free(remedy);
}

/* For a module that is installed, and fits the kernel. */
static void diagnose_signature(struct problems *problems, const char *path,
			       const struct module_file *module)
{
	char *remedy = enrol_remedy(module->lacks_signature, "");

	if (!signatures_enforced())
		problem_add(problems, MODULE_NOT_LOADED, "run 'sudo modprobe huffcomp'",
			    NOT_LOADED);
	else if (module->lacks_signature)
		problem_add(problems, MODULE_SIGNATURE, remedy,
			    NOT_LOADED
			    ": %s has no signature, and this kernel refuses such modules", path);
	else
		problem_add(problems, MODULE_SIGNATURE, remedy,
			    NOT_LOADED ", and this kernel refuses any signature by an unknown key");
	free(remedy);
}

/**
 * diagnose_missing_module() - explain why the module is not loaded
 * @problems: gains at least one
 */
void diagnose_missing_module(struct problems *problems)
{
	bool fips = sysctl_is_on("crypto/fips_enabled");
	struct module_file module = {};
	struct utsname kernel;
	char *path;

	if (diagnose_no_netlink(problems) || diagnose_built_in(problems) ||
	    diagnose_no_loading(problems))
		return;
	if (in_container()) {
		problem_add(problems, MODULE_NOT_LOADED, "run 'huffctl' on the host to see why",
			    NOT_LOADED ", and the host's modules cannot be seen from a container");
		return;
	}
	uname(&kernel);
	path = installed_module(kernel.release, ALGORITHM ".ko");
	if (path)
		inspect_module(path, &module);
	if (fips)
		diagnose_fips(problems, path, &module);

	if (!path)
		diagnose_not_built(problems, kernel.release);
	else if (module.built_for[0] && strcmp(module.built_for, kernel.release))
		problem_add(problems, MODULE_NOT_BUILT, REMEDY_BUILD,
			    NOT_LOADED ": %s is built for Linux %s, not for the running %s",
			    path, module.built_for, kernel.release);
	else if (!fips)
		diagnose_signature(problems, path, &module);
	free(path);
}
