// SPDX-License-Identifier: GPL-2.0
/* One request to the module and its reply, over generic netlink. */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/family.h>
#include <netlink/genl/genl.h>
#include <unistd.h>

#include "cli/error.h"
#include "netlink.h"

/* Enough for the largest table file. */
#define MESSAGE_SIZE	(96 * 1024)

/* The kernel's own errno and sentence, both of which libnl would lose. */
struct refusal {
	int error;
	char sentence[256];
};

static int fail_netlink(int error)
{
	return fail(EXIT_ERROR, "generic netlink: %s", nl_geterror(error));
}

/* Returns the family's number, 0 if it is absent, or a libnl error code. */
static int find_family(struct nl_sock *sock, bool load)
{
	struct genl_family *family;
	struct nl_cache *families;
	int ret;

	if (load) {
		ret = genl_ctrl_resolve(sock, HUFFCOMP_GENL_NAME);
		return ret == -NLE_OBJ_NOTFOUND ? 0 : ret;
	}
	/* Asking by name loads the module; listing all families does not. */
	ret = genl_ctrl_alloc_cache(sock, &families);
	if (ret < 0)
		return ret;
	family = genl_ctrl_search_by_name(families, HUFFCOMP_GENL_NAME);
	ret = family ? genl_family_get_id(family) : 0;
	genl_family_put(family);
	nl_cache_free(families);
	return ret;
}

/* Returns as find_family() does. The caller frees the socket in every case. */
static int connect_family(struct nl_sock **sock, bool load)
{
	*sock = nl_socket_alloc();
	if (!*sock)
		return -NLE_NOMEM;
	/* A kernel without CONFIG_NET has no such folder. */
	if (!access("/proc/self/status", F_OK) && access("/proc/self/net", F_OK) && errno == ENOENT)
		return 0;
	nl_socket_enable_msg_peek(*sock);
	return genl_connect(*sock) ?: find_family(*sock, load);
}

static int on_reply(struct nl_msg *message, void *arg)
{
	const struct request *request = arg;
	struct nlattr *attribute;
	int left;

	if (request->parse)
		nlmsg_for_each_attr(attribute, nlmsg_hdr(message), GENL_HDRLEN, left)
			request->parse(attribute, request->out);
	return NL_OK;
}

static int on_refusal(struct sockaddr_nl *peer, struct nlmsgerr *error, void *arg)
{
	struct nlmsghdr *header = (void *)error - NLMSG_HDRLEN;
	struct refusal *refusal = arg;
	struct nlattr *sentence = NULL;

	refusal->error = -error->error;
	/* Capped, so no copy of the request comes before the attributes. */
	if (header->nlmsg_flags & NLM_F_CAPPED)
		sentence = nlmsg_find_attr(header, sizeof(*error), NLMSGERR_ATTR_MSG);
	if (sentence)
		nla_strlcpy(refusal->sentence, sentence, sizeof(refusal->sentence));
	return NL_STOP;
}

static int exchange(struct nl_sock *sock, int family, struct request request,
		    struct refusal *refusal)
{
	struct nl_msg *message = nlmsg_alloc_size(MESSAGE_SIZE);
	int on = 1;
	int ret;

	if (!message)
		return -NLE_NOMEM;
	setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	nl_socket_set_buffer_size(sock, MESSAGE_SIZE, MESSAGE_SIZE);
	nl_socket_modify_cb(sock, NL_CB_VALID, NL_CB_CUSTOM, on_reply, &request);
	nl_socket_modify_err_cb(sock, NL_CB_CUSTOM, on_refusal, refusal);

	genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0, request.command,
		    HUFFCOMP_GENL_VERSION);
	ret = request.put ? request.put(message, request.in) : 0;
	if (ret < 0) {
		nlmsg_free(message);
		return ret;
	}
	/* This frees the message, and passes on any reply while it waits for the ack. */
	return nl_send_sync(sock, message);
}

static int fail_refused(const struct request *request, const struct refusal *refusal)
{
	const char *why = refusal->sentence[0] ? refusal->sentence : strerror(refusal->error);
	enum exit_code code = EXIT_ERROR;

	switch (refusal->error) {
	case EPERM:
		return fail(EXIT_DENIED, "cannot %s: permission denied; %s", request->action,
			    geteuid() ? "run it as root, for example with sudo" :
			    "it takes CAP_SYS_ADMIN outside any user namespace or container");
	case EBUSY:
		code = EXIT_BUSY;
		break;
	case ERANGE:
		code = EXIT_USAGE;
		break;
	}
	return fail(code, "cannot %s: %s", request->action, why);
}

/**
 * netlink_probe() - find out whether the module is loaded, without loading it
 * @loaded: the answer
 *
 * Return: 0, or an exit code once the error is reported.
 */
int netlink_probe(bool *loaded)
{
	struct nl_sock *sock;
	int family = connect_family(&sock, false);

	nl_socket_free(sock);
	*loaded = family > 0;
	return family < 0 ? fail_netlink(family) : 0;
}

/**
 * netlink_request() - send a request and wait for the outcome
 * @request: the request
 *
 * Each call finds the family afresh, since a reloaded module has a new number.
 *
 * Return: 0, or an exit code once the error is reported. main() reports %EXIT_NO_MODULE.
 */
int netlink_request(const struct request *request)
{
	struct refusal refusal = {};
	struct nl_sock *sock;
	int family = connect_family(&sock, request->load);
	int ret = family > 0 ? exchange(sock, family, *request, &refusal) : family;

	nl_socket_free(sock);
	/* A bare ENOENT comes from netlink itself: the module has just been unloaded. */
	if (!family || (refusal.error == ENOENT && !refusal.sentence[0]))
		return EXIT_NO_MODULE;
	if (refusal.error)
		return fail_refused(request, &refusal);
	return ret < 0 ? fail_netlink(ret) : 0;
}
