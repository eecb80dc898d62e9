// SPDX-License-Identifier: GPL-2.0
/* huffctl boot: what our units do to carry a choice out, or to keep swap without huffcomp. */
#include <unistd.h>

#include "admin/module.h"
#include "cli/command.h"
#include "cli/spawn.h"
#include "device.h"
#include "driver.h"
#include "job.h"

/* Hides our drop-in, and overrides a huffcomp that the admin wrote. */
static int tell_generator_to_fall_back(const struct owner *owner)
{
	const struct conf *conf = &owner->before;
	char *text = xasprintf("# Written by \"huffctl boot\", since zram refused huffcomp.\n");
	int ret;

	for_each_line(line, conf) {
		const char *earlier = earlier_algorithm(conf, line->section, ALGORITHM_KEY);

		if (line != conf_find(conf, line->section, ALGORITHM_KEY) ||
		    !is_huffcomp(line->value))
			continue;
		/* Under a drop-in there was zram's default, but the main file was edited. */
		if (!earlier && strstr(line->file, DROP_INS))
			continue;
		xappend(&text, "[%s]\n" ALGORITHM_KEY " = %s\n", line->section,
			earlier ?: STAND_IN);
	}
	ret = save_text(LIVE_DROP_IN, text);
	free(text);
	return ret;
}

/* The generator reads its settings after this, and only its later releases could do the rest. */
static int prepare_device(struct zram_device *device, const struct owner *owner)
{
	const struct conf_line *line = conf_find(&owner->settings, device->name, ALGORITHM_KEY);
	struct choice choice;

	if (!line || !is_huffcomp(line->value) || device->sizes[ZRAM_DISKSIZE])
		return 0;
	if (zram_write(device, "comp_algorithm", ALGORITHM)) {
		notice("%s refuses huffcomp, and is set up as it was before; 'huffctl' says why",
		       device->name);
		return tell_generator_to_fall_back(owner);
	}
	choice_read(&choice, false);
	if (strcmp(basename(line->file), OUR_DROP_IN))
		return 0;
	if (choice.secondary) {
		strcpy(device->secondary[1].name, ALGORITHM_MAX);
		set_secondaries(device);
	}
	return set_module_level(choice.level);
}

static int before_generator(const char *name)
{
	struct zram_device device;
	struct owner owner = {};
	int ret;

	if (!is_zram_name(name) || !zram_read(&device, name))
		return fail(EXIT_ERROR, "%s: no such zram device", name);
	/* "use" has prepared the device that it starts, and has its own way back. */
	if (job_is_running())
		return 0;
	generator_read(&owner);
	ret = prepare_device(&device, &owner);
	owner_free(&owner);
	return ret;
}

static bool huffcomp_is_usable(void)
{
	struct module_info info;

	if (access(ZRAM_CONTROL, F_OK))
		run_program(ARGV("modprobe", "zram"));
	return !module_get_info(&info, true) && driver_takes_huffcomp();
}

/**
 * start_on_huffcomp() - bring up the swap on zram that the choice asks for
 * @job: the job
 *
 * Return: 0, or an exit code once the error is reported.
 */
int start_on_huffcomp(struct job *job)
{
	struct replacement plan = { &job->owner };
	struct sizing sizing;
	int ret = plan_zram(job, &plan, &sizing) ?: replace_check(&plan) ?:
		  switch_to_zram(job, &plan);

	free(plan.wanted.devices);
	return ret;
}

/* The generator's settings hold the size that "use" chose, for the machine as it was then. */
static int resize_after_generator(struct job *job)
{
	struct replacement plan = { &job->owner, layout_read_whole() };
	struct sizing sizing;
	int ret = plan_sizes(job, &plan, &sizing);
	char *drop_in = drop_in_text(&job->owner, &sizing);

	plan.drop_in = drop_in;
	ret = ret ?: replace_check(&plan) ?: switch_to_zram(job, &plan);
	free(drop_in);
	free(plan.wanted.devices);
	return ret;
}

static void plan_script_fallback(struct zram_list *wanted, const struct owner *owner)
{
	const char *earlier = earlier_algorithm(&owner->before, "", "ALGO") ?:
			      owner->kind == OWNER_POP ? "zstd" : "lz4";
	struct zram_device device;

	if (!script_device(owner, false, &device))
		return;
	/* Another assignment may follow on the line. */
	if (is_huffcomp(device.primary.name))
		snprintf(device.primary.name, sizeof(device.primary.name), "%.*s",
			 (int)strcspn(earlier, " \t"), earlier);
	layout_add(wanted, &device);
}

