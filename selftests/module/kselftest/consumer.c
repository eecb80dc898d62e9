// SPDX-License-Identifier: GPL-2.0
/* Calls from inside the kernel, through the test module. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib.h"

/* The first descriptor of the test device. Those that follow it go with it. */
static int first_fd = -1;

static void remove_test_module(void)
{
	closefrom(first_fd);
	MUST(!remove_module("huffcomp_test"));
}

int open_test_device(void)
{
	int fd;

	if (first_fd < 0)
		MUST(!insert_module("huffcomp_test", ""));
	fd = open("/dev/huffcomp_test", O_RDWR | O_CLOEXEC);
	MUST(fd >= 0);
	if (first_fd < 0) {
		first_fd = fd;
		defer(remove_test_module);
	}
	return fd;
}

/* Returns a descriptor that holds the algorithm until it is closed. */
int take(enum hct_api api)
{
	int fd = open_test_device();

	MUST(!ioctl(fd, HCT_TAKE, api));
	return fd;
}

int take_max(enum hct_api api)
{
	int fd = open_test_device();

	MUST(!ioctl(fd, HCT_TAKE_MAX, api));
	return fd;
}

/* How many of enum hct_api this kernel has. */
unsigned int nr_apis(void)
{
	int fd = open_test_device();
	bool has_legacy = !ioctl(fd, HCT_TAKE, HCT_API_LEGACY);

	MUST(has_legacy || errno == EOPNOTSUPP);
	close(fd);
	return HCT_API_LEGACY + has_legacy;
}

static enum hct_context next_context = HCT_TASK;

/* For the calls that follow. */
void call_from(enum hct_context context)
{
	next_context = context;
}

/* Whether huffcomp is an acomp, with a lock of its own, or an scomp under the API's. */
bool is_acomp(void)
{
	const char *entry = strstr(read_text("/proc/crypto"), "huffcomp-scomp");

	MUST(entry && (entry = strstr(entry, "type ")));
	return entry[strspn(entry, "type :")] == 'a';
}

static int call(int consumer, bool decode, const void *src, size_t slen, void *dst, size_t room)
{
	struct hct_call call = {
		.src = (uintptr_t)src,
		.dst = (uintptr_t)dst,
		.slen = slen,
		.dlen = room,
		.decompress = decode,
		.context = next_context,
	};

	MUST(!ioctl(consumer, HCT_CALL, &call));
	return call.result ?: (int)call.dlen;
}

/* These two return the length of the output, or a negative errno. */
int compress(int consumer, const void *src, size_t slen, void *dst, size_t room)
{
	return call(consumer, false, src, slen, dst, room);
}

int decompress(int consumer, const void *src, size_t slen, void *dst, size_t room)
{
	return call(consumer, true, src, slen, dst, room);
}
