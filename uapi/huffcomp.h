/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The generic-netlink interface of huffcomp.ko.
 *
 * Resolve the family HUFFCOMP_GENL_NAME through the netlink controller. That
 * loads the module if it is installed, and fails with ENOENT otherwise. The
 * family is visible in every network namespace and has no header of its own,
 * no dumps and no multicast groups. Documentation/netlink/specs/huffcomp.yaml
 * describes it for the ynl tools, and must change with this file.
 *
 * Requests
 *	Send NLM_F_REQUEST | NLM_F_ACK, and mark nests with NLA_F_NESTED. A
 *	request is checked whole and then applied whole: after an error nothing
 *	has changed. Set NETLINK_EXT_ACK on the socket to get a sentence that
 *	explains each refusal. Any command can fail with:
 *
 *	EINVAL	an attribute is unknown, missing, repeated or of the wrong size
 *	ERANGE	an attribute's value or length is outside its limits
 *	EPERM	the command is marked "privileged" and the sender lacks
 *		CAP_SYS_ADMIN in the initial user namespace
 *	ENOMEM	the kernel is out of memory
 *
 * Replies
 *	A reply is one message, with the command of its request. It can be
 *	longer than a page, so find its length with MSG_PEEK | MSG_TRUNC. Skip
 *	attributes that you do not know: this interface grows, but what is here
 *	keeps its number and meaning.
 *
 * Integers are in host byte order, and strings end with a NUL. An attribute
 * appears at most once unless it is marked "repeated".
 */
#ifndef _UAPI_HUFFCOMP_H
#define _UAPI_HUFFCOMP_H

#define HUFFCOMP_GENL_NAME		"huffcomp"
#define HUFFCOMP_GENL_VERSION		1

/* Room for the name of a code, including its NUL. */
#define HUFFCOMP_CODE_NAME_SIZE		16
#define HUFFCOMP_CODE_SYMBOLS		256

/**
 * enum huffcomp_cmd - commands, with attributes from &enum huffcomp_attr
 * @HUFFCOMP_CMD_UNSPEC: unused
 * @HUFFCOMP_CMD_GET_INFO: Takes nothing. Replies with VERSION, VARIANT, LEVEL,
 *	LEVEL_MAX, TIMING, CODE_MAX_BITS, CUSTOM_CODES, HOLDERS, DECODE_ERRORS and
 *	LAYOUT.
 * @HUFFCOMP_CMD_SET: Privileged. Takes LEVEL, TIMING or both. No reply.
 *	zswap uses a new level from its next page on. A zram device on Linux
 *	6.12 or later keeps the level that it started with. Before 6.12 it
 *	cannot, so while one uses huffcomp a different level fails with EBUSY.
 * @HUFFCOMP_CMD_GET_STATS: Privileged, since exact sizes tell about other
 *	users' memory. Takes nothing. Replies with COMPRESS and DECOMPRESS,
 *	counted since the module was loaded or the last RESET_STATS.
 * @HUFFCOMP_CMD_RESET_STATS: Privileged. Takes nothing. Replies as GET_STATS
 *	does and starts again from zero, in one step, so that each count is
 *	reported exactly once.
 * @HUFFCOMP_CMD_GET_TABLES: Takes nothing. Replies with a CODE for every code
 *	in use.
 * @HUFFCOMP_CMD_LOAD_TABLES: Privileged. Takes one or more CODE, each name at
 *	most once. No reply. Every code that the request leaves out gets its
 *	built-in lengths, whatever was loaded before. Fails with ENOENT for a
 *	name that GET_TABLES does not list, EINVAL for unusable lengths, and
 *	EBUSY if the tables would change while HOLDERS is not zero.
 * @HUFFCOMP_CMD_RESET_TABLES: Privileged. Takes nothing. No reply. Returns to
 *	the built-in tables, or fails with EBUSY as LOAD_TABLES does.
 * @__HUFFCOMP_CMD_COUNT: the number of values
 */
enum huffcomp_cmd {
	HUFFCOMP_CMD_UNSPEC,
	HUFFCOMP_CMD_GET_INFO,
	HUFFCOMP_CMD_SET,
	HUFFCOMP_CMD_GET_STATS,
	HUFFCOMP_CMD_RESET_STATS,
	HUFFCOMP_CMD_GET_TABLES,
	HUFFCOMP_CMD_LOAD_TABLES,
	HUFFCOMP_CMD_RESET_TABLES,
	__HUFFCOMP_CMD_COUNT
};

#define HUFFCOMP_CMD_MAX		(__HUFFCOMP_CMD_COUNT - 1)

