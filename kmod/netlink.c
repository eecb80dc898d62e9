// SPDX-License-Identifier: GPL-2.0
/*
 * The generic-netlink family. uapi/huffcomp.h documents its messages.
 *
 * The family does not ask for parallel_ops, so requests run one at a time.
 */
#include <linux/bitmap.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <net/genetlink.h>

#include "../uapi/huffcomp.h"
#include "netlink.h"
#include "settings.h"

static_assert(HUFFCOMP_CODE_NAME_SIZE == HC_CODE_NAME_SIZE);
static_assert(HUFFCOMP_CODE_SYMBOLS == HC_CODE_SYMBOLS);

/* Values are checked by hand, since a policy's message would not name the limits. */
static const struct nla_policy set_policy[] = {
	[HUFFCOMP_A_LEVEL]		= { .type = NLA_U32 },
	[HUFFCOMP_A_TIMING]		= { .type = NLA_U32 },
};

static const struct nla_policy code_policy[HUFFCOMP_A_CODE_MAX + 1] = {
	[HUFFCOMP_A_CODE_NAME]		= { .type = NLA_NUL_STRING, .len = HC_CODE_NAME_SIZE - 1 },
	[HUFFCOMP_A_CODE_LENGTHS]	= NLA_POLICY_EXACT_LEN(HC_CODE_SYMBOLS),
};

static const struct nla_policy load_policy[] = {
	[HUFFCOMP_A_CODE]		= NLA_POLICY_NESTED(code_policy),
};

static struct genl_family family;

/* Evaluates to @err. @attr is the culprit, or NULL. */
#define REFUSE(info, err, attr, sentence) ({			\
	NL_SET_ERR_MSG_ATTR((info)->extack, attr, sentence);	\
	err;							\
})

