#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: guest.sh PAGE_KIB
#
# In an arm64 guest: the NEON code runs, and leaves programs' registers alone.

if [ -z "$HUFFCOMP_GUEST" ]; then
	echo "This test swaps to zram0, so it runs only in a guest."
	exit 4
fi

# shellcheck source=selftests/lib/assert.sh
. /test/lib/assert.sh

PAGE_KIB=$1
ZRAM=/sys/block/zram0
CGROUP=/sys/fs/cgroup/small

# swap_through MODULE [PARAMETER]: start again, with that module under the only swap.
swap_through()
{
	if [ -d $ZRAM ]; then
		swapoff /dev/zram0
		rmmod zram huffcomp
	fi
	insmod "$@"
	modprobe zram
	echo huffcomp >$ZRAM/comp_algorithm
	echo 32M >$ZRAM/disksize
	mkswap /dev/zram0 >/dev/null
	swapon /dev/zram0
}

test_page_size()
{
	has /proc/self/smaps "^KernelPageSize: +$PAGE_KIB kB"
}

test_chooses_neon()
{
	swap_through "$(modinfo -n huffcomp)"
	dmesg >out
	has out 'huffcomp: version .*, neon code'
}

test_registers_survive_reclaim_at_each_level()
{
	for level in 1 3 2; do
		swap_through "$(modinfo -n huffcomp)" level=$level
		hold_registers pageout
	done
}

test_registers_survive_page_faults()
{
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir $CGROUP
	echo 3M >$CGROUP/memory.max
	sh -c "echo 0 >$CGROUP/cgroup.procs && exec hold_registers faults"
}

# Where a vector section can be preempted, the kernel must keep the codec's registers too.
test_registers_and_pages_survive_preemption()
{
	cat /sys/kernel/debug/sched/preempt 2>/dev/null || uname -v
	hold_registers pageout preempted
}

test_huffctl_bench_uses_neon()
{
	head -c 256k /usr/bin/busybox >pages
	exits 0 huffctl bench --rounds 1 pages
	has out neon
	has out '^huffcomp-2 +[0-9.]+%'
	exits 0 huffctl bench --zram --rounds 1 pages
	has out '^huffcomp +[0-9.]+%'
}

# The last two use a module that does not tell the kernel of its vector sections.
# Only NEON code can then change a register, so they show that it runs, and that
# hold_registers can fail. It runs alone, as that module would harm any other.
test_unguarded_portable_code_changes_no_register()
{
	swap_through /test/unguarded.ko max_variant=portable
	hold_registers pageout alone
}

test_unguarded_neon_code_is_caught()
{
	swap_through /test/unguarded.ko
	exits 1 hold_registers pageout alone
	has err 'vector registers changed'
	cat err
}

# Reading ahead would bring pages in without a fault that is counted.
echo 0 >/proc/sys/vm/page-cluster
set -- page_size chooses_neon registers_survive_reclaim_at_each_level \
	registers_survive_page_faults registers_and_pages_survive_preemption \
	huffctl_bench_uses_neon unguarded_portable_code_changes_no_register \
	unguarded_neon_code_is_caught
ktap_plan $#
for name; do
	ktap_test "$(uname -r): $name" "test_$name"
done
ktap_finish
