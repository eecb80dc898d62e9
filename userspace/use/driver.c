// SPDX-License-Identifier: GPL-2.0
/* The new zram: building it through huffcomp-zram, and loading it in place of the stock one. */
#include <fcntl.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "admin/problem.h"
#include "cli/signals.h"
#include "cli/spawn.h"
#include "device.h"
#include "driver.h"
#include "record.h"
#include "report.h"

#define TOOL		"huffcomp-zram"
/* It exists if we ran "enable", and so are the ones to run "disable". TOOL knows it too. */
#define ENABLED_BY_US	RECORD_FOLDER "/enabled-new-zram"
#define OOM_SCORE	"/proc/self/oom_score_adj"

#define POLL_MS		100
#define UNLOAD_TRIES	50

/**
 * driver_takes_huffcomp() - find out whether zram can use huffcomp as it is
 *
 * Return: the answer for the driver that is loaded, or else for the stock one.
 */
bool driver_takes_huffcomp(void)
{
	struct zram_list zram = zram_list_read();
	bool takes = zram.count ? !zram.devices[0].refuses_huffcomp :
		     kernel_is_before(6, 12) || !access("/sys/module/huffcomp/holders/zram", F_OK);

	free(zram.devices);
	return takes;
}

/**
 * driver_lacks_recompression() - find out whether the zram to be used has no secondaries
 *
 * Return: whether that is certain.
 */
bool driver_lacks_recompression(void)
{
	struct zram_list zram = zram_list_read();
	bool lacks = zram.count ? !zram.devices[0].can_recompress : kernel_is_before(6, 2);

	free(zram.devices);
	return lacks && driver_takes_huffcomp();
}

/**
 * driver_check_replaceable() - check that the stock zram is a module
 *
 * Return: 0, or an exit code once the error is reported.
 */
int driver_check_replaceable(void)
{
	if (access(ZRAM_CONTROL, F_OK) || !access("/sys/module/zram/initstate", F_OK))
		return 0;
	return fail(EXIT_ERROR,
		    "this kernel has zram built in, without huffcomp; swap to a disk and run 'huffctl use zswap', or build a kernel with 'make in-tree'");
}

/**
 * driver_check_unused() - check that unloading zram would lose nothing but swap
 * @or_reboot: how else to switch, for the end of the error
 *
 * Return: 0, or %EXIT_BUSY once the reason is reported.
 */
int driver_check_unused(const char *or_reboot)
{
	struct zram_list zram = zram_list_read();
	int ret = 0;

	for_each_device(device, &zram)
		if (!ret && device_holds_data(device->name))
			ret = fail(EXIT_BUSY,
				   "the stock zram must be unloaded, but %s holds a file system or other data; unmount and reset it%s",
				   device->name, or_reboot);
	free(zram.devices);
	return ret;
}

/* Under either name: huffcomp-zram.ko, or a zram.ko that was installed by hand. */
static bool is_installed(const char *file)
{
	struct utsname kernel;
	char *index, *line;
	bool found;

	uname(&kernel);
	index = xasprintf("/lib/modules/%s/modules.dep", kernel.release);
	line = find_line(index, file);
	found = line && strstr(line, "/" ALGORITHM ".ko");
	free(line);
	free(index);
	return found;
}

static bool is_built(void)
{
	return is_installed("/" TOOL ".ko") || is_installed("/zram.ko");
}

/* If memory runs out, it is the compiler that must go. */
static pid_t spawn_as_first_victim(const char *const argv[])
{
	char score[16];
	pid_t child;

	read_line(score, sizeof(score), OOM_SCORE);
	write_line("1000", OOM_SCORE);
	child = spawn(argv, STDERR_FILENO);
	write_line(score, OOM_SCORE);
	return child;
}

/* What it says of the next boot does not hold, as the switch is about to be made. */
static int run_enable(void)
{
	pid_t child;

	setenv("HUFFCOMP_ZRAM_SWITCHING", "1", true);
	child = spawn_as_first_victim(ARGV(TOOL, "enable"));
	while (child > 0 && !waitpid(child, NULL, WNOHANG)) {
		if (signal_take(POLL_MS)) {
			kill(-child, SIGTERM);
			waitpid(child, NULL, 0);
			return fail(EXIT_ERROR, "interrupted");
		}
	}
	return 0;
}