#define REFUSE_WITHOUT(info, attr, option) \
	REFUSE(info, -EOPNOTSUPP, attr, "This kernel was built without " #option)

static int refuse_no_memory(struct genl_info *info)
{
	return REFUSE(info, -ENOMEM, NULL, "The kernel is short of memory: try again");
}

/* GENL_ADMIN_PERM would ask for CAP_NET_ADMIN, and would not explain itself. */
static int check_privilege(struct sk_buff *request, struct genl_info *info)
{
	if (netlink_capable(request, CAP_SYS_ADMIN))
		return 0;
	return REFUSE(info, -EPERM, NULL,
		      "This needs CAP_SYS_ADMIN in the initial user namespace");
}

/* The parser lets the last of each type win, so any other is a repeat. */
static int check_no_repeats(struct genl_info *info, const struct nlattr *first, int length,
			    struct nlattr *const *parsed)
{
	const struct nlattr *attr;
	int left;

	nla_for_each_attr(attr, first, length, left)
		if (attr != parsed[nla_type(attr)])
			return REFUSE(info, -EINVAL, attr, "An attribute appears more than once");
	return 0;
}

static const struct nlattr *request_attrs(const struct genl_info *info)
{
	return nlmsg_attrdata(info->nlhdr, GENL_HDRLEN);
}

static int request_length(const struct genl_info *info)
{
	return nlmsg_attrlen(info->nlhdr, GENL_HDRLEN);
}

/* @fill appends at most @size bytes of attributes, and returns 0, -ENOMEM or -EMSGSIZE. */
static int reply(struct genl_info *info, size_t size,
		 int (*fill)(struct sk_buff *msg, const struct genl_info *info))
{
	struct sk_buff *msg = genlmsg_new(size, GFP_KERNEL);
	void *header;
	int err;

	if (!msg)
		return refuse_no_memory(info);

	header = genlmsg_put_reply(msg, info, &family, 0, info->genlhdr->cmd);
	err = header ? fill(msg, info) : -EMSGSIZE;
	if (err) {
		WARN_ON_ONCE(err == -EMSGSIZE);
		nlmsg_free(msg);
		return refuse_no_memory(info);
	}
	genlmsg_end(msg, header);
	return genlmsg_reply(msg, info);
}

static int fill_info(struct sk_buff *msg, const struct genl_info *info)
{
	struct hc_settings settings;

	hc_settings_get(&settings);
	if (nla_put_string(msg, HUFFCOMP_A_VERSION, HC_VERSION) ||
	    nla_put_string(msg, HUFFCOMP_A_VARIANT, hc_variant_name(hc_current_variant)) ||
	    nla_put_string(msg, HUFFCOMP_A_LAYOUT, hc_layout_name(hc_current_layout)) ||
	    nla_put_u32(msg, HUFFCOMP_A_LEVEL, settings.level) ||
	    nla_put_u32(msg, HUFFCOMP_A_LEVEL_MAX, HC_LEVEL_MAX) ||
	    nla_put_u32(msg, HUFFCOMP_A_TIMING, hc_timing_is_on()) ||
	    nla_put_u32(msg, HUFFCOMP_A_CODE_MAX_BITS, HC_CODE_MAX_BITS) ||
	    nla_put_u32(msg, HUFFCOMP_A_CUSTOM_CODES, settings.custom_codes) ||
	    nla_put_u32(msg, HUFFCOMP_A_HOLDERS, settings.holders))
		return -EMSGSIZE;
	if (IS_ENABLED(CONFIG_HUFFCOMP_STATS) &&
	    nla_put_u32(msg, HUFFCOMP_A_DECODE_ERRORS, hc_stats_decode_errors()))
		return -EMSGSIZE;
	return 0;
}

static int get_info(struct sk_buff *request, struct genl_info *info)
{
	return reply(info, GENLMSG_DEFAULT_SIZE, fill_info);
}

static int set_level(struct genl_info *info, const struct nlattr *level)
{
	int err = hc_settings_set_level(nla_get_u32(level));

	if (err == -EBUSY)
		return REFUSE(info, err, level, HC_LEVEL_BUSY_MESSAGE);
	if (err)
		return REFUSE(info, err, level, HC_LEVEL_RANGE_MESSAGE);
	return 0;
}

static int set_settings(struct sk_buff *request, struct genl_info *info)
{
	const struct nlattr *level = info->attrs[HUFFCOMP_A_LEVEL];
	const struct nlattr *timing = info->attrs[HUFFCOMP_A_TIMING];
	int err;

	err = check_privilege(request, info) ?:
	      check_no_repeats(info, request_attrs(info), request_length(info), info->attrs);
	if (err)
		return err;
	if (!level && !timing)
		return REFUSE(info, -EINVAL, NULL, "Nothing to set: give a level, timing or both");
	if (timing && nla_get_u32(timing) > 1)
		return REFUSE(info, -ERANGE, timing, "Timing must be 0 or 1");
	if (timing && nla_get_u32(timing) && !IS_ENABLED(CONFIG_HUFFCOMP_STATS))
		return REFUSE_WITHOUT(info, timing, CONFIG_HUFFCOMP_STATS);

	/* The level goes first because it is the only change that can fail. */
	err = level ? set_level(info, level) : 0;
	if (err || !timing || !IS_ENABLED(CONFIG_HUFFCOMP_STATS))
		return err;
	if (nla_get_u32(timing))
		static_branch_enable(&hc_timing);
	else
		static_branch_disable(&hc_timing);
	return 0;
}

static int fill_stats(struct sk_buff *msg, const struct genl_info *info)
{
	u64 *counts = kmalloc_array(HC_NR_COUNTERS, sizeof(*counts), GFP_KERNEL);
	int err;

	if (!counts)
		return -ENOMEM;
	hc_stats_read(counts, info->genlhdr->cmd == HUFFCOMP_CMD_RESET_STATS);
	err = hc_netlink_put_stats(msg, counts);
	kfree(counts);
	return err;
}

static int get_or_reset_stats(struct sk_buff *request, struct genl_info *info)
{
	if (!IS_ENABLED(CONFIG_HUFFCOMP_STATS))
		return REFUSE_WITHOUT(info, NULL, CONFIG_HUFFCOMP_STATS);
	return check_privilege(request, info) ?: reply(info, hc_netlink_stats_size(), fill_stats);
}

static int put_code(struct sk_buff *msg, unsigned int index, const u8 *lengths)
{
	struct nlattr *nest = nla_nest_start(msg, HUFFCOMP_A_CODE);
	char name[HC_CODE_NAME_SIZE];

	hc_code_name(index, name);
	if (!nest || nla_put_string(msg, HUFFCOMP_A_CODE_NAME, name) ||
	    nla_put(msg, HUFFCOMP_A_CODE_LENGTHS, HC_CODE_SYMBOLS, lengths))
		return -EMSGSIZE;
	nla_nest_end(msg, nest);
	return 0;
}

static int fill_tables(struct sk_buff *msg, const struct genl_info *info)
{
	struct hc_lengths *lengths = kvmalloc(sizeof(*lengths), GFP_KERNEL);
	unsigned int i;
	int err = 0;

	if (!lengths)
		return -ENOMEM;
	hc_settings_get_lengths(lengths);
	for (i = 0; i < HC_NR_CODES && !err; i++)
		err = put_code(msg, i, lengths->code[i]);
	kvfree(lengths);
	return err;
}

static int get_tables(struct sk_buff *request, struct genl_info *info)
{
	size_t code_size = nla_total_size(HC_CODE_NAME_SIZE) + nla_total_size(HC_CODE_SYMBOLS);

	return reply(info, HC_NR_CODES * nla_total_size(code_size), fill_tables);
}

/* Copies one HUFFCOMP_A_CODE into @all, and marks it in @seen. */
static int parse_code(struct genl_info *info, const struct nlattr *code,
		      struct hc_lengths *all, unsigned long *seen)
{
	struct nlattr *attrs[HUFFCOMP_A_CODE_MAX + 1];
	const struct nlattr *name, *lengths;
	int index, err;

	err = nla_parse_nested(attrs, HUFFCOMP_A_CODE_MAX, code, code_policy, info->extack) ?:
	      check_no_repeats(info, nla_data(code), nla_len(code), attrs);
	if (err)
		return err;

	name = attrs[HUFFCOMP_A_CODE_NAME];
	lengths = attrs[HUFFCOMP_A_CODE_LENGTHS];
	if (!name || !lengths)
		return REFUSE(info, -EINVAL, code, "A code needs both a name and lengths");
	index = hc_code_find(nla_data(name));
	if (index < 0)
		return REFUSE(info, -ENOENT, name,
			      "This release has no code of that name: train the tables again");
	if (__test_and_set_bit(index, seen))
		return REFUSE(info, -EINVAL, name, "A code appears more than once");
	if (hc_code_check(nla_data(lengths)))
		return REFUSE(info, -EINVAL, lengths,
			      "A code has a length out of range, or is overfull or incomplete");

	memcpy(all->code[index], nla_data(lengths), HC_CODE_SYMBOLS);
	return 0;
}

static int parse_codes(struct genl_info *info, struct hc_lengths *lengths)
{
	DECLARE_BITMAP(seen, HC_NR_CODES) = {};
	const struct nlattr *code;
	int left, err;

	*lengths = hc_builtin_lengths;
	/* The policy admits nothing but codes. */
	nla_for_each_attr(code, request_attrs(info), request_length(info), left) {
		err = parse_code(info, code, lengths, seen);
		if (err)
			return err;
	}
	return 0;
}

static int use_lengths(struct genl_info *info, const struct hc_lengths *lengths)
{
	int err = hc_settings_set_lengths(lengths);

	if (err == -ENOMEM)
		return refuse_no_memory(info);
	if (err == -EBUSY)
		return REFUSE(info, err, NULL,
			      "The tables are in use by zram or zswap: set TABLE in /etc/default/huffcomp, and reboot");
	if (err)
		return REFUSE(info, err, NULL, "No tables can be built from these lengths");
	return 0;
}

static int load_tables(struct sk_buff *request, struct genl_info *info)
{
	struct hc_lengths *lengths;
	int err = check_privilege(request, info);

	if (err)
		return err;
	if (!IS_ENABLED(CONFIG_HUFFCOMP_TABLE_LOADING))
		return REFUSE_WITHOUT(info, NULL, CONFIG_HUFFCOMP_TABLE_LOADING);
	if (!info->attrs[HUFFCOMP_A_CODE])
		return REFUSE(info, -EINVAL, NULL, "Nothing to load: give at least one code");

	lengths = kvmalloc(sizeof(*lengths), GFP_KERNEL);
	if (!lengths)
		return refuse_no_memory(info);
	err = parse_codes(info, lengths) ?: use_lengths(info, lengths);
	kvfree(lengths);
	return err;
}

static int reset_tables(struct sk_buff *request, struct genl_info *info)
{
	return check_privilege(request, info) ?: use_lengths(info, &hc_builtin_lengths);
}

/* The core refuses every attribute of a command that has no policy. */
static const struct genl_ops ops[] = {
	{
		.cmd = HUFFCOMP_CMD_GET_INFO,
		.doit = get_info,
	}, {
		.cmd = HUFFCOMP_CMD_SET,
		.doit = set_settings,
		.policy = set_policy,
		.maxattr = ARRAY_SIZE(set_policy) - 1,
	}, {
		.cmd = HUFFCOMP_CMD_GET_STATS,
		.doit = get_or_reset_stats,
	}, {
		.cmd = HUFFCOMP_CMD_RESET_STATS,
		.doit = get_or_reset_stats,
	}, {
		.cmd = HUFFCOMP_CMD_GET_TABLES,
		.doit = get_tables,
	}, {
		.cmd = HUFFCOMP_CMD_LOAD_TABLES,
		.doit = load_tables,
		.policy = load_policy,
		.maxattr = ARRAY_SIZE(load_policy) - 1,
	}, {
		.cmd = HUFFCOMP_CMD_RESET_TABLES,
		.doit = reset_tables,
	},
};

static struct genl_family family __ro_after_init = {
	.name = HUFFCOMP_GENL_NAME,
	.version = HUFFCOMP_GENL_VERSION,
	.netnsok = true,
	.module = THIS_MODULE,
	.ops = ops,
	.n_ops = ARRAY_SIZE(ops),
};

/**
 * hc_netlink_register() - start taking requests
 *
 * Return: 0 or a negative errno.
 */
int __init hc_netlink_register(void)
{
	return genl_register_family(&family);
}

/**
 * hc_netlink_unregister() - stop taking requests, and wait for any that is running
 */
void hc_netlink_unregister(void)
{
	genl_unregister_family(&family);
}

MODULE_ALIAS_GENL_FAMILY(HUFFCOMP_GENL_NAME);