/**
 * enum huffcomp_attr - the top level of every message
 * @HUFFCOMP_A_UNSPEC: unused
 * @HUFFCOMP_A_VERSION: string: the module's release, such as "0.1.0"
 * @HUFFCOMP_A_VARIANT: string: the instructions in use, such as "portable",
 *	"sse", "bmi2", "avx2", "avx512" or "neon". Later releases may add names.
 * @HUFFCOMP_A_LEVEL: u32: the compression level, from 0 to LEVEL_MAX
 * @HUFFCOMP_A_LEVEL_MAX: u32: the highest level
 * @HUFFCOMP_A_TIMING: u32: 1 if calls are timed for LATENCY, 0 if not
 * @HUFFCOMP_A_CODE_MAX_BITS: u32: the longest code length allowed
 * @HUFFCOMP_A_CUSTOM_CODES: u32: how many codes differ from their built-in
 *	lengths; 0 means that the built-in tables are in use
 * @HUFFCOMP_A_HOLDERS: u32: references to the algorithm. A zram device or a
 *	zswap pool takes one, or one for each CPU.
 * @HUFFCOMP_A_COMPRESS: nest of &enum huffcomp_stats_attr
 * @HUFFCOMP_A_DECOMPRESS: nest of &enum huffcomp_stats_attr
 * @HUFFCOMP_A_CODE: repeated nest of &enum huffcomp_code_attr
 * @HUFFCOMP_A_DECODE_ERRORS: u32: blocks that did not decode since the module
 *	was loaded. RESET_STATS leaves it as it is. Since 0.3.0.
 * @HUFFCOMP_A_LAYOUT: string: how blocks hold their codewords: "lanes" or
 *	"planes". Since 0.4.0.
 * @__HUFFCOMP_A_COUNT: the number of values
 */
enum huffcomp_attr {
	HUFFCOMP_A_UNSPEC,
	HUFFCOMP_A_VERSION,
	HUFFCOMP_A_VARIANT,
	HUFFCOMP_A_LEVEL,
	HUFFCOMP_A_LEVEL_MAX,
	HUFFCOMP_A_TIMING,
	HUFFCOMP_A_CODE_MAX_BITS,
	HUFFCOMP_A_CUSTOM_CODES,
	HUFFCOMP_A_HOLDERS,
	HUFFCOMP_A_COMPRESS,
	HUFFCOMP_A_DECOMPRESS,
	HUFFCOMP_A_CODE,
	HUFFCOMP_A_DECODE_ERRORS,
	HUFFCOMP_A_LAYOUT,
	__HUFFCOMP_A_COUNT
};

#define HUFFCOMP_A_MAX			(__HUFFCOMP_A_COUNT - 1)

/**
 * enum huffcomp_code_attr - one canonical Huffman code; both are required
 * @HUFFCOMP_A_CODE_UNSPEC: unused
 * @HUFFCOMP_A_CODE_NAME: string that fits HUFFCOMP_CODE_NAME_SIZE: the stream
 *	that the code is for. The set of names may differ between releases.
 * @HUFFCOMP_A_CODE_LENGTHS: HUFFCOMP_CODE_SYMBOLS bytes: the length in bits of
 *	each symbol's codeword. Each is from 1 to CODE_MAX_BITS, and the code is
 *	complete: the sum of 2 to the power of minus each length is exactly 1.
 * @__HUFFCOMP_A_CODE_COUNT: the number of values
 */
enum huffcomp_code_attr {
	HUFFCOMP_A_CODE_UNSPEC,
	HUFFCOMP_A_CODE_NAME,
	HUFFCOMP_A_CODE_LENGTHS,
	__HUFFCOMP_A_CODE_COUNT
};

#define HUFFCOMP_A_CODE_MAX		(__HUFFCOMP_A_CODE_COUNT - 1)

/**
 * enum huffcomp_stats_attr - the counters of one direction, over all CPUs
 * @HUFFCOMP_A_STATS_UNSPEC: unused
 * @HUFFCOMP_A_STATS_PAD: padding before a u64; skip it
 * @HUFFCOMP_A_STATS_CALLS: u64: all calls, whatever their result
 * @HUFFCOMP_A_STATS_BYTES_IN: u64: bytes given to the calls that succeeded
 * @HUFFCOMP_A_STATS_BYTES_OUT: u64: bytes that those calls produced
 * @HUFFCOMP_A_STATS_ERRORS: u64: calls that failed, not counting NO_FIT. To
 *	compress, that takes an input above 128 KiB.
 * @HUFFCOMP_A_STATS_NO_FIT: u64, compress only: calls whose output did not fit
 *	the caller's buffer, as happens to incompressible pages in zswap
 * @HUFFCOMP_A_STATS_MODE: repeated nest of &enum huffcomp_counter_attr,
 *	compress only: blocks made, by mode ("stored", "repeat", "huffman",
 *	"match", "word"). With NO_FIT and ERRORS they add up to CALLS.
 * @HUFFCOMP_A_STATS_CAUSE: repeated nest of &enum huffcomp_counter_attr,
 *	decompress only: ERRORS by cause ("header", "truncated", "code",
 *	"token", "no_space")
 * @HUFFCOMP_A_STATS_SIZES: nest of &enum huffcomp_histogram_attr, compress
 *	only: the lengths in bytes of the blocks made
 * @HUFFCOMP_A_STATS_LATENCY: nest of &enum huffcomp_histogram_attr: the
 *	durations in nanoseconds of the calls made while TIMING was 1, but for
 *	those in LATENCY_MAX_LEVEL
 * @HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL: nest of &enum huffcomp_histogram_attr,
 *	compress only: the same for the highest level, which is for idle pages
 *	and many times slower. Since 0.3.0.
 * @__HUFFCOMP_A_STATS_COUNT: the number of values
 *
 * Calls go on while the counters are read, so a reply may hold part of the
 * counts of a call in progress.
 */
