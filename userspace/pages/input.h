/* SPDX-License-Identifier: GPL-2.0 */
/* The options and operands by which bench, capture and train choose their pages. */
#ifndef HUFFCTL_INPUT_H
#define HUFFCTL_INPUT_H

#include "cli/command.h"
#include "process.h"

enum input_option {
	OPTION_PAGE_SIZE = OPTION_LONG_ONLY,
	OPTION_CGROUP,
	/* A command's own long options are numbered from here. */
	OPTION_AFTER_INPUT
};

#define INPUT_OPTIONS									\
	{ 'p', "pid", "PID", "take pages from a process; may be repeated" },		\
	{ 'u', "unit", "UNIT", "take pages from a systemd unit's processes" },		\
	{ OPTION_CGROUP, "cgroup", "PATH", "take pages from a cgroup's processes" },	\
	{ 'a', "all", NULL, "take pages from all processes" },				\
	{ 's', "sample", "SIZE", "keep at most SIZE (files 128M, otherwise 32M)" },	\
	{ OPTION_PAGE_SIZE, "page-size", "SIZE", "4K to 128K (default: this machine's)" }

/**
 * struct input - what the command line asks for; start from a cleared one
 * @pids: the processes named
 * @unit: the unit named, or NULL
 * @cgroup: likewise
 * @all: every process
 * @files: the operands
 * @nr_files: how many
 * @sample_size: the most bytes to keep, or 0 for the default
 * @page_size: the size of a page, or 0 for the machine's
 */
struct input {
	struct pid_list pids;
	const char *unit;
	const char *cgroup;
	bool all;
	const char *const *files;
	size_t nr_files;
	size_t sample_size;
	size_t page_size;
};

void input_option(struct input *input, int key);
void input_operands(struct input *input, int argc, char **argv);
int input_read(const struct input *input, struct sample *sample);
void input_free(struct input *input);

#endif /* HUFFCTL_INPUT_H */
