// SPDX-License-Identifier: GPL-2.0
/* huffctl capture: save a sample of pages. */
#include <unistd.h>

#include "cli/outfile.h"
#include "cli/text.h"
#include "input.h"

static int save_sample(const struct input *input, struct outfile *out)
{
	struct sample sample;
	int ret = input_read(input, &sample);
	size_t size = sample.count * sample.page_size;

	ret = ret ?: outfile_write(out, sample.pages, size);
	ret = ret ?: outfile_commit(out);
	if (!ret)
		notice("warning: %s holds %s of raw memory, secrets included; keep it private",
		       out->name, size_text(size));
	sample_free(&sample);
	return ret;
}

static int run_capture(int argc, char **argv)
{
	const char *output = NULL;
	struct input input = {};
	unsigned int flags = 0;
	struct outfile out;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		if (key == 'o')
			output = optarg;
		else if (key == 'f')
			flags = OUTFILE_REPLACE;
		else
			input_option(&input, key);
	}
	if (!output)
		usage_error("name the file to write with --output");
	input_operands(&input, argc, argv);

	ret = outfile_open(&out, output, 0600, flags);
	if (!ret && isatty(fileno(out.stream)))
		ret = fail(EXIT_USAGE, "%s: is a terminal, and pages are not text", out.name);
	ret = ret ?: save_sample(&input, &out);
	outfile_discard(&out);
	input_free(&input);
	return ret;
}

static const struct command_option capture_options[] = {
	{ 'o', "output", "FILE", "write to FILE; - is standard output" },
	{ 'f', "force", NULL, "replace FILE if it exists" },
	INPUT_OPTIONS,
	{}
};

const struct command capture_command = {
	.name = "capture",
	.usage = "[OPTION]... --output FILE --pid PID\n"
		 "[OPTION]... --output FILE --all\n"
		 "[OPTION]... --output FILE [DUMP]...",
	.summary = "save a sample of memory pages",
	.description =
		"Save a random sample of resident anonymous pages, or of the pages in a dump,\n"
		"for bench and train. Same-filled pages are left out. The file holds whatever\n"
		"secrets the memory did, so only its owner may read it.",
	.options = capture_options,
	.run = run_capture,
};
