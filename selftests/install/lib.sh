# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# What the guests' tests share.

[ "${HUFFCOMP_GUEST-}" ] || { echo "$0 takes over swap, so it runs only in a guest" >&2; exit 4; }
# shellcheck source=selftests/lib/assert.sh
. /test/lib/assert.sh

ZRAM=/sys/block/zram0
ZSWAP=/sys/module/zswap/parameters
CGROUP=/sys/fs/cgroup/swapper

# calls compress|decompress
calls()
{
	huffctl stats --prometheus | sed -n "s/^huffcomp_$1_calls_total //p"
}

# sample PAGES: print that much machine code and data.
sample()
{
	cat /usr/lib/x86_64-linux-gnu/*.so* 2>/dev/null | head -c $(($1 * 4096))
}

# swap_out PAGES: have the kernel swap that many out.
swap_out()
{
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir -p $CGROUP
	sample "$1" >original
	sh -c "echo 0 >$CGROUP/cgroup.procs && exec dd if=original of=/dev/shm/sample bs=1M 2>/dev/null"
	# zswap's shrinker would pass them straight on to the disk, to meet so large a demand.
	shrinks=$(cat $ZSWAP/shrinker_enabled 2>/dev/null) || true
	[ "$shrinks" != Y ] || echo N >$ZSWAP/shrinker_enabled
	# It fails if it got less than this, as it must.
	echo 64M 2>/dev/null >$CGROUP/memory.reclaim || true
	[ "$shrinks" != Y ] || echo Y >$ZSWAP/shrinker_enabled
	[ "$(cat $CGROUP/memory.swap.current)" -ge $(($1 * 3200)) ] || fail "too little was swapped out"
}

# See them come back intact.
swap_in()
{
	cmp original /dev/shm/sample
	rm /dev/shm/sample
	rmdir $CGROUP
}

swap_out_and_in()
{
	swap_out 512
	swap_in
}

# The same, and huffcomp must have seen most of the pages, both ways.
swap_through_huffcomp()
{
	compressed=$(calls compress) decompressed=$(calls decompress)
	swap_out_and_in
	[ "$(calls compress)" -ge $((compressed + 300)) ] || fail "huffcomp did not compress them"
	[ "$(calls decompress)" -ge $((decompressed + 300)) ] || fail "huffcomp did not decompress them"
}

# Whatever became of the last test, end with no zram and no huffcomp.
unload()
{
	umount /mnt 2>/dev/null || true
	swapoff /dev/zram0 2>/dev/null || true
	for module in zram huffcomp; do
		[ ! -d /sys/module/$module ] || rmmod $module
	done
}
