// SPDX-License-Identifier: GPL-2.0
/* huffctl recompress. */
#include <stdlib.h>
#include <unistd.h>

#include "batches.h"
#include "cli/command.h"
#include "cli/json.h"
#include "cli/signals.h"
#include "cli/text.h"
#include "idle.h"
#include "report/status.h"

#define MINUTE		60
#define HOUR		(60 * MINUTE)
#define DAY		(24 * HOUR)
#define MAX_IDLE_DAYS	365
#define DEFAULT_LIMIT	(256ULL << 20)

/**
 * struct job - the command line, and the report so far
 * @idle: --idle, in seconds
 * @limit: --limit, in bytes
 * @exact: --bytes
 * @json: an open array for --json, or NULL
 */
struct job {
	u64 idle;
	u64 limit;
	bool exact;
	struct json *json;
};

static u64 parse_idle(const char *text)
{
	static const char units[] = "smhd";
	static const u64 lengths[] = { 1, MINUTE, HOUR, DAY };
	char *end;
	u64 count = strtoull(text, &end, 10);
	const char *unit = *end ? strchr(units, *end) : units;

	if (!strspn(text, "0123456789") || !unit || strlen(end) > 1 ||
	    count > MAX_IDLE_DAYS * DAY / lengths[unit - units])
		usage_error("--idle takes a time such as 90s, 30m, 2h or 1d, up to %dd, not '%s'",
			    MAX_IDLE_DAYS, text);
	return count * lengths[unit - units];
}

static bool is_able(const struct zram_device *device)
{
	return device->sizes[ZRAM_DISKSIZE] && first_secondary(device);
}

static int fail_unable(const struct zram_device *device)
{
	if (!device->sizes[ZRAM_DISKSIZE])
		return fail(EXIT_ERROR, "%s is not set up", device->name);
	if (!device->can_recompress)
		return fail(EXIT_ERROR,
			    "%s: this zram was built without recompression (CONFIG_ZRAM_MULTI_COMP); on Linux 6.12 or later, run 'sudo huffctl use zram --recompress', or 'sudo huffcomp-zram enable' and reboot",
			    device->name);
	return fail(EXIT_ERROR,
		    "%s has no secondary algorithm; for swap, run 'sudo huffctl use zram --recompress'; or have what sets it up write 'algo=huffcomp-max' to /sys/block/%s/recomp_algorithm before its size, and reboot",
		    device->name, device->name);
}

/* Leaves in @marks what remains to be done. */
static int use_marks(const struct job *job, const struct zram_device *device,
		     struct idle_marks *marks, struct batch_totals *totals)
{
	u64 limit = DIV_ROUND_UP(job->limit, getpagesize());
	int ret = idle_mark(device, job->idle, marks);

	if (ret || marks->wait)
		return ret;
	ret = recompress_in_batches(device, min(limit, marks->left), totals);
	if (ret)
		return ret;
	marks->left = totals->exhausted ? 0 : marks->left - totals->pages;
	return idle_end_run(device, marks);
}

static int mark_and_recompress(const struct job *job, const struct zram_device *device,
			       struct idle_marks *marks)
{
	struct batch_totals totals = {};
	int ret = use_marks(job, device, marks, &totals);

	/* The earlier run had left nothing after all, or the device has been set up anew. */
	if (!ret && marks->resumed && !marks->left && !totals.pages)
		return use_marks(job, device, marks, &totals);
	return ret;
}

static void json_sizes(struct json *json, const char *key, const struct zram_device *device)
{
	json_object(json, key);
	for (size_t size = ZRAM_DATA; size <= ZRAM_TOTAL; size++)
		json_u64(json, zram_fields[size].key, device->sizes[size]);
	json_end(json);
}