static int enable(void)
{
	bool was_enabled = !access(NEW_ZRAM_RULE, F_OK), was_built = is_built();
	int ret = 0;

	if (!is_dry_run())
		ret = (was_enabled ? 0 : save_text(ENABLED_BY_US, "")) ?: run_enable();
	if (!was_enabled && (is_dry_run() || !access(NEW_ZRAM_RULE, F_OK)))
		report_change(TOOL ": enabled");
	else if (!was_built && (is_dry_run() || is_built()))
		report_change(TOOL ": built");
	return ret;
}

/**
 * driver_provide() - have the new zram built where it is needed
 * @now: for the running kernel
 * @for_later_kernels: at each boot, and for each kernel that is installed later
 *
 * Return: 0, or an exit code once the error is reported.
 */
int driver_provide(bool now, bool for_later_kernels)
{
	bool must_build = now && !is_built();
	char *tool;
	int ret;

	if (!must_build && (!for_later_kernels || !access(NEW_ZRAM_RULE, F_OK)))
		return 0;
	tool = find_program(TOOL);
	if (!tool && must_build)
		return fail(EXIT_ERROR,
			    "this kernel's zram cannot use huffcomp, and %s, which builds one that can, is not installed; install huffcomp-dkms",
			    TOOL);
	if (!tool) {
		advise("%s is not installed, so zram may refuse huffcomp on a later kernel",
		       TOOL);
		return 0;
	}
	free(tool);
	ret = enable();
	if (!ret && must_build && !is_dry_run() && !is_built())
		return fail(EXIT_ERROR, "the new zram was not built, so swap is as it was");
	return ret;
}

/* udev opens a device for a moment after each change. */
static int remove_stock_zram(void)
{
	unsigned int tries = UNLOAD_TRIES;

	while (syscall(SYS_delete_module, "zram", O_NONBLOCK) && errno != ENOENT) {
		if (errno != EWOULDBLOCK || !tries--)
			return fail(EXIT_ERROR, "cannot unload the stock zram: %s",
				    errno == EWOULDBLOCK ? "a device is open" : strerror(errno));
		usleep(POLL_MS * 1000);
	}
	return 0;
}

/**
 * await_udev() - wait for the rules that a change of a device has set off
 */
void await_udev(void)
{
	run_program(ARGV("udevadm", "settle", "--timeout=5"));
}

/**
 * driver_is_available() - find out whether this kernel has any zram, loaded or loadable
 *
 * Return: the answer.
 */
bool driver_is_available(void)
{
	struct utsname kernel;
	bool found;
	char *path;

	uname(&kernel);
	path = installed_module(kernel.release, "/zram.ko");
	found = (path && !sysctl_is_on("kernel/modules_disabled")) || !access(ZRAM_CONTROL, F_OK);
	free(path);
	return found;
}

/**
 * driver_unload_if_idle() - unload a stock zram that has no device set up
 */
void driver_unload_if_idle(void)
{
	struct zram_list zram = zram_list_read();

	if (!layout_size(&zram) && !driver_takes_huffcomp())
		syscall(SYS_delete_module, "zram", O_NONBLOCK);
	free(zram.devices);
}

/**
 * driver_reload() - load the new zram, once no device of the stock one is in use
 *
 * Return: 0, or an exit code once the error is reported.
 */
int driver_reload(void)
{
	/* The rule passes the admin's options for zram on. */
	bool by_own_name = access(NEW_ZRAM_RULE, F_OK) && is_installed("/" TOOL ".ko");
	int ret = access(ZRAM_CONTROL, F_OK) ? 0 : remove_stock_zram();

	if (ret)
		return ret;
	if (!run_program(ARGV("modprobe", by_own_name ? TOOL : "zram")) || !driver_takes_huffcomp())
		return fail(EXIT_ERROR, "the new zram did not load; see dmesg");
	/* Somebody's rule may set the new devices up. */
	await_udev();
	return 0;
}

/**
 * driver_take_back() - undo driver_provide(), with effect from the next boot
 * @is_needed: leave the new zram to the admin instead
 *
 * Return: 0, or an exit code once the error is reported.
 */
int driver_take_back(bool is_needed)
{
	if (access(ENABLED_BY_US, F_OK))
		return 0;
	if (is_needed) {
		advise("the new zram stays enabled, since zram's owner may ask for huffcomp");
	} else if (!access(NEW_ZRAM_RULE, F_OK)) {
		if (!is_dry_run() && !run_program(ARGV(TOOL, "disable")))
			return fail(EXIT_ERROR, "'" TOOL " disable' failed");
		report_change(TOOL ": disabled");
	}
	return is_dry_run() ? 0 : save_text(ENABLED_BY_US, NULL);
}
