// SPDX-License-Identifier: GPL-2.0
/* The running module, as plain structures. */
#include <stdlib.h>

#include "cli/error.h"
#include "module.h"
#include "netlink.h"

static_assert(HUFFCOMP_CODE_NAME_SIZE == HC_CODE_NAME_SIZE, "names pass through unchanged");
static_assert(HUFFCOMP_CODE_SYMBOLS == HC_CODE_SYMBOLS, "lengths pass through unchanged");

static struct nlattr *member(struct nlattr *nest, int type)
{
	return nla_find(nla_data(nest), nla_len(nest), type);
}

static u64 member_u64(struct nlattr *nest, int type, u64 otherwise)
{
	struct nlattr *attribute = member(nest, type);

	return attribute ? nla_get_u64(attribute) : otherwise;
}

static void parse_info(struct nlattr *attribute, void *out)
{
	struct module_info *info = out;
	u32 *const numbers[] = {
		[HUFFCOMP_A_LEVEL] = &info->level,
		[HUFFCOMP_A_TIMING] = &info->timing,
		[HUFFCOMP_A_CODE_MAX_BITS] = &info->code_max_bits,
		[HUFFCOMP_A_CUSTOM_CODES] = &info->custom_codes,
		[HUFFCOMP_A_HOLDERS] = &info->holders,
		[HUFFCOMP_A_DECODE_ERRORS] = &info->decode_errors,
	};
	unsigned int type = nla_type(attribute);

	if (type == HUFFCOMP_A_VERSION)
		nla_strlcpy(info->version, attribute, sizeof(info->version));
	else if (type == HUFFCOMP_A_VARIANT)
		nla_strlcpy(info->variant, attribute, sizeof(info->variant));
	else if (type == HUFFCOMP_A_LAYOUT)
		nla_strlcpy(info->layout, attribute, sizeof(info->layout));
	else if (type < ARRAY_SIZE(numbers) && numbers[type])
		*numbers[type] = nla_get_u32(attribute);
}

/**
 * module_get_info() - read the version and settings, as anyone may
 * @info: the result
 * @load: load the module if need be
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_get_info(struct module_info *info, bool load)
{
	/* After an upgrade an older module may still be running, which has no other layout. */
	*info = (struct module_info){ .layout = "lanes" };
	return netlink_request(&(struct request){
		.command = HUFFCOMP_CMD_GET_INFO,
		.action = "read the settings",
		.load = load,
		.parse = parse_info,
		.out = info,
	});
}