static void report(const struct job *job, const struct idle_marks *marks,
		   const struct zram_device *before, const struct zram_device *after)
{
	u64 was = before->sizes[ZRAM_TOTAL], is = after->sizes[ZRAM_TOTAL];
	/* Pages can be written meanwhile. */
	u64 saved = was - min(was, is);
	char text[3][SIZE_TEXT_SIZE];

	if (job->json) {
		json_object(job->json, NULL);
		json_string(job->json, "name", before->name);
		json_bool(job->json, "access_times", !marks->by_rounds);
		json_u64(job->json, "wait_seconds", marks->wait);
		json_sizes(job->json, "before", before);
		json_sizes(job->json, "after", after);
		json_u64(job->json, "saved", saved);
		json_bool(job->json, "finished", !marks->wait && !marks->left);
		json_end(job->json);
	} else if (marks->wait) {
		printf("%s: keeps no access times, so its pages are marked; ", before->name);
		printf("run again in %llu s for those still unused\n", marks->wait);
	} else {
		printf("%s: saved %s; memory used went from %s to %s\n", before->name,
		       format_size(text[0], saved, job->exact),
		       format_size(text[1], was, job->exact), format_size(text[2], is, job->exact));
		if (marks->left)
			printf("%s: stopped %s; the next run takes any idle pages that remain\n",
			       before->name, signal_is_waiting() ? "by a signal" : "at the limit");
	}
}

static int recompress_device(const struct job *job, const struct zram_device *device)
{
	struct zram_device before = *device, after;
	struct idle_marks marks;
	int ret;

	if (signal_is_waiting())
		return 0;
	if (!is_able(device))
		return fail_unable(device);
	zram_read_sizes(&before);
	ret = mark_and_recompress(job, &before, &marks);
	if (ret)
		return ret;
	after = before;
	if (!marks.wait)
		zram_read_sizes(&after);
	report(job, &marks, &before, &after);
	return 0;
}

static int recompress_named(const struct job *job, const struct zram_list *zram, const char *path)
{
	const char *name = strncmp(path, "/dev/", strlen("/dev/")) ? path : path + strlen("/dev/");

	for (size_t i = 0; i < zram->count; i++)
		if (!strcmp(name, zram->devices[i].name))
			return recompress_device(job, &zram->devices[i]);
	return fail(EXIT_ERROR, "%s: no such zram device", path);
}

/* Devices that cannot recompress are passed over, unless none can. */
static int recompress_all(const struct job *job, const struct zram_list *zram)
{
	bool any_able = false, any_tried = false;
	int status = 0;

	for (size_t i = 0; i < zram->count; i++)
		any_able |= is_able(&zram->devices[i]);
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		if (any_able ? !is_able(device) : !device->sizes[ZRAM_DISKSIZE])
			continue;
		status = recompress_device(job, device) ?: status;
		any_tried = true;
	}
	return any_tried ? status : fail(EXIT_ERROR, "no zram device is set up");
}

static int run_recompress(int argc, char **argv)
{
	struct job job = { .idle = HOUR, .limit = DEFAULT_LIMIT };
	struct json json = {};
	struct swap_list swaps;
	struct zram_list zram;
	int key, status = 0;

	while ((key = next_option(argc, argv)) != -1) {
		job.exact |= key == 'b';
		if (key == 'j')
			job.json = &json;
		if (key == 'i')
			job.idle = parse_idle(optarg);
		if (key == 'l')
			job.limit = size_argument("--limit", optarg, 1, BIT_ULL(50));
	}

	swap_list_read(&swaps);
	zram = zram_list_read(&swaps);
	signals_hold();
	if (job.json) {
		json_object(&json, NULL);
		json_array(&json, "zram");
	}
	if (optind == argc)
		status = recompress_all(&job, &zram);
	for (int i = optind; i < argc; i++)
		status = recompress_named(&job, &zram, argv[i]) ?: status;
	if (job.json) {
		json_end(&json);
		json_end(&json);
	}
	if (signal_is_waiting())
		flush_stdout();
	signals_release();
	return status;
}

const struct command recompress_command = {
	.name = "recompress",
	.usage = "[OPTION]... [DEVICE]...",
	.summary = "shrink the pages that lie idle in zram",
	.description =
		"Have zram compress its idle pages again, with a device's secondary algorithm,\n"
		"and report the memory saved. The default is every device that has one. This\n"
		"takes root; 'systemctl enable --now huffcomp-recompress.timer' runs it hourly.",
	.options = (const struct command_option[]){
		{ 'i', "idle", "TIME", "take pages unused for this long (default 1h)" },
		{ 'l', "limit", "SIZE", "try at most this much a device (default 256M)" },
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON" },
		{}
	},
	.run = run_recompress,
};
