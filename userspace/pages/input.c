// SPDX-License-Identifier: GPL-2.0
/* From the command line to a shuffled sample. */
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "device.h"
#include "huffcomp_codec.h"
#include "input.h"

#define MIN_PAGE_SIZE		4096
#define MIB			(1024 * 1024)
/* These keep every command under 256 MiB. */
#define FILE_SAMPLE_SIZE	(128 * MIB)
#define LIVE_SAMPLE_SIZE	(32 * MIB)
#define MAX_SAMPLE_SIZE		(1024 * MIB)

static void take_once(const char **value, const char *option)
{
	if (*value)
		usage_error("%s is given twice", option);
	if (!optarg[0])
		usage_error("%s needs a name", option);
	*value = optarg;
}

/**
 * input_option() - take one of INPUT_OPTIONS, or exit if its value is wrong
 * @input: the choices so far
 * @key: from next_option()
 */
void input_option(struct input *input, int key)
{
	switch (key) {
	case 'p':
		pid_list_add(&input->pids, number_argument("--pid", optarg, 1, INT_MAX));
		break;
	case 'u':
		take_once(&input->unit, "--unit");
		break;
	case OPTION_CGROUP:
		take_once(&input->cgroup, "--cgroup");
		break;
	case 'a':
		input->all = true;
		break;
	case 's':
		input->sample_size = size_argument("--sample", optarg, HC_MAX_INPUT,
						   MAX_SAMPLE_SIZE);
		break;
	case OPTION_PAGE_SIZE:
		input->page_size = size_argument("--page-size", optarg, MIN_PAGE_SIZE,
						 HC_MAX_INPUT);
		if (input->page_size & (input->page_size - 1))
			usage_error("--page-size must be a power of two, not '%s'", optarg);
		break;
	}
}

/**
 * input_operands() - take the files that follow the options, or exit
 * @input: the choices so far
 * @argc: as the command got it
 * @argv: likewise
 *
 * With nothing named, a pipe or file on standard input is the input.
 */
void input_operands(struct input *input, int argc, char **argv)
{
	static const char *const standard_input[] = { "-" };
	int groups = input->all + !!input->pids.count + !!input->unit + !!input->cgroup;
	struct stat file;

	input->files = (const char *const *)argv + optind;
	input->nr_files = argc - optind;
	if (groups > 1)
		usage_error("--unit, --cgroup, --all and --pid exclude each other");
	if (groups || input->nr_files)
		return;
	if (fstat(STDIN_FILENO, &file) || S_ISCHR(file.st_mode))
		usage_error("name a file of pages, --pid or --all");
	input->files = standard_input;
	input->nr_files = 1;
}

static int fail_no_pages(const struct sample *sample)
{
	const char *name = sample->nr_sources == 1 ? sample->sources[0].name : "the input";

	if (!sample->same_filled)
		return fail(EXIT_INPUT, "%s: has no resident page that could go to swap", name);
	return fail(EXIT_INPUT, "%s: every page is same-filled, and zram compresses none of those",
		    name);
}

static int read_sources(const struct input *input, struct sample *sample)
{
	int ret = input->all ? sample_all_processes(sample) :
		  input->unit ? sample_unit(sample, input->unit) :
		  input->cgroup ? sample_cgroup(sample, input->cgroup) :
				  sample_processes(sample, &input->pids);

	for (size_t i = 0; !ret && i < input->nr_files; i++)
		ret = sample_file(sample, input->files[i]);
	return ret;
}

/* To weigh a device against other input, or to cut other pages from it, takes all of it. */
static bool is_sole_device(const struct input *input, size_t page_size, struct zram_device *device)
{
	return input->nr_files == 1 && !input->all && !input->pids.count && !input->unit &&
	       !input->cgroup && page_size == getpagesize() &&
	       zram_read_node(device, input->files[0]);
}

/**
 * input_read() - sample all the input
 * @input: from input_operands()
 * @sample: filled in, and in need of sample_free() whatever the result
 *
 * Return: 0 with at least one page, or an exit code once the error is reported.
 */
int input_read(const struct input *input, struct sample *sample)
{
	size_t page_size = input->page_size ?: min_t(size_t, getpagesize(), HC_MAX_INPUT);
	struct zram_device device;
	bool is_device = is_sole_device(input, page_size, &device);
	size_t usual_size = input->nr_files && !is_device ? FILE_SAMPLE_SIZE : LIVE_SAMPLE_SIZE;
	int ret;

	sample_init(sample, page_size, input->sample_size ?: usual_size);
	ret = is_device ? sample_device(sample, &device, input->files[0]) :
			  read_sources(input, sample);
	if (ret)
		return ret;
	if (!sample->count)
		return fail_no_pages(sample);
	sample_finish(sample);
	return 0;
}

/**
 * input_free() - release what input_option() allocated
 * @input: the choices
 */
void input_free(struct input *input)
{
	free(input->pids.pids);
}
