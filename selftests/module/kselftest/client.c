// SPDX-License-Identifier: GPL-2.0
/*
 * A netlink client written from the uapi header alone. It uses no library, so
 * that it can send malformed requests and run in a guest of any architecture.
 */
#include <errno.h>
#include <linux/genetlink.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib.h"

struct message {
	struct nlmsghdr header;
	struct genlmsghdr genl;
	char attrs[128 * 1024];
};

/* A run of attributes. */
struct span {
	const char *start;
	const char *end;
};

static struct message outgoing, reply, ack;
const char *refusal = "";

static const void *payload(const struct nlattr *attr)
{
	return attr + 1;
}

static struct span inside(const struct nlattr *nest)
{
	MUST(nest->nla_type & NLA_F_NESTED);
	return (struct span){ payload(nest), (const char *)nest + nest->nla_len };
}

static struct span reply_attrs(void)
{
	return (struct span){ reply.attrs, (const char *)&reply + reply.header.nlmsg_len };
}

/* The next attribute of @type, or NULL. Moves @span past it. */
static const struct nlattr *next(struct span *span, unsigned int type)
{
	while (span->start < span->end) {
		const struct nlattr *attr = (const void *)span->start;

		MUST(attr->nla_len >= NLA_HDRLEN && attr->nla_len <= span->end - span->start);
		span->start += NLA_ALIGN(attr->nla_len);
		if ((unsigned int)(attr->nla_type & NLA_TYPE_MASK) == type)
			return attr;
	}
	return NULL;
}

static const struct nlattr *only(struct span span, unsigned int type)
{
	const struct nlattr *attr = next(&span, type);

	MUST(attr && !next(&span, type));
	return attr;
}

static void get_exactly(const struct nlattr *attr, void *value, size_t size)
{
	MUST(attr->nla_len == NLA_HDRLEN + size);
	memcpy(value, payload(attr), size);
}

static uint64_t get_u64(const struct nlattr *attr)
{
	uint64_t value;

	get_exactly(attr, &value, sizeof(value));
	return value;
}

static const char *get_string(const struct nlattr *attr)
{
	MUST(memchr(payload(attr), '\0', attr->nla_len - NLA_HDRLEN));
	return payload(attr);
}

static void start_message(unsigned int family, unsigned int command)
{
	outgoing.header = (struct nlmsghdr){
		.nlmsg_len = NLMSG_LENGTH(GENL_HDRLEN),
		.nlmsg_type = family,
		.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK,
	};
	outgoing.genl = (struct genlmsghdr){ .cmd = command, .version = HUFFCOMP_GENL_VERSION };
}

void start_request(unsigned int command)
{
	uint16_t family;

	/* Resolved every time, since each load of the module gets a new number. */
	start_message(GENL_ID_CTRL, CTRL_CMD_GETFAMILY);
	put_attr(CTRL_ATTR_FAMILY_NAME, HUFFCOMP_GENL_NAME, sizeof(HUFFCOMP_GENL_NAME));
	MUST(!send_request());
	get_exactly(only(reply_attrs(), CTRL_ATTR_FAMILY_ID), &family, sizeof(family));
	start_message(family, command);
}

static struct nlattr *outgoing_end(void)
{
	return (void *)((char *)&outgoing + outgoing.header.nlmsg_len);
}

void put_attr(unsigned int type, const void *data, size_t length)
{
	struct nlattr *attr = outgoing_end();

	outgoing.header.nlmsg_len += NLA_HDRLEN + NLA_ALIGN(length);
	MUST(outgoing.header.nlmsg_len <= sizeof(outgoing));
	*attr = (struct nlattr){ .nla_len = NLA_HDRLEN + length, .nla_type = type };
	memcpy(attr + 1, data, length);
}

void put_u32(unsigned int type, uint32_t value)
{
	put_attr(type, &value, sizeof(value));
}

struct nlattr *start_nest(unsigned int type)
{
	struct nlattr *nest = outgoing_end();

	put_attr(type | NLA_F_NESTED, "", 0);
	return nest;
}

void end_nest(struct nlattr *nest)
{
	nest->nla_len = (char *)outgoing_end() - (char *)nest;
}

void put_code(const struct code *code)
{
	struct nlattr *nest = start_nest(HUFFCOMP_A_CODE);

	put_attr(HUFFCOMP_A_CODE_NAME, code->name, strlen(code->name) + 1);
	put_attr(HUFFCOMP_A_CODE_LENGTHS, code->lengths, sizeof(code->lengths));
	end_nest(nest);
}

static void receive(int fd, struct message *message)
{
	ssize_t length = recv(fd, message, sizeof(*message), MSG_TRUNC);

	MUST(length > 0 && length <= (ssize_t)sizeof(*message));
	MUST(message->header.nlmsg_len == (size_t)length);
}

static int read_ack(void)
{
	const struct nlmsgerr *error = NLMSG_DATA(&ack.header);
	struct span attrs = { (const char *)(error + 1), (char *)&ack + ack.header.nlmsg_len };
	const struct nlattr *sentence = next(&attrs, NLMSGERR_ATTR_MSG);

	MUST(ack.header.nlmsg_type == NLMSG_ERROR);
	refusal = sentence ? get_string(sentence) : "";
	return error->error;
}