/**
 * module_get_settings() - module_get_info(), with the fingerprint of the tables
 * @info: the result
 * @load: load the module if need be
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_get_settings(struct module_info *info, bool load)
{
	struct code_set *set = xcalloc(1, sizeof(*set));
	int ret = module_get_info(info, load) ?: module_get_tables(set);

	info->fingerprint = code_set_fingerprint(set);
	free(set);
	return ret;
}

static int put_changes(struct nl_msg *message, const void *in)
{
	const struct module_changes *changes = in;
	int ret = 0;

	for (int type = 0; type <= HUFFCOMP_A_MAX && !ret; type++)
		if (changes->given[type])
			ret = nla_put_u32(message, type, changes->value[type]);
	return ret;
}

/**
 * module_set() - change settings, all or none
 * @changes: which, and to what
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_set(const struct module_changes *changes)
{
	return netlink_request(&(struct request){
		.command = HUFFCOMP_CMD_SET,
		.action = "change the settings",
		.load = true,
		.put = put_changes,
		.in = changes,
	});
}

static void parse_counter(struct nlattr *nest, struct statistic *statistic)
{
	struct nlattr *name = member(nest, HUFFCOMP_A_COUNTER_NAME);
	struct statistic_part *part;

	if (!name || statistic->nr_parts == ARRAY_SIZE(statistic->parts))
		return;
	part = &statistic->parts[statistic->nr_parts++];
	nla_strlcpy(part->name, name, sizeof(part->name));
	part->count = member_u64(nest, HUFFCOMP_A_COUNTER_VALUE, 0);
}

static void parse_histogram(struct nlattr *nest, struct statistic *statistic)
{
	struct nlattr *bucket;
	int left;

	statistic->total = member_u64(nest, HUFFCOMP_A_HISTOGRAM_SUM, 0);
	nla_for_each_nested(bucket, nest, left) {
		if (nla_type(bucket) != HUFFCOMP_A_HISTOGRAM_BUCKET ||
		    statistic->nr_parts == ARRAY_SIZE(statistic->parts))
			continue;
		statistic->parts[statistic->nr_parts++] = (struct statistic_part){
			.limit = member_u64(bucket, HUFFCOMP_A_BUCKET_LIMIT, U64_MAX),
			.count = member_u64(bucket, HUFFCOMP_A_BUCKET_SAMPLES, 0),
		};
	}
}

static void parse_direction(struct nlattr *nest, struct statistic *statistics)
{
	struct nlattr *attribute;
	int left;

	nla_for_each_nested(attribute, nest, left) {
		int type = nla_type(attribute);

		if (type == HUFFCOMP_A_STATS_MODE || type == HUFFCOMP_A_STATS_CAUSE)
			parse_counter(attribute, &statistics[type]);
		else if (type == HUFFCOMP_A_STATS_SIZES || type == HUFFCOMP_A_STATS_LATENCY ||
			 type == HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL)
			parse_histogram(attribute, &statistics[type]);
		else if (type > HUFFCOMP_A_STATS_PAD && type <= HUFFCOMP_A_STATS_MAX)
			statistics[type].total = nla_get_u64(attribute);
	}
}

static void parse_stats(struct nlattr *attribute, void *out)
{
	struct module_stats *stats = out;

	if (nla_type(attribute) == HUFFCOMP_A_COMPRESS)
		parse_direction(attribute, stats->of[COMPRESS]);
	else if (nla_type(attribute) == HUFFCOMP_A_DECOMPRESS)
		parse_direction(attribute, stats->of[DECOMPRESS]);
}

/**
 * module_get_stats() - read the statistics
 * @stats: the result
 * @reset: also start them again from zero
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_get_stats(struct module_stats *stats, bool reset)
{
	memset(stats, 0, sizeof(*stats));
	return netlink_request(&(struct request){
		.command = reset ? HUFFCOMP_CMD_RESET_STATS : HUFFCOMP_CMD_GET_STATS,
		.action = reset ? "reset the statistics" : "read the statistics",
		.parse = parse_stats,
		.out = stats,
	});
}

static void parse_code(struct nlattr *nest, void *out)
{
	struct nlattr *name, *lengths;
	struct code_set *set = out;
	struct named_code *code;

	if (nla_type(nest) != HUFFCOMP_A_CODE || set->count == ARRAY_SIZE(set->codes))
		return;
	name = member(nest, HUFFCOMP_A_CODE_NAME);
	lengths = member(nest, HUFFCOMP_A_CODE_LENGTHS);
	if (!name || !lengths)
		return;
	code = &set->codes[set->count++];
	nla_strlcpy(code->name, name, sizeof(code->name));
	nla_memcpy(code->lengths, lengths, sizeof(code->lengths));
}

/**
 * module_get_tables() - read the codes in use, as anyone may
 * @set: the result
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_get_tables(struct code_set *set)
{
	memset(set, 0, sizeof(*set));
	return netlink_request(&(struct request){
		.command = HUFFCOMP_CMD_GET_TABLES,
		.action = "read the tables",
		.parse = parse_code,
		.out = set,
	});
}

static int put_code(struct nl_msg *message, const struct named_code *code)
{
	struct nlattr *nest = nla_nest_start(message, HUFFCOMP_A_CODE | NLA_F_NESTED);

	if (!nest)
		return -NLE_NOMEM;
	return nla_put_string(message, HUFFCOMP_A_CODE_NAME, code->name) ?:
	       nla_put(message, HUFFCOMP_A_CODE_LENGTHS, sizeof(code->lengths), code->lengths) ?:
	       nla_nest_end(message, nest);
}

static int put_codes(struct nl_msg *message, const void *in)
{
	const struct code_set *set = in;
	int ret = 0;

	for (unsigned int i = 0; i < set->count && !ret; i++)
		ret = put_code(message, &set->codes[i]);
	return ret;
}

/**
 * module_set_tables() - replace the tables
 * @set: codes that the module knows; all others return to their built-in lengths
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_set_tables(const struct code_set *set)
{
	return netlink_request(&(struct request){
		.command = set->count ? HUFFCOMP_CMD_LOAD_TABLES : HUFFCOMP_CMD_RESET_TABLES,
		.action = "change the tables",
		.load = true,
		.put = put_codes,
		.in = set,
	});
}

/**
 * module_load_tables() - replace the tables with those of a file
 * @set: its codes; those that the module cannot use are dropped, with a notice
 * @path: the file
 *
 * Return: 0, or an exit code once the error is reported.
 */
int module_load_tables(struct code_set *set, const char *path)
{
	struct code_set *known = xcalloc(1, sizeof(*known));
	struct module_info info;
	int ret = module_get_info(&info, true) ?: module_get_tables(known);

	if (!ret)
		code_set_restrict(set, path, known, info.code_max_bits);
	free(known);
	return ret ?: module_set_tables(set);
}
