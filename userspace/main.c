// SPDX-License-Identifier: GPL-2.0
/* huffctl: picks the command, and makes sure that its output was written. */
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "cli/progress.h"
#include "commands/commands.h"

#define COMMANDS(...)	((const struct command *const[]){ __VA_ARGS__, NULL })

static const struct {
	const char *title;
	const struct command *const *commands;
} groups[] = {
	{ "Switch, and see the result", COMMANDS(&use_command, &status_command, &savings_command) },
	{ "Measure and train",
	  COMMANDS(&stats_command, &bench_command, &capture_command, &train_command) },
	{ "Adjust", COMMANDS(&get_command, &set_command, &apply_command, &table_command,
			     &recompress_command) },
	{ "Huffman codes and files",
	  COMMANDS(&code_command, &compress_command, &decompress_command) },
	{ "Run by systemd", COMMANDS(&boot_command, &hibernation_command) },
};

static int print_help(void)
{
	puts("Usage: huffctl [COMMAND] [OPTION]... [ARGUMENT]...\n\n"
	     "Inspect, configure and try out huffcomp, a compressor for zram and zswap.\n"
	     "With no command, show the status.");
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		printf("\n%s:\n", groups[i].title);
		for (const struct command *const *command = groups[i].commands; *command; command++)
			printf("  %-13s%s\n", (*command)->name, (*command)->summary);
	}
	puts("\nOptions:\n"
	     "  -h, --help     show this help, or after a command, its own\n"
	     "  -V, --version  show the version\n\n"
	     "Example:\n"
	     "    sudo huffctl use --dry-run     see what would change on this machine\n"
	     "    sudo huffctl use --permanent   switch, now and at every boot\n\n"
	     "See huffctl(8) for more.");
	return EXIT_OK;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		for (const struct command *const *command = groups[i].commands; *command; command++)
			if (!strcmp(name, (*command)->name))
				return *command;
	usage_error("unknown command '%s'", name);
}

static int dispatch(int argc, char **argv)
{
	const char *word = argc > 1 ? argv[1] : "-";

	if (!strcmp(word, "-V") || !strcmp(word, "--version")) {
		puts("huffctl " HUFFCOMP_VERSION);
		return EXIT_OK;
	}
	if (!strcmp(word, "-h") || !strcmp(word, "--help"))
		return print_help();
	if (!strcmp(word, "help") && argc == 2)
		return print_help();
	if (!strcmp(word, "help"))
		return run_command(find_command(argv[2]), 2, (char *[]){ argv[2], "--help", NULL });
	if (word[0] == '-')
		return run_command(find_command("status"), argc, argv);
	return run_command(find_command(word), argc - 1, argv + 1);
}

/*
 * A closed standard descriptor would go to the next file opened, and our
 * messages with it. Fill it with one that is open the wrong way round.
 */
static void reserve_standard_descriptors(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
			return;
}

int main(int argc, char **argv)
{
	int ret;

	reserve_standard_descriptors();
	/* Have the write fail instead, so that it is reported and cleaned up after. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);

	ret = dispatch(argc, argv);
	progress_end();
	if (ret == EXIT_NO_MODULE)
		explain_missing_module();
	return ret ?: flush_stdout();
}
