// SPDX-License-Identifier: GPL-2.0
/* What "huffctl use" would do on this machine, and what that should bring with its pages. */
#include "apply/apply.h"
#include "cli/text.h"
#include "report.h"

#define LINE_WIDTH	78
/* Of RAM, compressed pages cannot get more. */
#define MOST_FOR_ZRAM	0.75

/* @gain is in bytes: for zram what fits in addition, and for zswap what the pool holds. */
struct outlook {
	struct plan plan;
	u64 gain;
};

static u64 gain_of_zram(u64 room, u64 ram, double cost)
{
	return min((double)room, ram * MOST_FOR_ZRAM / cost) * (1 - cost);
}

static struct outlook look_ahead(const struct report *report, struct machine *machine)
{
	const struct codec_summary *ours = summary_of(report, "huffcomp-2") ?:
					   summary_of(report, ALGORITHM);
	double cost = ours ? memory_percent(&ours->all, report->sample->page_size) / 100 : 1;
	const struct request request = { NO_WISH };
	struct outlook outlook = {};
	u64 ram, before = 0, after;

	observe(machine, OBSERVE_SETTINGS, NULL);
	/* People try this before they install the module. */
	machine->loading.path = machine->loading.path ?: "";
	outlook.plan = make_plan(plan_choice, machine, &request);
	ram = machine->memory.ram;
	for_each_device(device, &machine->zram)
		before += device->role ? device->sizes[ZRAM_DISKSIZE] : 0;
	after = gain_of_zram(outlook.plan.room, ram, cost);
	outlook.gain = outlook.plan.wish.target == TARGET_ZSWAP ?
		       ram * outlook.plan.zswap.max_percent / 100 / cost :
		       after - min(after, gain_of_zram(before, ram, cost));
	return outlook;
}

static void print_wrapped(const char *text)
{
	while (*text) {
		size_t length = strlen(text);

		for (size_t i = 0; strlen(text) > LINE_WIDTH && i <= LINE_WIDTH; i++)
			length = text[i] == ' ' ? i : length;
		printf("%.*s\n", (int)length, text);
		text += length + !!text[length];
	}
}

/**
 * outlook_text() - print the outlook
 * @report: a benchmark of all processes
 */
void outlook_text(const struct report *report)
{
	struct machine machine;
	const struct outlook outlook = look_ahead(report, &machine);
	const struct plan *plan = &outlook.plan;
	const char *gain = "No more would fit than now.";

	putchar('\n');
	if (!plan->reason) {
		print_wrapped(formatted("Here, 'huffctl use' would decline: %s.", plan->refusal));
		return;
	}
	if (plan->wish.target == TARGET_ZSWAP)
		gain = formatted("That pool should keep about %s of such pages off the disk.",
				 size_text(outlook.gain));
	else if (outlook.gain)
		gain = formatted("About %s more of such pages should then fit.",
				 size_text(outlook.gain));
	print_wrapped(formatted("Here, 'huffctl use' would choose %s. %s", plan->reason,
				plan_has_changes(plan) ? gain : "It has done so already."));
}

/**
 * outlook_json() - add the outlook to an open object
 * @json: the object
 * @report: a benchmark of all processes
 */
void outlook_json(struct json *json, const struct report *report)
{
	struct machine machine;
	const struct outlook outlook = look_ahead(report, &machine);
	const struct plan *plan = &outlook.plan;

	json_object(json, "use");
	json_string(json, "target", plan->reason ? target_names[plan->wish.target] : NULL);
	json_string(json, "reason", plan->reason ?: plan->refusal);
	json_u64(json, "estimated_gain", plan->reason ? outlook.gain : 0);
	json_end(json);
}