static void plan_own_fallback(struct zram_list *wanted, const struct job *job)
{
	const struct zram_device stand_in = {
		.name = "zram0",
		.primary = { STAND_IN, LEVEL_NONE },
		.sizes[ZRAM_DISKSIZE] = meminfo_bytes("MemTotal:") / 2,
		.priority = DEFAULT_PRIORITY,
	};
	const struct zram_list *before = &job->baseline.layout;

	for (size_t i = 0; i < max_t(size_t, before->count, 1); i++) {
		struct zram_device device = before->count ? before->devices[i] : stand_in;

		if (is_huffcomp(device.primary.name))
			device.primary = stand_in.primary;
		choose_free_name(&device, &job->owner, wanted);
		layout_add(wanted, &device);
	}
}

static int fall_back(const struct job *job)
{
	struct replacement plan = { .owner = &job->owner, .reserve = reserve_read() };
	struct zram_list now = layout_read_whole();
	int ret;

	if (is_script(&job->owner))
		plan_script_fallback(&plan.wanted, &job->owner);
	else
		plan_own_fallback(&plan.wanted, job);
	ret = plan.wanted.count ? 0 : fail(EXIT_INPUT, "%s: cannot be understood", job->owner.file);
	for_each_device(device, &now)
		if (!layout_find(&plan.wanted, device->name))
			layout_add(&plan.wanted, device);
	ret = ret ?: replace_check(&plan) ?: replace_run(&plan);
	free(plan.wanted.devices);
	free(now.devices);
	return ret;
}

/*
 * When zram refuses an algorithm, a script ends with no swap or with zram's default.
 * A device that is set up and yet no swap is somebody's disk, or was stopped on purpose.
 */
static int after_script(struct job *job)
{
	struct zram_device configured, device = {};
	bool is_ours = job->choice.target == TARGET_ZRAM;

	if (!script_device(&job->owner, true, &configured) || !is_huffcomp(configured.primary.name))
		return 0;
	zram_read(&device, configured.name);
	if (device.sizes[ZRAM_DISKSIZE] && !(device.swap && is_ours))
		return 0;
	if (is_ours && huffcomp_is_usable() && !start_on_huffcomp(job))
		return 0;
	return fall_back(job);
}

/* Its unit can be started without being enabled, and so without being the owner. */
static int after_zram_tools(struct job *job)
{
	owner_free(&job->owner);
	script_read(&job->owner, OWNER_ZRAM_TOOLS);
	return after_script(job);
}

static bool swaps_on(bool huffcomp_only)
{
	struct zram_list layout = layout_read();
	bool found = layout.count &&
		     (!huffcomp_only || is_huffcomp(layout.devices[0].primary.name));

	free(layout.devices);
	return found;
}

static int after_owner(struct job *job)
{
	struct module_info info;
	int ret = is_script(&job->owner) ? after_script(job) : 0;

	if (job->choice.target == TARGET_ZSWAP)
		return module_get_info(&info, true) ?: use_zswap(job);
	if (job->choice.target == TARGET_NONE || is_script(&job->owner))
		return ret;
	if (job->owner.kind == OWNER_NONE && !swaps_on(false))
		return huffcomp_is_usable() && !start_on_huffcomp(job) ? 0 : fall_back(job);
	if (!swaps_on(true))
		return 0;
	/* Any other owner's devices stay as they are. */
	return job->owner.kind == OWNER_GENERATOR ? resize_after_generator(job) :
						    switch_to_zram(job, NULL);
}

static int run_boot(int argc, char **argv)
{
	const struct use_options options = { .choice.level = LEVEL_NONE, .at_boot = true };
	int (*work)(struct job *job) = after_owner;

	while (next_option(argc, argv) != -1)
		work = after_zram_tools;
	expect_operands(argc, argv, 0, work == after_owner);
	return check_privilege(&options) ?:
	       optind < argc ? before_generator(argv[optind]) : job_run(work, &options);
}

const struct command boot_command = {
	.name = "boot",
	.usage = "[DEVICE | --zram-tools]",
	.summary = "carry out 'use --permanent' at boot; the units run this",
	.description =
		"Finish what 'huffctl use --permanent' asked for, once zram's owner has run. If\n"
		"zram refused huffcomp, bring swap up as it was before. With a DEVICE such as\n"
		"zram0, prepare that for zram-generator, which is about to set it up.\n"
		"The systemd units run this; there is no need to.",
	.options = (const struct command_option[]){
		{ OPTION_LONG_ONLY, "zram-tools", NULL, "zram-tools has run, and failed" },
		{}
	},
	.run = run_boot,
};
