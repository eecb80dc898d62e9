// SPDX-License-Identifier: GPL-2.0
/* Comparing the size and the rank of swap on zram with what "huffctl use" would choose. */
#include "cli/text.h"
#include "diagnose.h"
#include "use/driver.h"
#include "use/size.h"

#define USE_AGAIN(target)	"run 'sudo huffctl use " target "'"

/* As "huffctl use" would decide with no option. */
static struct sizes ask_use(const struct zram_list *front, enum target target)
{
	struct job job = {};
	struct sizes sizes;

	choice_read(&job.choice, false);
	job.choice.target = target;
	owner_read(&job.owner);
	job.owner.is_only_read = true;
	job.has_record = baseline_read(&job.baseline);
	sizes = decide_sizes(&job, front);
	free(job.baseline.layout.devices);
	owner_free(&job.owner);
	return sizes;
}

/**
 * remedy_for_full_swap() - find out whether "huffctl use zram" would make more room
 * @is_for_front: only room in front of the disks counts
 * @otherwise: what to do if it would not
 *
 * Return: the remedy, to free().
 */
char *remedy_for_full_swap(bool is_for_front, const char *otherwise)
{
	struct zram_list front = layout_read();
	char *remedy = NULL;

	if (front.count) {
		const struct sizes sizes = ask_use(&front, TARGET_ZRAM);
		u64 reserve = is_for_front ? sizes.reserve : reserve_read().sizes[ZRAM_DISKSIZE];

		if (sizes.first + sizes.reserve > front.devices[0].sizes[ZRAM_DISKSIZE] + reserve)
			remedy = xasprintf(USE_AGAIN("zram") OR_FOR_GOOD);
		else if (sizes.growth != GROWTH_ANY)
			remedy = xasprintf("%s; %s is not enlarged, since %s", otherwise,
					   front.devices[0].name, sizes.why);
	}
	free(front.devices);
	return remedy ?: xasprintf("%s", otherwise);
}

static const char *use_again(const struct choice *choice)
{
	if (choice->target == TARGET_ZRAM)
		return USE_AGAIN("zram");
	return choice->target == TARGET_ZSWAP && !choice->keep_zram ?
	       USE_AGAIN("zswap") : USE_AGAIN("zswap --keep-zram");
}

static void check_order(struct status *status, const struct choice *choice)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps) {
		for_each_area(disk, &swaps) {
			if (!area->zram[0] || !is_disk(disk))
				continue;
			if (area->is_reserve && area->priority >= disk->priority)
				problem_add(&status->problems, SWAP_ORDER, use_again(choice),
					    "%s is to rank behind every disk, but can keep pages from %s",
					    area->zram, disk->path);
			else if (!area->is_reserve && area->priority < disk->priority)
				problem_add(&status->problems, SWAP_ORDER,
					    "give zram the higher priority where it is set up, and reboot",
					    "%s ranks below %s, and gets pages only once that is full",
					    area->zram, disk->path);
		}
	}
}

/* A disk or a daemon may have come since the switch. A size that the admin gave is no problem. */
static void check_size(struct status *status, const struct choice *choice,
		       const struct zram_list *front)
{
	u64 first = front->count ? front->devices[0].sizes[ZRAM_DISKSIZE] : 0;
	u64 reserve = reserve_read().sizes[ZRAM_DISKSIZE];
	bool is_zram = choice->target == TARGET_ZRAM;
	struct sizes sizes;

	if (is_zram ? !first || choice->size : !status->zswap.enabled)
		return;
	sizes = ask_use(front, choice->target);
	if (sizes.is_for_safety && ((is_zram && sizes.first < first) ||
				    (sizes.growth == GROWTH_NONE && sizes.reserve < reserve)))
		problem_add(&status->problems, ZRAM_TOO_LARGE, use_again(choice),
			    "%s of swap on zram is more than is safe, since %s",
			    size_text(layout_size(front) + reserve), sizes.why);
	if (!is_zram && sizes.reserve && !reserve && is_huffcomp(status->zswap.compressor) &&
	    driver_is_available())
		problem_add(&status->problems, SWAP_MISSING, use_again(choice),
			    "there is no reserve behind the disk, so less fits with zswap than without");
}

/**
 * diagnose_sizes() - look for swap on zram that is too large, or in the wrong place
 * @status: the machine as it runs, which gains what is found
 * @choice: the choice that is in force
 */
void diagnose_sizes(struct status *status, const struct choice *choice)
{
	struct zram_list front = layout_read();

	check_order(status, choice);
	if (choice->target != TARGET_NONE)
		check_size(status, choice, &front);
	free(front.devices);
}
