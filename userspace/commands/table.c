// SPDX-License-Identifier: GPL-2.0
/* huffctl table load, show, export and reset. */
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/json.h"
#include "module/module.h"

/**
 * struct table_job - what an action works with
 * @path: the file named on the command line, or NULL
 * @json: --json was given
 * @force: --force was
 * @codes: room for the codes that it is about; at first empty
 * @known: room for those that it compares them with
 */
struct table_job {
	const char *path;
	bool json;
	bool force;
	struct code_set codes;
	struct code_set known;
};

static void report_result(const struct table_job *job, bool changed)
{
	struct json json = {};

	if (!job->json)
		return;
	json_object(&json, NULL);
	json_bool(&json, "changed", changed);
	json_string(&json, "fingerprint", code_set_fingerprint(&job->codes).text);
	json_end(&json);
}

static bool codes_differ(const struct code_set *one, const struct code_set *other)
{
	return one->count != other->count ||
	       memcmp(one->codes, other->codes, one->count * sizeof(*one->codes));
}

/* To reset is to load no codes. */
static int table_load(struct table_job *job)
{
	struct module_info info;
	int ret;

	ret = (job->path ? code_set_read(job->path, &job->codes) : 0) ?:
	      module_get_info(&info, true) ?: module_get_tables(&job->known) ?:
	      module_load_tables(&job->codes, job->path) ?: module_get_tables(&job->codes);
	if (!ret)
		report_result(job, codes_differ(&job->codes, &job->known));
	return ret;
}

static bool file_has_codes(struct table_job *job)
{
	struct stat status;
	FILE *file;
	bool same;

	file = stat(job->path, &status) || !S_ISREG(status.st_mode) ? NULL : fopen(job->path, "re");
	if (!file)
		return false;
	same = !code_set_scan(file, &job->known) && !codes_differ(&job->codes, &job->known);
	fclose(file);
	return same;
}

static int table_export(struct table_job *job)
{
	const char *path = job->path ?: "-";
	struct outfile out;
	bool changed;
	int ret;

	if (!strcmp(path, "-") && job->json)
		usage_error("with --json, name a file to export to");
	if (!strcmp(path, "-") && isatty(STDOUT_FILENO) && !job->force)
		usage_error("a table file is not text: name a file, or redirect the output");
	ret = module_get_tables(&job->codes) ?:
	      outfile_open(&out, path, 0666, job->force ? OUTFILE_REPLACE : 0);
	if (ret)
		return ret;
	changed = job->json && !file_has_codes(job);
	ret = code_set_write(&out, &job->codes) ?: outfile_commit(&out);
	outfile_discard(&out);
	if (!ret)
		report_result(job, changed);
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
	/* Here, since scripts take every other line for a code. */
	printf("%-15s %-8s %8s %7s  (fingerprint %s)\n", "NAME", "ORIGIN", "SHORTEST", "LONGEST",
	       code_set_fingerprint(set).text);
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
	json_string(&json, "fingerprint", code_set_fingerprint(set).text);
	json_end(&json);
}

static int table_show(struct table_job *job)
{
	int ret = job->path ? code_set_read(job->path, &job->codes) :
			      module_get_tables(&job->codes);

	if (ret)
		return ret;
	code_set_from_lengths(&job->known, &hc_builtin_lengths);
	if (job->json)
		json_codes(&job->codes, &job->known);
	else
		print_codes(&job->codes, &job->known);
	return 0;
}

struct table_action {
	const char *name;
	int least_files, most_files;
	int (*run)(struct table_job *job);
};

static const struct table_action *find_action(const char *name)
{
	static const struct table_action actions[] = {
		{ "load", 1, 1, table_load },
		{ "show", 0, 1, table_show },
		{ "export", 0, 1, table_export },
		{ "reset", 0, 0, table_load },
	};

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (!strcmp(name, actions[i].name))
			return &actions[i];
	usage_error("unknown action '%s'", name);
}

static int run_table(int argc, char **argv)
{
	const struct table_action *action;
	static struct table_job job;
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		job.json |= key == 'j';
		job.force |= key == 'f';
	}
	if (optind == argc)
		usage_error("missing action: load, show, export or reset");
	action = find_action(argv[optind++]);
	expect_operands(argc, argv, action->least_files, action->most_files);
	if (job.force && action->run != table_export)
		usage_error("'%s' does not take --force", action->name);

	job.path = argv[optind];
	return action->run(&job);
}

const struct command table_command = {
	.name = "table",
	.usage = "load [--json] FILE\nshow [--json] [FILE]\nexport [--json] [--force] [FILE]\n"
		 "reset [--json]",
	.summary = "load, show, export or reset the Huffman tables",
	.description =
		"Manage the module's Huffman tables. 'huffctl train' makes table files.\n\n"
		"  load     use the codes in FILE, and built-in ones for those that it lacks\n"
		"  show     list the codes in use, or those in FILE, with their fingerprint\n"
		"  export   save the codes in use to FILE or standard output\n"
		"  reset    go back to the built-in codes\n\n"
		"load and reset take root, and are refused while zram or zswap uses huffcomp.",
	.options = (const struct command_option[]){
		{ 'j', "json", NULL, "print JSON: the code lengths, or what changed" },
		{ 'f', "force", NULL, "export: replace FILE if it exists" },
		{}
	},
	.run = run_table,
};
