// SPDX-License-Identifier: GPL-2.0
/* huffctl use: its command line. */
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/file.h"
#include "commands.h"

/* Beyond this many times RAM, the device's own tables would take a fifth of it. */
#define MAX_TIMES_RAM	32

enum {
	OPTION_RECOMPRESS = OPTION_LONG_ONLY,
	OPTION_NO_RECOMPRESS,
	OPTION_SPILL,
	OPTION_KEEP_ZRAM,
	OPTION_NEXT_BOOT,
};

/* @spill is the real path of that option's folder, or NULL. Without a target, @chooses. */
struct use_options {
	struct request request;
	const char *spill;
	bool chooses;
	bool is_dry;
	enum style style;
};

static u64 parse_device_size(const char *text)
{
	size_t digits = strspn(text, "0123456789");
	u64 ram = memory_read().ram;

	if (!strcmp(text, "auto"))
		return 0;
	if (digits && !strcmp(text + digits, "%"))
		return round_up(ram * number_argument("--size in percent",
						      formatted("%.*s", (int)digits, text), 1,
						      100 * MAX_TIMES_RAM) / 100, SIZE_UNIT);
	return round_up(size_argument("--size", text, SIZE_UNIT, ram * MAX_TIMES_RAM), SIZE_UNIT);
}

static const char *parse_folder(const char *path)
{
	const char *real = arena_adopt(realpath(path, NULL));
	struct stat folder;

	if (!real || stat(real, &folder) || !S_ISDIR(folder.st_mode))
		usage_error("--spill must be a folder, not '%s'", path);
	/* /proc/swaps would show it with escapes. */
	if (strpbrk(real, " \t\n\\"))
		usage_error("the path of --spill must have no blank or backslash");
	return real;
}

static void take_option(struct use_options *options, int key)
{
	struct request *request = &options->request;

	options->is_dry |= key == 'n';
	request->permanent |= key == 'p';
	request->next_boot |= key == OPTION_NEXT_BOOT;
	request->wish.keep_zram |= key == OPTION_KEEP_ZRAM;
	switch (key) {
	case 'j':
	case 'v':
		options->style = max_t(int, options->style, key == 'j' ? STYLE_JSON : STYLE_STEPS);
		break;
	case 's':
		request->size_given = true;
		request->wish.size = parse_device_size(optarg);
		break;
	case 'l':
		request->wish.level = number_argument("--level", optarg, 0, HC_LEVEL_MAX);
		break;
	case OPTION_RECOMPRESS:
	case OPTION_NO_RECOMPRESS:
		request->wish.secondary = key == OPTION_RECOMPRESS;
		request->wish.timer = key == OPTION_RECOMPRESS;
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
	struct request *request = &options->request;

	if (!zram && !zswap && !previous)
		usage_error("unknown argument '%s'", word);
	request->wish.target = zram ? TARGET_ZRAM : zswap ? TARGET_ZSWAP : TARGET_NONE;
	request->is_named = true;
	allow_only(request->size_given, "--size", !previous, word);
	allow_only(request->wish.secondary >= 0, "recompression", zram, word);
	allow_only(options->spill, "--spill", zram, word);
	allow_only(request->wish.keep_zram, "--keep-zram", zswap, word);
	allow_only(request->wish.level != LEVEL_NONE, "--level", !previous, word);
	allow_only(request->next_boot, "--next-boot", previous, word);
}

/**
 * check_privilege() - check that we may change the machine's swap
 * @is_for_files: only later boots are changed, which can be done from a chroot too
 *
 * Return: 0, or an exit code once the error is reported.
 */
int check_privilege(bool is_for_files)
{
	if (is_copy())
		return fail(EXIT_USAGE, "HUFFCTL_ROOT is only for looking; add --dry-run");
	if ((is_for_files && !geteuid()) || !access("/proc/sys/vm/swappiness", W_OK))
		return 0;
	return fail(EXIT_DENIED, "cannot change swap: " DENIAL);
}

static void warn_of_zswap(struct outcome *outcome)
{
	struct machine machine;
	struct findings findings = { &machine };

	observe(&machine, OBSERVE_SETTINGS, NULL);
	find_in_zswap(&findings);
	for_each_problem(id, &findings)
		if (!outcome->better_target || (id != ZSWAP_NO_SWAP && id != ZSWAP_BEFORE_ZRAM))
			*arena_push(outcome->advice.of, outcome->advice.count) =
				formatted("warning: %s; %s", findings.of[id].cause,
					  findings.of[id].remedy);
}

static int use(const void *data)
{
	static const char *const if_unchanged[NR_TARGETS] = {
		[TARGET_NONE] = "There is nothing to undo.",
		[TARGET_ZRAM] = "Swap is on huffcomp already.",
	};
	const struct use_options *options = data;
	struct outcome outcome = { options->is_dry };
	int ret = converge(options->chooses ? plan_choice : plan_use, &options->request,
			   options->spill, &outcome);
	enum target target = options->chooses ? outcome.target : options->request.wish.target;

	if (!ret && outcome.better_target)
		*arena_push(outcome.advice.of, outcome.advice.count) = outcome.better_target;
	if (!ret && target == TARGET_ZSWAP && !options->is_dry)
		warn_of_zswap(&outcome);
	outcome_print(&outcome, options->style, ret || options->request.next_boot ? NULL :
		      if_unchanged[options->chooses ? TARGET_ZRAM : target]);
	return ret;
}

static int run_use(int argc, char **argv)
{
	struct use_options options = { { NO_WISH } };
	struct request *request = &options.request;
	struct module_info info;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1)
		take_option(&options, key);
	expect_operands(argc, argv, 0, 1);
	options.chooses = optind == argc;
	if (!options.chooses)
		take_target(&options, argv[optind]);
	else if (request->next_boot)
		usage_error("--next-boot needs 'previous'");
	else
		allow_only(request->wish.secondary > 0, "recompression", !request->wish.keep_zram,
			   "--keep-zram");
	request->by_zswap_unit = request->wish.keep_zram && is_run_by_unit();
	if (options.is_dry)
		return use(&options);

	ret = (options.chooses || request->wish.target) && !is_copy() ?
	      module_get_info(&info, true) : 0;
	ret = ret ?: check_privilege(request->next_boot);
	if (!ret)
		return run_as_job(use, &options);
	outcome_print(&(struct outcome){}, options.style, NULL);
	return ret;
}

const struct command use_command = {
	.name = "use",
	.usage = "[zram|zswap|previous] [OPTION]...",
	.summary = "switch swap to huffcomp, or back",
	.description =
		"Switch swap to huffcomp while programs run, and print what changed. If that\n"
		"could leave the machine worse off, nothing is touched. This takes root.\n"
		"With no target, choose the one that suits this machine, and say why.\n\n"
		"  zram        swap on zram, with room for twice RAM where that is safe,\n"
		"              swappiness and page-cluster to suit, and no zswap\n"
		"  zswap       enable zswap, in front of swap on a disk and in place of zram\n"
		"  previous    undo both, now and for later boots\n\n"
		"A size, level or recompression, once given, holds until another is.",
	.options = (const struct command_option[]){
		{ 'p', "permanent", NULL, "also at every boot, and on later kernels" },
		{ 'n', "dry-run", NULL, "only print what would change" },
		{ 'v', "verbose", NULL, "print the steps that lead to each change too" },
		{ 'j', "json", NULL, "print JSON" },
		{ 's', "size", "SIZE", "of zram or zswap's pool: such as 4G, 50% or auto" },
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
