#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: built-in.sh started|not-started
#
# In a guest whose kernel has huffcomp, zram and obstacle.c built in.

# shellcheck source=selftests/install/lib.sh
. /test/lib.sh

ZSWAP=/sys/module/zswap/parameters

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

if [ "$1" = started ]; then
	run_tests "built in" exports_work zram_swaps_on_it_by_default zswap_takes_it
else
	run_tests "built in, $1" zram_refuses_it exports_refuse zswap_refuses_it \
		zram_swaps_on_another huffctl_says_why
fi
