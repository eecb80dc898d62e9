// SPDX-License-Identifier: GPL-2.0
/*
 * huffctl boot: what our units run.
 *
 * Whoever sets swap up has done so as they always did, and we make the same switch as the
 * command does. Swap can come late, so we watch it until the machine has started.
 */
#include <signal.h>
#include <sys/wait.h>

#include "cli/clock.h"
#include "cli/file.h"
#include "cli/spawn.h"
#include "commands.h"

#define POLL_US		500000
/* An owner may be setting up one device after another. */
#define QUIET_NS	(2 * NSEC_PER_SEC)
/* What comes later than this after the boot, or after other swap, is the admin's doing. */
#define GRACE_NS	(10 * NSEC_PER_SEC)
/* How long to wait: for a slow boot whose zram has come, and for one that has none yet. */
#define SLOW_BOOT_NS	(20 * NSEC_PER_SEC)
#define NO_ZRAM_NS	(90 * NSEC_PER_SEC)
/* Likewise after the boot, for an owner that we do not know; and for anything at all. */
#define OWNER_NS	(30 * NSEC_PER_SEC)
#define LATEST_NS	(300 * NSEC_PER_SEC)

enum {
	OPTION_ZRAM_TOOLS = OPTION_LONG_ONLY,
	OPTION_MIGRATE,
};

/**
 * struct watch - the state of the watch; the times are as from now_ns()
 * @start: when it began
 * @up: when multi-user.target was reached, and so the usual owners were done; or 0
 * @due: when to look next, or 0
 * @last_event: when swap last came, or the boot ended
 * @known: the areas that were last seen
 * @waiter: a process that ends with the boot, or 0 once it has
 * @awaits_disk: one that the machine had has not come
 */
struct watch {
	u64 start;
	u64 up;
	u64 due;
	u64 last_event;
	struct swap_list known;
	pid_t waiter;
	bool awaits_disk;
};

struct task {
	planner_t *planner;
	const struct request *request;
};

static int do_task(const void *data)
{
	const struct task *task = data;
	struct outcome outcome = {};
	int ret = converge(task->planner, task->request, NULL, &outcome);

	outcome_print(&outcome, STYLE_CHANGES, NULL);
	return ret;
}

/**
 * run_planner() - converge() as a job, and print the changes
 * @planner: makes the decision
 * @request: what was asked
 *
 * Return: as for converge().
 */
int run_planner(planner_t *planner, const struct request *request)
{
	return run_as_job(do_task, &(struct task){ planner, request });
}

static bool has_areas(const struct swap_list *list, const struct swap_list *areas)
{
	for_each_area(area, areas)
		if (!find_area(list, area->path))
			return false;
	return true;
}

/* Returns when to act, even if nothing more comes. */
static u64 deadline(const struct watch *watch, const struct machine *machine)
{
	if (boot_needs_a_disk(machine))
		return watch->start + LATEST_NS;
	if (!watch->up)
		return watch->start + (zram_with_role(&machine->zram, ROLE_FRONT).count ?
				       SLOW_BOOT_NS : NO_ZRAM_NS);
	return watch->up + (boot_awaits_owner(machine) ? OWNER_NS : 0);
}

/* Returns 0 if it is too early, and as converge() does otherwise. */
static int look(struct watch *watch, const struct request *request)
{
	struct machine machine;
	int ret = observe(&machine, OBSERVE_SETTINGS, NULL);

	watch->awaits_disk = boot_awaits_disk(&machine);
	watch->due = deadline(watch, &machine);
	if (ret || watch->due > now_ns())
		return ret;
	ret = run_planner(plan_boot, request);
	if (ret == EXIT_ERROR)
		run_planner(plan_fallback, request);
	save_text(state_paths[FILE_CONVERGED], "");

	/* Swap that came meanwhile cannot be told from ours, so one more look follows. */
	swap_list_read(&watch->known);
	watch->due = ret || has_areas(&machine.swaps, &watch->known) ? 0 : now_ns() + QUIET_NS;
	return ret;
}

static void follow_boot(struct watch *watch)
{
	if (!watch->up &&
	    run_program(ARGV("systemctl", "--quiet", "is-active", "multi-user.target"))) {
		watch->up = now_ns();
		watch->due = watch->due ? watch->up : 0;
	}
	if (watch->waiter && waitpid(watch->waiter, NULL, WNOHANG)) {
		watch->waiter = 0;
		watch->last_event = now_ns();
	}
}

