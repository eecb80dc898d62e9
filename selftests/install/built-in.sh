#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: built-in.sh started|not-started|plain
#
# In a guest whose kernel has huffcomp, zram and obstacle.c built in; or with "plain",
# only zram, the library and its KUnit suite.

# shellcheck source=selftests/install/lib.sh
. /test/lib.sh

exports_returned()
{
	prints "$1" sh -c 'cd /sys/module/obstacle/parameters && cat hold compress decompress | xargs'
}

start_swap()
{
	echo 16M >$ZRAM/disksize
	mkswap /dev/zram0
	swapon /dev/zram0
}

test_exports_work()
{
	exports_returned '1 0 0'
}

test_zram_swaps_on_it_by_default()
{
	has $ZRAM/comp_algorithm '\[huffcomp]'
	start_swap
	swap_through_huffcomp
	exits 0 huffctl
	lacks out '^problem'
}

test_zswap_takes_it()
{
	exits 0 huffctl use zswap
	swap_out 512
	has /proc/meminfo '^Zswapped: *[0-9]{4} kB'
	swap_in
}

test_zram_refuses_it()
{
	lacks $ZRAM/comp_algorithm huffcomp
	# It is the kernel's default.
	exits 1 sh -c "echo 16M >$ZRAM/disksize"
	for algorithm in huffcomp huffcomp-max; do
		exits 1 sh -c "echo $algorithm >$ZRAM/comp_algorithm"
	done
	prints 0 cat $ZRAM/disksize
}

test_exports_refuse()
{
	exports_returned '-19 -19 -19'
}

test_zswap_refuses_it()
{
	echo Y >$ZSWAP/enabled
	exits 1 sh -c "echo huffcomp >$ZSWAP/compressor"
	echo N >$ZSWAP/enabled
}

test_zram_swaps_on_another()
{
	echo lz4 >$ZRAM/comp_algorithm
	start_swap
	swap_out_and_in
}

test_huffctl_says_why()
{
	huffctl >status
	has status '^problem .*built into this kernel, but did not start'
	prints 1 grep -c '^problem' status
	if grep -q 'initcall_blacklist=huffcomp_init' /proc/cmdline; then
		has status '^remedy .*initcall_blacklist'
	else
		has status '^remedy .*dmesg'
		dmesg | grep 'huffcomp: failed to start'
	fi
	complains 4 'did not start' huffctl set level 1
}

test_kunit_suite_passed()
{
	cp /sys/kernel/debug/kunit/huffcomp/results .
	has results '^ok [0-9]+ huffcomp$'
	has results 'pass:[1-9][0-9]* fail:0 skip:0'
	cp /sys/kernel/debug/kunit/huffcomp-planes/results .
	has results 'pass:[1-9][0-9]* fail:0 skip:0'
}

# stored_size ALGORITHM [LEVEL]: of a sample, which must come back.
stored_size()
{
	echo 1 >$ZRAM/reset
	echo "$1" >$ZRAM/comp_algorithm
	[ $# = 1 ] || echo "priority=0 level=$2" >$ZRAM/algorithm_params
	echo 1M >$ZRAM/disksize
	sample 256 | tee original >/dev/zram0
	cmp original /dev/zram0 >&2
	awk '{ print $2 }' $ZRAM/mm_stat
}

test_swaps_without_networking()
{
	exits 1 test -e /proc/self/net -o -e /proc/crypto
	has $ZRAM/comp_algorithm '\[huffcomp]'
	start_swap
	swap_out 512
	awk '{ print; exit !($1 > 1500000 && $2 < $1 * 0.6) }' $ZRAM/mm_stat
	swap_in
	swapoff /dev/zram0
}

test_levels_work()
{
	fast=$(stored_size huffcomp 1) usual=$(stored_size huffcomp) least=$(stored_size huffcomp-max)
	[ "$fast" -gt "$usual" ] || fail "level 1 stores $fast, and level 2 $usual"
	[ "$usual" -gt "$least" ] || fail "level 2 stores $usual, and level 4 $least"
	prints "$usual" stored_size huffcomp 2
	prints "$least" stored_size huffcomp 19
}

test_huffctl_cannot_reach_it()
{
	huffctl --json >status
	prints '["no_netlink"]' jq -c '[.problems[].id]' status
	complains 4 'no netlink interface' huffctl stats
}

if [ "$1" = plain ]; then
	run_tests "built in, plain" kunit_suite_passed swaps_without_networking levels_work \
		huffctl_cannot_reach_it
elif [ "$1" = started ]; then
	run_tests "built in" exports_work zram_swaps_on_it_by_default zswap_takes_it
else
	run_tests "built in, $1" zram_refuses_it exports_refuse zswap_refuses_it \
		zram_swaps_on_another huffctl_says_why
fi
