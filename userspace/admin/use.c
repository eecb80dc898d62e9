// SPDX-License-Identifier: GPL-2.0
/* huffctl use zswap. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "module.h"
#include "problem.h"

/* Returns 0 or a positive errno. */
static int write_parameter(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error;

	if (fd < 0)
		return errno;
	error = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);
	return error;
}

static int switch_zswap(struct zswap_state *after)
{
	/* In this order, no page goes to the previous compressor. */
	int error = write_parameter(ZSWAP_PARAMETERS "compressor", ALGORITHM) ?:
		    write_parameter(ZSWAP_PARAMETERS "enabled", "Y");

	if (error == EACCES || error == EPERM || error == EROFS)
		return fail(EXIT_DENIED,
			    "cannot change zswap: permission denied; run it as root, outside any container");
	if (error)
		return fail(EXIT_ERROR, "cannot change zswap: %s; see dmesg", strerror(error));

	/* When zswap cannot set a compressor up, it takes its default and reports success. */
	zswap_read(after);
	if (!after->enabled)
		return fail(EXIT_ERROR, "zswap stayed disabled; see dmesg");
	if (strcmp(after->compressor, ALGORITHM))
		return fail(EXIT_ERROR, "zswap fell back to the compressor '%s'; see dmesg",
			    after->compressor);
	return 0;
}

static void restore_zswap(const struct zswap_state *before)
{
	write_parameter(ZSWAP_PARAMETERS "enabled", before->enabled ? "Y" : "N");
	write_parameter(ZSWAP_PARAMETERS "compressor", before->compressor);
}

static void warn_of_zram(const struct zswap_state *zswap)
{
	struct zram_list zram = zram_list_read();
	struct problem problem;

	if (diagnose_zswap_before_zram(&problem, &zram, zswap))
		notice("warning: %s; %s", problem.cause, problem.remedy);
	free(zram.devices);
}

static int run_use(int argc, char **argv)
{
	struct zswap_state before, after;
	struct module_info info;
	int ret;

	next_option(argc, argv);
	expect_operands(argc, argv, 1, 1);
	if (!strcmp(argv[optind], "zram"))
		usage_error("for zram, run 'zramctl --find --size SIZE --algorithm huffcomp'");
	if (strcmp(argv[optind], "zswap"))
		usage_error("unknown argument '%s'", argv[optind]);

	ret = module_get_info(&info, true);
	if (ret)
		return ret;
	zswap_read(&before);
	if (!before.present)
		return fail(EXIT_ERROR, "this kernel has no zswap (CONFIG_ZSWAP); use zram");
	ret = switch_zswap(&after);
	if (ret)
		restore_zswap(&before);
	else
		warn_of_zram(&after);
	return ret;
}

const struct command use_command = {
	.name = "use",
	.usage = "zswap",
	.summary = "enable zswap with huffcomp as its compressor",
	.description =
		"Load the module, enable zswap with huffcomp, and check that zswap took it.\n"
		"If it did not, zswap is put back as it was. This takes root, and lasts until\n"
		"the next boot; 'systemctl enable huffcomp-zswap' repeats it at every boot.",
	.run = run_use,
};
