// SPDX-License-Identifier: GPL-2.0
/*
 * huffctl hibernation: get out of the way of a hibernation, and come back after it.
 *
 * The kernel swaps pages out until its image fits in half of RAM. A page that goes to zswap
 * or zram is still in RAM, and in zswap it takes a slot on the disk as well.
 */
#include <sys/mman.h>
#include <unistd.h>

#include "admin/protection.h"
#include "cli/clock.h"
#include "cli/command.h"
#include "job.h"
#include "pages/sample.h"

/* Each exists while that is off for a hibernation. */
#define ZSWAP_IS_OFF	STATE_FOLDER "/zswap-sleeps"
#define ZRAM_IS_OFF	STATE_FOLDER "/zram-sleeps"
#define POOL_LIMIT	ZSWAP_PARAMETERS "max_pool_percent"

/* systemd gives all its hooks 90 s. */
#define PATIENCE_NS	(60 * NSEC_PER_SEC)
#define STALL_NS	(5 * NSEC_PER_SEC)
#define POLL_US		200

/**
 * check_hibernation() - check that the machine can still hibernate with something new
 * @target: what is to be put in front of the disk
 *
 * Return: 0, or %EXIT_BUSY once the reason is reported.
 */
int check_hibernation(enum target target)
{
	const char *why;

	if (!systemd_is_running())
		why = "there is no systemd to run our sleep hook";
	else if (access(SLEEP_HOOK, X_OK))
		why = SLEEP_HOOK " is not installed";
	else if (target == TARGET_ZSWAP && kernel_is_before(6, 2))
		why = "Linux 6.1 cannot empty its pool; use zram, or mask " HIBERNATE_UNIT;
	else
		return 0;
	if (!can_hibernate())
		return 0;
	return fail(EXIT_BUSY,
		    "this machine can hibernate, and %s could keep it from that, since %s",
		    target == TARGET_ZSWAP ? "zswap" : "zram", why);
}

static void offer_a_page(void)
{
	char *page = map_buffer(getpagesize());

	page[0] = 1;
	madvise(page, getpagesize(), MADV_PAGEOUT);
	unmap_buffer(page, getpagesize());
}

/*
 * What stays in the pool would need room twice: in its slots, and in the image. A pool
 * that is over its limit is written back, a little each time that a page is turned away.
 */
static void empty_pool(const struct zswap_state *zswap)
{
	u64 start = now_ns(), progress = start, least = zswap->data;
	char limit[16];

	write_line("0", POOL_LIMIT);
	while (least && now_ns() - progress < STALL_NS && now_ns() - start < PATIENCE_NS) {
		u64 left;

		offer_a_page();
		usleep(POLL_US);
		left = meminfo_bytes("Zswapped:");
		if (left < least) {
			least = left;
			progress = now_ns();
		}
	}
	snprintf(limit, sizeof(limit), "%u", zswap->max_percent);
	write_line(limit, POOL_LIMIT);
}

static int stop_zswap(void)
{
	struct zswap_state zswap;
	int ret;

	zswap_read(&zswap);
	if (!zswap.enabled || !is_huffcomp(zswap.compressor))
		return 0;
	ret = save_text(ZSWAP_IS_OFF, "");
	if (!ret)
		empty_pool(&zswap);
	return ret ?: zswap_enable(false);
}

/* The machine hibernated with the zram that it had, so only one that we added has to go. */
static int stop_zram(const struct job *job)
{
	struct replacement plan = { &job->owner, .reserve = reserve_read() };
	struct zram_list now = layout_read();
	int ret = 0;

	if (job->choice.target == TARGET_ZRAM && job->has_record && !job->baseline.layout.count &&
	    job->owner.kind == OWNER_NONE && now.count == 1 && swap_on_disk() &&
	    is_huffcomp(now.devices[0].primary.name))
		ret = replace_check(&plan) ?: save_text(ZRAM_IS_OFF, "") ?: replace_run(&plan);
	free(now.devices);
	return ret;
}

static int before_hibernation(struct job *job)
{
	return stop_zswap() ?: stop_zram(job);
}

static int after_hibernation(struct job *job)
{
	int ret = unlink(ZSWAP_IS_OFF) ? 0 : zswap_enable(true);

	return (unlink(ZRAM_IS_OFF) ? 0 : start_on_huffcomp(job)) ?: ret;
}

static int run_hibernation(int argc, char **argv)
{
	const struct use_options options = { .choice.level = LEVEL_NONE };
	bool is_before;

	next_option(argc, argv);
	expect_operands(argc, argv, 1, 1);
	is_before = !strcmp(argv[optind], "pre");
	if (!is_before && strcmp(argv[optind], "post"))
		usage_error("unknown argument '%s'", argv[optind]);
	return check_privilege(&options) ?:
	       job_run(is_before ? before_hibernation : after_hibernation, &options);
}

const struct command hibernation_command = {
	.name = "hibernation",
	.usage = "pre|post",
	.summary = "make way for a hibernation; systemd runs this",
	.description =
		"With 'pre', move the pages in zswap to the disk and disable it, and switch off a\n"
		"zram device that 'huffctl use' added in front of the disk. With 'post', undo that.\n"
		"systemd's sleep hook runs both; there is no need to.",
	.options = (const struct command_option[]){
		{}
	},
	.run = run_hibernation,
};
