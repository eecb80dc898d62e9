/* SPDX-License-Identifier: GPL-2.0 */
/* A command and its options, from which both parsing and --help are made. */
#ifndef HUFFCTL_COMMAND_H
#define HUFFCTL_COMMAND_H

#include <getopt.h>

#include "error.h"

/* Keys from here up belong to options that have no short form. */
#define OPTION_LONG_ONLY	256

/**
 * struct command_option - one option
 * @key: what next_option() returns for it, and its letter if it is one
 * @name: its long form, without the dashes
 * @value: what its value is called, or NULL if it takes none. In square
 *	brackets, the value may be left out.
 * @help: at most 52 characters, without a full stop
 */
struct command_option {
	int key;
	const char *name;
	const char *value;
	const char *help;
};

/**
 * struct command - one command
 * @name: the word after "huffctl"
 * @usage: what follows the name; a line for each form
 * @summary: one line for the list of commands
 * @description: more lines for its own --help, the last without a newline
 * @options: ends with an empty entry; NULL for none. --help is implied.
 * @run: gets the name as argv[0], and returns an &enum exit_code
 */
struct command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *description;
	const struct command_option *options;
	int (*run)(int argc, char **argv);
};

int run_command(const struct command *command, int argc, char **argv);
int next_option(int argc, char **argv);
void expect_operands(int argc, char **argv, int least, int most);
u64 number_argument(const char *what, const char *text, u64 least, u64 most);
u64 size_argument(const char *what, const char *text, u64 least, u64 most);
__printf(1, 2) __noreturn void usage_error(const char *format, ...);

/* The commands, which main.c lists. */
extern const struct command status_command;
extern const struct command savings_command;
extern const struct command stats_command;
extern const struct command get_command;
extern const struct command set_command;
extern const struct command apply_command;
extern const struct command use_command;
extern const struct command boot_command;
extern const struct command hibernation_command;
extern const struct command table_command;
extern const struct command recompress_command;
extern const struct command bench_command;
extern const struct command capture_command;
extern const struct command train_command;
extern const struct command code_command;
extern const struct command compress_command;
extern const struct command decompress_command;

#endif /* HUFFCTL_COMMAND_H */
