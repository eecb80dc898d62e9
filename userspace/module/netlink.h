/* SPDX-License-Identifier: GPL-2.0 */
/* One request to the module and its reply, over generic netlink. */
#ifndef HUFFCTL_NETLINK_H
#define HUFFCTL_NETLINK_H

#include <netlink/attr.h>
#include <netlink/msg.h>

#include "../../uapi/huffcomp.h"

#include "shim.h"

/**
 * struct request - what to ask of the module
 * @command: which command
 * @action: what it does, to follow "cannot" in a message
 * @load: have the kernel load the module if need be. Only looking never does.
 * @put: adds the attributes from @in, or NULL; returns a libnl error code
 * @in: for @put
 * @parse: stores one attribute of the reply in @out, or NULL
 * @out: for @parse
 */
struct request {
	enum huffcomp_cmd command;
	const char *action;
	bool load;
	int (*put)(struct nl_msg *message, const void *in);
	const void *in;
	void (*parse)(struct nlattr *attribute, void *out);
	void *out;
};

int netlink_probe(bool *loaded);
int netlink_request(const struct request *request);

#endif /* HUFFCTL_NETLINK_H */
