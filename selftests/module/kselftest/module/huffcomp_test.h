/* SPDX-License-Identifier: GPL-2.0 */
/* The ioctls of /dev/huffcomp_test. Each open file is one consumer of huffcomp. */
#ifndef HUFFCOMP_TEST_H
#define HUFFCOMP_TEST_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define HCT_MAX_LENGTH		(256 * 1024)

enum hct_api {
	HCT_API_SCOMP,
	/* The exported functions, at the level in force when they are taken. */
	HCT_API_DIRECT,
	/* Fails with EOPNOTSUPP where the kernel no longer has the type. */
	HCT_API_LEGACY,
};

/* Where a call is made from. */
enum hct_context {
	HCT_TASK,
	HCT_SOFTIRQ,
	HCT_IRQS_OFF,
	/* The ioctl fails with EILSEQ if the caller's vector registers change. */
	HCT_VECTOR_SECTION,
	/*
	 * A softirq in the middle of the same call, on the same acomp or hold. The ioctl
	 * fails with ETIME if none gets in, and with EILSEQ if the outer call is spoilt.
	 */
	HCT_MIDWAY,
};

/**
 * struct hct_call - one call of the algorithm
 * @src: address of the input
 * @dst: address of the output
 * @slen: length of the input
 * @dlen: room for the output, then its length
 * @decompress: the direction
 * @context: an &enum hct_context
 * @result: what the algorithm returned
 *
 * The kernel's buffers are as misaligned as @src and @dst. The ioctl fails
 * with EOVERFLOW if the algorithm wrote outside its room.
 */
struct hct_call {
	__aligned_u64 src;
	__aligned_u64 dst;
	__u32 slen;
	__u32 dlen;
	__u32 decompress;
	__u32 context;
	__s32 result;
};

/* Hold the algorithm until the file is closed. The argument is an enum hct_api. */
#define HCT_TAKE		_IO('h', 0xf0)
#define HCT_CALL		_IOWR('h', 0xf1, struct hct_call)
/* Make the last step of loading huffcomp fail, until the file is closed. */
#define HCT_OBSTRUCT		_IO('h', 0xf2)
/* HCT_TAKE, by the name huffcomp-max. HCT_API_DIRECT has no names. */
#define HCT_TAKE_MAX		_IO('h', 0xf3)

#endif /* HUFFCOMP_TEST_H */
