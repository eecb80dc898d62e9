// SPDX-License-Identifier: GPL-2.0
/* A command and its options, from which both parsing and --help are made. */
#include <stdlib.h>

#include "command.h"
#include "text.h"

#define MAX_OPTIONS	32

static const struct command_option help_option = { 'h', "help", NULL, "show this help" };

/* The command that is running, and its options in getopt_long()'s two forms. */
static const struct command *current;
static struct option long_options[MAX_OPTIONS + 1];
static char short_options[3 * MAX_OPTIONS + 2];

static int value_kind(const struct command_option *option)
{
	if (!option->value)
		return no_argument;
	return option->value[0] == '[' ? optional_argument : required_argument;
}

static void add_option(size_t index, const struct command_option *option)
{
	int kind = value_kind(option);

	assert(index < MAX_OPTIONS);
	long_options[index] = (struct option){ option->name, kind, NULL, option->key };
	/* The three kinds are numbered by how many colons they take. */
	if (option->key < OPTION_LONG_ONLY)
		sprintf(strchr(short_options, '\0'), "%c%.*s", option->key, kind, "::");
}

/**
 * run_command() - run a command, for which the functions below then work
 * @command: which
 * @argc: the number of its arguments
 * @argv: its name, then its arguments
 *
 * Return: its exit code.
 */
int run_command(const struct command *command, int argc, char **argv)
{
	current = command;
	short_options[0] = ':';
	add_option(0, &help_option);
	for (size_t i = 0; command->options && command->options[i].name; i++)
		add_option(i + 1, &command->options[i]);
	return command->run(argc, argv);
}

static void print_option(const struct command_option *option)
{
	char letter[4] = "";
	char form[48];

	if (option->key < OPTION_LONG_ONLY)
		snprintf(letter, sizeof(letter), "-%c,", option->key);
	snprintf(form, sizeof(form), "--%s %s", option->name, option->value ?: "");
	printf("  %-3s %-21s %s\n", letter, form, option->help);
}

static void print_help(void)
{
	const char *form = current->usage ?: "";
	const char *lead = "Usage:";

	do {
		int length = strcspn(form, "\n");

		printf("%6s huffctl %s %.*s\n", lead, current->name, length, form);
		lead = "";
		form += length;
	} while (*form++);

	printf("\n%s\n\nOptions:\n", current->description ?: current->summary);
	for (size_t i = 0; current->options && current->options[i].name; i++)
		print_option(&current->options[i]);
	print_option(&help_option);
}

/* getopt_long() fails alike on an unknown option and on the start of several. */
static __noreturn void refuse_long_option(const char *word)
{
	int length = strcspn(word, "=");
	char *candidates = NULL;

	for (const struct option *option = long_options; option->name; option++) {
		char *before = candidates;

		if (length <= 2 || strncmp(option->name, word + 2, length - 2))
			continue;
		candidates = xasprintf("%s%s--%s", before ?: "", before ? " or " : "",
				       option->name);
		free(before);
	}
	if (candidates)
		usage_error("option '%.*s' is ambiguous: it may be %s", length, word, candidates);
	usage_error("unknown option '%s'", word);
}

static __noreturn void refuse_option(int key, const char *word)
{
	if (key == ':')
		usage_error("option '%s' needs a value", word);
	for (const struct option *option = long_options; option->name; option++)
		if (option->val == optopt)
			usage_error("option '--%s' takes no value", option->name);
	if (optopt)
		usage_error("unknown option '-%c'", optopt);
	refuse_long_option(word);
}

/**
 * next_option() - getopt_long() for the running command
 * @argc: as the command got it
 * @argv: likewise
 *
 * Exits after --help, and on an option that is unknown or lacks its value.
 *
 * Return: the option's key, with its value in optarg; or -1 at the end, with
 * the operands from argv[optind] on.
 */
int next_option(int argc, char **argv)
{
	int key = getopt_long(argc, argv, short_options, long_options, NULL);

	if (key == '?' || key == ':')
		refuse_option(key, argv[optind - 1]);
	if (key == help_option.key) {
		print_help();
		exit(flush_stdout());
	}
	return key;
}

/**
 * expect_operands() - exit unless the right number of words follow the options
 * @argc: as the command got it
 * @argv: likewise
 * @least: the fewest allowed
 * @most: the most allowed
 */
void expect_operands(int argc, char **argv, int least, int most)
{
	if (argc - optind < least)
		usage_error("missing argument after '%s'", argv[argc - 1]);
	if (argc - optind > most)
		usage_error("unexpected argument '%s'", argv[optind + most]);
}

/**
 * number_argument() - read a whole number from the command line, or exit
 * @what: its name for the message, such as "--limit"
 * @text: the argument
 * @least: the smallest value allowed
 * @most: the largest
 *
 * Return: the number.
 */
u64 number_argument(const char *what, const char *text, u64 least, u64 most)
{
	u64 value;

	if (!parse_number(text, &value) || value < least || value > most)
		usage_error("%s must be a whole number from %llu to %llu, not '%s'",
			    what, least, most, text);
	return value;
}

/**
 * size_argument() - read a size such as 16K from the command line, or exit
 * @what: its name for the message, such as "--page-size"
 * @text: the argument
 * @least: the smallest value allowed
 * @most: the largest
 *
 * Return: the size in bytes.
 */
u64 size_argument(const char *what, const char *text, u64 least, u64 most)
{
	u64 bytes;

	if (!parse_size(text, &bytes) || bytes < least || bytes > most)
		usage_error("%s must be a size from %s to %s, not '%s'",
			    what, size_text(least), size_text(most), text);
	return bytes;
}

/**
 * usage_error() - exit with a line that points to the right --help
 * @format: what is wrong, naming the offending word
 * @...: its arguments
 */
void usage_error(const char *format, ...)
{
	char problem[512];
	va_list args;

	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	if (current)
		die(EXIT_USAGE, "%s; see 'huffctl %s --help'", problem, current->name);
	die(EXIT_USAGE, "%s; see 'huffctl --help'", problem);
}