/* Returns false once the watch is over. Whoever switches swap off has taken charge. */
static bool wait_for_turn(struct watch *watch)
{
	while (!watch->due || watch->due > now_ns()) {
		size_t mark = arena_mark();
		struct swap_list now;

		usleep(POLL_US);
		follow_boot(watch);
		swap_list_read(&now);
		arena_release(mark);
		if (!has_areas(&now, &watch->known) && exists("%s", state_paths[FILE_CONVERGED]))
			return false;
		if (!has_areas(&watch->known, &now)) {
			watch->last_event = now_ns();
			watch->due = watch->last_event + QUIET_NS;
		}
		watch->known = now;
		if (!watch->due && (now_ns() > watch->start + LATEST_NS ||
				    (!watch->waiter && !watch->awaits_disk &&
				     now_ns() > watch->last_event + GRACE_NS)))
			return false;
	}
	return true;
}

static int watch_boot(const struct request *request)
{
	struct watch watch = { now_ns(), .last_event = now_ns() };
	int ret;

	run_program(ARGV("modprobe", "--quiet", ALGORITHM));
	watch.waiter = max(spawn(ARGV("systemctl", "--quiet", "--wait", "is-system-running"),
				 STDERR_FILENO), 0);
	swap_list_read(&watch.known);
	follow_boot(&watch);
	do {
		size_t mark = arena_mark();

		ret = look(&watch, request);
		arena_release(mark);
	} while (ret != EXIT_NO_MODULE && wait_for_turn(&watch));
	if (watch.waiter)
		kill(watch.waiter, SIGTERM);
	return ret;
}

/* It runs inside a switch too, and so is no job. */
static int run_at_once(planner_t *planner, const struct request *request, bool is_dry)
{
	struct outcome outcome = { is_dry };
	struct machine machine;
	struct plan plan;
	int ret = observe(&machine, OBSERVE_SETTINGS, NULL);

	plan = make_plan(planner, &machine, request);
	/* The generator has tried to load the module, but may have been too early. */
	if (planner == plan_generator_fallback && plan.count && !machine.is_loaded && !is_dry &&
	    run_program(ARGV("modprobe", "--quiet", ALGORITHM))) {
		ret = observe(&machine, OBSERVE_SETTINGS, NULL);
		plan = make_plan(planner, &machine, request);
	}
	ret = ret ?: apply_plan(&plan, &outcome);
	outcome_print(&outcome, is_dry ? STYLE_STEPS : STYLE_CHANGES, NULL);
	return ret;
}

static int run_boot(int argc, char **argv)
{
	struct request request = { NO_WISH, .at_boot = true };
	planner_t *planner = plan_boot;
	bool is_dry = false;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		is_dry |= key == 'n';
		request.for_zram_tools |= key == OPTION_ZRAM_TOOLS;
		if (key != 'n')
			planner = key == OPTION_MIGRATE ? plan_migration : plan_fallback;
	}
	expect_operands(argc, argv, 0, planner == plan_boot);
	if (optind < argc)
		planner = plan_generator_fallback;
	ret = is_dry ? 0 : check_privilege(planner == plan_migration);
	if (ret)
		return ret;
	if (is_dry || planner == plan_migration || planner == plan_generator_fallback)
		return run_at_once(planner, &request, is_dry);
	if (planner == plan_boot && exists("%s", state_paths[FILE_WISH]))
		return watch_boot(&request);
	return run_planner(planner, &request);
}

const struct command boot_command = {
	.name = "boot",
	.usage = "[OPTION]... [DEVICE]",
	.summary = "carry out 'use --permanent' at boot; the units run this",
	.description =
		"Make the switch that 'huffctl use --permanent' asked for, and watch for swap that\n"
		"comes late. With a DEVICE, see to it that zram-generator, which is about to set\n"
		"that up, has an algorithm to fall back on. Our units and packages run this, and\n"
		"its arguments may change in any release.",
	.options = (const struct command_option[]){
		{ 'n', "dry-run", NULL, "only print the steps" },
		{ OPTION_ZRAM_TOOLS, "zram-tools", NULL, "zram-tools has run, and failed" },
		{ OPTION_MIGRATE, "migrate", NULL, "take over what an earlier release stored" },
		{}
	},
	.run = run_boot,
};