enum huffcomp_stats_attr {
	HUFFCOMP_A_STATS_UNSPEC,
	HUFFCOMP_A_STATS_PAD,
	HUFFCOMP_A_STATS_CALLS,
	HUFFCOMP_A_STATS_BYTES_IN,
	HUFFCOMP_A_STATS_BYTES_OUT,
	HUFFCOMP_A_STATS_ERRORS,
	HUFFCOMP_A_STATS_NO_FIT,
	HUFFCOMP_A_STATS_MODE,
	HUFFCOMP_A_STATS_CAUSE,
	HUFFCOMP_A_STATS_SIZES,
	HUFFCOMP_A_STATS_LATENCY,
	HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL,
	__HUFFCOMP_A_STATS_COUNT
};

#define HUFFCOMP_A_STATS_MAX		(__HUFFCOMP_A_STATS_COUNT - 1)

/**
 * enum huffcomp_counter_attr - a counter that names itself
 * @HUFFCOMP_A_COUNTER_UNSPEC: unused
 * @HUFFCOMP_A_COUNTER_PAD: padding before a u64; skip it
 * @HUFFCOMP_A_COUNTER_NAME: string of lower-case letters, digits and
 *	underscores. The set of names follows the block format, and so may
 *	differ between releases.
 * @HUFFCOMP_A_COUNTER_VALUE: u64
 * @__HUFFCOMP_A_COUNTER_COUNT: the number of values
 */
enum huffcomp_counter_attr {
	HUFFCOMP_A_COUNTER_UNSPEC,
	HUFFCOMP_A_COUNTER_PAD,
	HUFFCOMP_A_COUNTER_NAME,
	HUFFCOMP_A_COUNTER_VALUE,
	__HUFFCOMP_A_COUNTER_COUNT
};

#define HUFFCOMP_A_COUNTER_MAX		(__HUFFCOMP_A_COUNTER_COUNT - 1)

/**
 * enum huffcomp_histogram_attr - a histogram
 * @HUFFCOMP_A_HISTOGRAM_UNSPEC: unused
 * @HUFFCOMP_A_HISTOGRAM_PAD: padding before a u64; skip it
 * @HUFFCOMP_A_HISTOGRAM_SUM: u64: the sum of all samples
 * @HUFFCOMP_A_HISTOGRAM_BUCKET: repeated nest of &enum huffcomp_bucket_attr,
 *	in rising order, empty ones too. There are at most
 *	HUFFCOMP_MAX_BUCKETS, and their limits are fixed while the module is
 *	loaded.
 * @__HUFFCOMP_A_HISTOGRAM_COUNT: the number of values
 */
enum huffcomp_histogram_attr {
	HUFFCOMP_A_HISTOGRAM_UNSPEC,
	HUFFCOMP_A_HISTOGRAM_PAD,
	HUFFCOMP_A_HISTOGRAM_SUM,
	HUFFCOMP_A_HISTOGRAM_BUCKET,
	__HUFFCOMP_A_HISTOGRAM_COUNT
};

#define HUFFCOMP_A_HISTOGRAM_MAX	(__HUFFCOMP_A_HISTOGRAM_COUNT - 1)
#define HUFFCOMP_MAX_BUCKETS		256

/**
 * enum huffcomp_bucket_attr - one bucket of a histogram
 * @HUFFCOMP_A_BUCKET_UNSPEC: unused
 * @HUFFCOMP_A_BUCKET_PAD: padding before a u64; skip it
 * @HUFFCOMP_A_BUCKET_LIMIT: u64: the largest sample that belongs here. The
 *	last bucket has no limit, and lacks this attribute.
 * @HUFFCOMP_A_BUCKET_SAMPLES: u64: samples above the previous bucket's limit
 *	and up to this one's
 * @__HUFFCOMP_A_BUCKET_COUNT: the number of values
 */
enum huffcomp_bucket_attr {
	HUFFCOMP_A_BUCKET_UNSPEC,
	HUFFCOMP_A_BUCKET_PAD,
	HUFFCOMP_A_BUCKET_LIMIT,
	HUFFCOMP_A_BUCKET_SAMPLES,
	__HUFFCOMP_A_BUCKET_COUNT
};

#define HUFFCOMP_A_BUCKET_MAX		(__HUFFCOMP_A_BUCKET_COUNT - 1)

#endif /* _UAPI_HUFFCOMP_H */
