// SPDX-License-Identifier: GPL-2.0
/* huffctl table load, show, export and reset. */
#include <unistd.h>

#include "cli/command.h"
#include "cli/json.h"
#include "module.h"

/**
 * struct table_job - what an action works with
 * @path: the file named on the command line, or NULL
 * @option: the action's option was given
 * @codes: room for the codes that it is about; at first empty
 * @known: room for those that it compares them with
 */
struct table_job {
	const char *path;
	bool option;
	struct code_set codes;
	struct code_set known;
};

static int table_load(struct table_job *job)
{
	struct module_info info;
	int ret;

	ret = code_set_read(job->path, &job->codes) ?:
	      module_get_info(&info, true) ?:
	      module_get_tables(&job->known);
	if (ret)
		return ret;
	code_set_restrict(&job->codes, job->path, &job->known, info.code_max_bits);
	return module_set_tables(&job->codes);
}

static int table_reset(struct table_job *job)
{
	return module_set_tables(&job->codes);
}

static int table_export(struct table_job *job)
{
	const char *path = job->path ?: "-";
	struct outfile out;
	int ret;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO) && !job->option)
		usage_error("a table file is not text: name a file, or redirect the output");
	ret = module_get_tables(&job->codes) ?:
	      outfile_open(&out, path, 0666, job->option ? OUTFILE_REPLACE : 0);
	if (ret)
		return ret;
	ret = code_set_write(&out, &job->codes) ?: outfile_commit(&out);
	outfile_discard(&out);
	return ret;
}

static const char *code_origin(const struct named_code *code, const struct code_set *builtin)
{
	const struct named_code *ours = code_set_find(builtin, code->name);

	if (!ours)
		return "unknown";
	return memcmp(ours->lengths, code->lengths, sizeof(ours->lengths)) ? "custom" : "built-in";
}

static void print_codes(const struct code_set *set, const struct code_set *builtin)
{
	printf("%-15s %-8s %8s %7s\n", "NAME", "ORIGIN", "SHORTEST", "LONGEST");
	for (unsigned int i = 0; i < set->count; i++) {
		const struct named_code *code = &set->codes[i];
		u8 shortest = U8_MAX;

		for (size_t symbol = 0; symbol < HC_CODE_SYMBOLS; symbol++)
			shortest = min(shortest, code->lengths[symbol]);
		printf("%-15s %-8s %8u %7u\n", code->name, code_origin(code, builtin), shortest,
		       code_longest(code));
	}
}

static void json_codes(const struct code_set *set, const struct code_set *builtin)
{
	struct json json = {};

	json_object(&json, NULL);
	json_array(&json, "codes");
	for (unsigned int i = 0; i < set->count; i++) {
		const struct named_code *code = &set->codes[i];

		json_object(&json, NULL);
		json_string(&json, "name", code->name);
		json_string(&json, "origin", code_origin(code, builtin));
		json_array(&json, "lengths");
		for (size_t symbol = 0; symbol < HC_CODE_SYMBOLS; symbol++)
			json_u64(&json, NULL, code->lengths[symbol]);
		json_end(&json);
		json_end(&json);
	}
	json_end(&json);
	json_end(&json);
}

static int table_show(struct table_job *job)
{
	int ret = job->path ? code_set_read(job->path, &job->codes) :
			      module_get_tables(&job->codes);

	if (ret)
		return ret;
	code_set_from_lengths(&job->known, &hc_builtin_lengths);
	if (job->option)
		json_codes(&job->codes, &job->known);
	else
		print_codes(&job->codes, &job->known);
	return 0;
}

struct table_action {
	const char *name;
	int least_files, most_files;
	int option;
	int (*run)(struct table_job *job);
};

static const struct table_action *find_action(const char *name)
{
	static const struct table_action actions[] = {
		{ "load", 1, 1, 0, table_load },
		{ "show", 0, 1, 'j', table_show },
		{ "export", 0, 1, 'f', table_export },
		{ "reset", 0, 0, 0, table_reset },
	};

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (!strcmp(name, actions[i].name))
			return &actions[i];
	usage_error("unknown action '%s'", name);
}

static int run_table(int argc, char **argv)
{
	bool json = false, force = false;
	const struct table_action *action;
	static struct table_job job;
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		json |= key == 'j';
		force |= key == 'f';
	}
	if (optind == argc)
		usage_error("missing action: load, show, export or reset");
	action = find_action(argv[optind++]);
	expect_operands(argc, argv, action->least_files, action->most_files);
	if (json && action->option != 'j')
		usage_error("'%s' does not take --json", action->name);
	if (force && action->option != 'f')
		usage_error("'%s' does not take --force", action->name);

	job.path = argv[optind];
	job.option = json || force;
	return action->run(&job);
}

const struct command table_command = {
	.name = "table",
	.usage = "load FILE\nshow [--json] [FILE]\nexport [--force] [FILE]\nreset",
	.summary = "load, show, export or reset the Huffman tables",
	.description =
		"Manage the module's Huffman tables. 'huffctl train' makes table files.\n\n"
		"  load     use the codes in FILE, and built-in ones for those that it lacks\n"
		"  show     list the codes in use, or those in FILE\n"
		"  export   save the codes in use to FILE or standard output\n"
		"  reset    go back to the built-in codes\n\n"
		"load and reset take root, and are refused while zram or zswap uses huffcomp.",
	.options = (const struct command_option[]){
		{ 'j', "json", NULL, "show: print JSON, with every code length" },
		{ 'f', "force", NULL, "export: replace FILE if it exists" },
		{}
	},
	.run = run_table,
};