/* Returns 0 or a negative errno. A new socket carries the caller's present credentials. */
int send_request(void)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_GENERIC);
	const int on = 1;

	MUST(fd >= 0);
	MUST(!setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on)));
	MUST(!setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on)));
	MUST(send(fd, &outgoing, outgoing.header.nlmsg_len, 0) > 0);

	receive(fd, &reply);
	if (reply.header.nlmsg_type == NLMSG_ERROR) {
		memcpy(&ack, &reply, reply.header.nlmsg_len);
		reply.header.nlmsg_len = 0;
	} else {
		MUST(reply.header.nlmsg_type == GENL_ID_CTRL ||
		     reply.genl.cmd == outgoing.genl.cmd);
		receive(fd, &ack);
	}
	close(fd);
	return read_ack();
}

int request(unsigned int command)
{
	start_request(command);
	return send_request();
}

int set_u32(unsigned int type, uint32_t value)
{
	start_request(HUFFCOMP_CMD_SET);
	put_u32(type, value);
	return send_request();
}

static const struct nlattr *info(unsigned int type)
{
	MUST(!request(HUFFCOMP_CMD_GET_INFO));
	return only(reply_attrs(), type);
}

uint32_t info_u32(unsigned int type)
{
	uint32_t value;

	get_exactly(info(type), &value, sizeof(value));
	return value;
}

const char *info_string(unsigned int type)
{
	return strdup(get_string(info(type)));
}

/* From the reply to the last request. */
uint64_t reply_counter(unsigned int direction, unsigned int type)
{
	return get_u64(only(inside(only(reply_attrs(), direction)), type));
}

uint64_t counter(unsigned int direction, unsigned int type)
{
	MUST(!request(HUFFCOMP_CMD_GET_STATS));
	return reply_counter(direction, type);
}

static struct span fresh_stats(unsigned int direction)
{
	MUST(!request(HUFFCOMP_CMD_GET_STATS));
	return inside(only(reply_attrs(), direction));
}

/* With no @name, the sum of all. */
uint64_t named_counter(unsigned int direction, unsigned int type, const char *name)
{
	struct span stats = fresh_stats(direction);
	const struct nlattr *nest;
	unsigned int found = 0;
	uint64_t total = 0;

	while ((nest = next(&stats, type))) {
		if (name && strcmp(name, get_string(only(inside(nest), HUFFCOMP_A_COUNTER_NAME))))
			continue;
		total += get_u64(only(inside(nest), HUFFCOMP_A_COUNTER_VALUE));
		found++;
	}
	MUST(found);
	return total;
}

/* The last bucket gets the limit UINT64_MAX. */
void get_histogram(unsigned int direction, unsigned int type, struct histogram *histogram)
{
	struct span attrs = inside(only(fresh_stats(direction), type));
	const struct nlattr *nest;
	unsigned int n;

	histogram->sum = get_u64(only(attrs, HUFFCOMP_A_HISTOGRAM_SUM));
	histogram->total = 0;
	for (n = 0; (nest = next(&attrs, HUFFCOMP_A_HISTOGRAM_BUCKET)); n++) {
		struct span bucket = inside(nest);
		const struct nlattr *limit = next(&bucket, HUFFCOMP_A_BUCKET_LIMIT);

		MUST(n < HUFFCOMP_MAX_BUCKETS);
		histogram->limit[n] = limit ? get_u64(limit) : UINT64_MAX;
		histogram->samples[n] = get_u64(only(inside(nest), HUFFCOMP_A_BUCKET_SAMPLES));
		histogram->total += histogram->samples[n];
		MUST(!n || histogram->limit[n] > histogram->limit[n - 1]);
	}
	MUST(n && histogram->limit[n - 1] == UINT64_MAX);
	histogram->buckets = n;
}

/* Equal tables compare equal with memcmp(). */
void get_tables(struct tables *tables)
{
	const struct nlattr *nest;
	struct span codes;

	MUST(!request(HUFFCOMP_CMD_GET_TABLES));
	memset(tables, 0, sizeof(*tables));
	for (codes = reply_attrs(); (nest = next(&codes, HUFFCOMP_A_CODE)); tables->count++) {
		const char *name = get_string(only(inside(nest), HUFFCOMP_A_CODE_NAME));
		struct code *code = &tables->code[tables->count];

		MUST(tables->count < sizeof(tables->code) / sizeof(*code));
		MUST(strlen(name) < sizeof(code->name));
		strcpy(code->name, name);
		get_exactly(only(inside(nest), HUFFCOMP_A_CODE_LENGTHS), code->lengths,
			    sizeof(code->lengths));
	}
}

int load_tables(const struct tables *tables)
{
	start_request(HUFFCOMP_CMD_LOAD_TABLES);
	for (unsigned int i = 0; i < tables->count; i++)
		put_code(&tables->code[i]);
	return send_request();
}

/* Any permutation of a complete code's lengths is another complete code. */
void reverse_code(struct code *code)
{
	const struct code original = *code;

	for (unsigned int i = 0; i < HUFFCOMP_CODE_SYMBOLS; i++)
		code->lengths[i] = original.lengths[HUFFCOMP_CODE_SYMBOLS - 1 - i];
}

int load_reversed_tables(void)
{
	static struct tables tables;

	get_tables(&tables);
	for (unsigned int i = 0; i < tables.count; i++)
		reverse_code(&tables.code[i]);
	return load_tables(&tables);
}
