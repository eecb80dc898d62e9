// SPDX-License-Identifier: GPL-2.0
/* huffctl use: its command line. */
#include <sys/stat.h>
#include <sys/utsname.h>

#include "admin/module.h"
#include "admin/problem.h"
#include "cli/command.h"
#include "device.h"
#include "job.h"

/* Beyond this many times RAM, the device's own tables would take a fifth of it. */
#define MAX_TIMES_RAM	32

enum {
	OPTION_RECOMPRESS = OPTION_LONG_ONLY,
	OPTION_NO_RECOMPRESS,
	OPTION_SPILL,
	OPTION_KEEP_ZRAM,
	OPTION_NEXT_BOOT,
};

static u64 parse_device_size(const char *text)
{
	u64 most = meminfo_bytes("MemTotal:") * MAX_TIMES_RAM;

	if (!strcmp(text, "auto"))
		return 0;
	return round_up(size_argument("--size", text, SIZE_UNIT, most), SIZE_UNIT);
}

static const char *parse_folder(const char *path)
{
	char resolved[PATH_MAX];
	struct stat folder;

	if (stat(path, &folder) || !S_ISDIR(folder.st_mode))
		usage_error("--spill must be a folder, not '%s'", path);
	/* /proc/swaps would show it with escapes. */
	if (strpbrk(realpath(path, resolved) ?: path, " \t\n\\"))
		usage_error("the path of --spill must have no blank or backslash");
	return path;
}

static void take_option(struct use_options *options, int key)
{
	options->permanent |= key == 'p';
	options->next_boot |= key == OPTION_NEXT_BOOT;
	options->choice.keep_zram |= key == OPTION_KEEP_ZRAM;
	switch (key) {
	case 's':
		options->size_given = true;
		options->choice.size = parse_device_size(optarg);
		break;
	case 'l':
		options->choice.level = number_argument("--level", optarg, 0, HC_LEVEL_MAX);
		break;
	case OPTION_RECOMPRESS:
	case OPTION_NO_RECOMPRESS:
		options->recompress_given = true;
		options->choice.secondary = key == OPTION_RECOMPRESS;
		options->choice.timer = key == OPTION_RECOMPRESS;
		break;
	case OPTION_SPILL:
		options->spill = parse_folder(optarg);
		break;
	}
}

static void allow_only(bool given, const char *option, bool allowed, const char *word)
{
	if (given && !allowed)
		usage_error("%s does not go with '%s'", option, word);
}

static void take_target(struct use_options *options, const char *word)
{
	bool zram = !strcmp(word, "zram"), zswap = !strcmp(word, "zswap");
	bool previous = !strcmp(word, "previous");

	if (!zram && !zswap && !previous)
		usage_error("unknown argument '%s'", word);
	options->choice.target = zram ? TARGET_ZRAM : zswap ? TARGET_ZSWAP : TARGET_NONE;
	allow_only(options->size_given, "--size", zram, word);
	allow_only(options->recompress_given, "recompression", zram, word);
	allow_only(options->spill, "--spill", zram, word);
	allow_only(options->choice.keep_zram, "--keep-zram", zswap, word);
	allow_only(options->choice.level != LEVEL_NONE, "--level", !previous, word);
	allow_only(options->next_boot, "--next-boot", previous, word);
}

/* A dry run loads nothing, and is content with a module that is there to be loaded. */
static int need_module(void)
{
	struct module_info info;
	struct utsname kernel;
	char *path;

	uname(&kernel);
	path = is_dry_run() ? installed_module(kernel.release, ALGORITHM ".ko") : NULL;
	if (!path)
		return module_get_info(&info, !is_dry_run());
	free(path);
	return 0;
}

static int run_use(int argc, char **argv)
{
	static int (*const work[])(struct job *job) = {
		[TARGET_NONE] = use_previous,
		[TARGET_ZRAM] = use_zram,
		[TARGET_ZSWAP] = use_zswap,
	};
	struct use_options options = { .choice.level = LEVEL_NONE };
	bool dry_run = false, as_json = false;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		dry_run |= key == 'n';
		as_json |= key == 'j';
		take_option(&options, key);
	}
	expect_operands(argc, argv, 1, 1);
	take_target(&options, argv[optind]);
	options.at_boot = options.choice.keep_zram && is_run_by_unit();

	report_begin(dry_run, as_json);
	ret = (options.choice.target == TARGET_NONE ? 0 : need_module()) ?:
	      check_privilege(&options);
	if (!ret)
		return job_run(work[options.choice.target], &options);
	report_end();
	return ret;
}

const struct command use_command = {
	.name = "use",
	.usage = "zram|zswap|previous [OPTION]...",
	.summary = "switch swap to huffcomp, or back",
	.description =
		"Switch swap to huffcomp while programs run, and print what changed. If that\n"
		"could leave the machine worse off, nothing is touched. This takes root.\n\n"
		"  zram        swap on zram, with room for twice RAM where that is safe,\n"
		"              swappiness and page-cluster to suit, and no zswap\n"
		"  zswap       enable zswap, in front of swap on a disk and in place of zram\n"
		"  previous    undo both, now and for later boots\n\n"
		"A size, level or recompression, once given, holds until another is.",
	.options = (const struct command_option[]){
		{ 'p', "permanent", NULL, "also at every boot, and on later kernels" },
		{ 'n', "dry-run", NULL, "only print what would change" },
		{ 'j', "json", NULL, "print JSON" },
		{ 's', "size", "SIZE", "the zram device's size, or 'auto'" },
		{ 'l', "level", "N", "huffcomp's level, from 0 to 4" },
		{ OPTION_RECOMPRESS, "recompress", NULL, "shrink the pages that lie idle in zram" },
		{ OPTION_NO_RECOMPRESS, "no-recompress", NULL, "stop doing so" },
		{ OPTION_SPILL, "spill", "FOLDER", "let pages wait there while zram is reloaded" },
		{ OPTION_KEEP_ZRAM, "keep-zram", NULL, "for zswap: leave swap on zram as it is" },
		{ OPTION_NEXT_BOOT, "next-boot", NULL, "for previous: leave the running swap" },
		{}
	},
	.run = run_use,
};
