# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# What the tests of "huffctl use" share with the benchmark of how much fits.

[ "${HUFFCOMP_GUEST-}" ] || { echo "$0 takes over swap, so it runs only in a guest" >&2; exit 4; }
# shellcheck source=selftests/lib/assert.sh
. /test/lib/assert.sh

ZRAM=/sys/block/zram0
ZSWAP=/sys/module/zswap/parameters
# Pages that compress well, by half and not at all.
REAL=/dev/vda HALF=/dev/vde NOISE=/dev/vdb
DISK=/dev/vdc FILES=/dev/vdd BACKING=/dev/vdf
CGROUP=/sys/fs/cgroup/parent/hog
SLEEP_HOOK=/usr/lib/systemd/system-sleep/huffcomp
NEW_ZRAM=/lib/modules/$(uname -r)/updates/huffcomp-zram.ko

# meminfo LABEL: in MiB.
meminfo()
{
	awk -v label="$1:" '$1 == label { print int($2 / 1024) }' /proc/meminfo
}

vmstat()
{
	awk -v name="$1" '$1 == name { print $2 }' /proc/vmstat
}

RAM=$(meminfo MemTotal)

swapped()
{
	echo $(($(meminfo SwapTotal) - $(meminfo SwapFree)))
}

# disk_mib FIELD [DEVICE]: the third of its statistics is what was read, and the seventh written.
disk_mib()
{
	awk -v field="$1" '{ print int($field / 2048) }' "/sys/block/$(basename "${2:-$DISK}")/stat"
}

needs_new_zram()
{
	[ -e "$NEW_ZRAM" ]
}

load_able_zram()
{
	modprobe huffcomp
	if needs_new_zram; then modprobe huffcomp-zram; else modprobe zram; fi
}

# swap_on NAME ALGORITHM MIB [PRIORITY]
swap_on()
{
	[ -d /sys/module/zram ] || modprobe zram
	[ -d "/sys/block/$1" ] || cat /sys/class/zram-control/hot_add >/dev/null
	echo "$2" >"/sys/block/$1/comp_algorithm"
	echo "$3M" >"/sys/block/$1/disksize"
	mkswap "/dev/$1" >/dev/null
	/bin/swapon -p "${4:-100}" "/dev/$1"
}

swap_on_zstd()
{
	swap_on zram0 zstd $((RAM / 2))
}

# start_disk MIB [OPTION]...
start_disk()
{
	mkswap $DISK $(($1 * 1024)) >/dev/null
	shift
	/bin/swapon "$@" $DISK
}

# start_earlyoom [OPTION]...
# shellcheck disable=SC2120
start_earlyoom()
{
	: >earlyoom.log
	(earlyoom -r 0 "$@" >earlyoom.log 2>&1 3>&- 4>&- 5>&- &)
	until grep -q SIGKILL earlyoom.log; do sleep 0.1; done
}

# start_hog DEVICE [CGROUP]
start_hog()
{
	rm -f orders answers
	mkfifo orders answers
	(
		echo 1000 >/proc/self/oom_score_adj
		[ -z "${2-}" ] || echo 0 >"$2/cgroup.procs"
		exec hog "$1"
	) <orders >answers &
	hog=$!
	exec 4>orders 5<answers
}

# tell ORDER: sets answer.
tell()
{
	echo "$1" >&4
	read -r answer <&5 || fail "the program ended on '$1'"
}

# Sets held to the MiB that the program had when it ended, and ended to its exit status.
run_out()
{
	kills=$(vmstat oom_kill) ended=0
	echo flood >&4
	while read -r answer; do
		held=$answer
	done <&5
	wait "$hog" 2>/dev/null || ended=$?
}

flood()
{
	run_out
	[ "$(vmstat oom_kill)" -gt "$kills" ] || fail "the program ended without the OOM killer"
}

stop_programs()
{
	killall -q -9 hog earlyoom || true
	while pidof hog earlyoom >/dev/null; do sleep 0.1; done
	rm -f /dev/shm/pages
}

lift_cgroup_limits()
{
	for limit in "${CGROUP%/*}"/memory*.max "$CGROUP"/memory*.max; do
		echo max >"$limit"
	done
}

clean_slate()
{
	stop_programs
	lift_cgroup_limits
	echo 0 >/proc/sys/vm/overcommit_memory
	awk 'NR > 1 { print $1 }' /proc/swaps | xargs -r -n 1 swapoff
	umount /mnt 2>/dev/null || true
	[ ! -d /sys/module/zram ] || rmmod zram
	echo N >$ZSWAP/enabled
	echo lzo >$ZSWAP/compressor
	echo 20 >$ZSWAP/max_pool_percent
	[ ! -e $ZSWAP/shrinker_enabled ] || echo N >$ZSWAP/shrinker_enabled
	grep -qx 0:0 /sys/power/resume || echo 0:0 >/sys/power/resume
	rm -rf /run/huffcomp /run/systemd /etc/sysctl.d
	echo 60 >/proc/sys/vm/swappiness
	echo 3 >/proc/sys/vm/page-cluster
	huffctl set level 2
}

# The OOM killer's reports take a serial port long to print.
echo 0 >/proc/sys/vm/oom_dump_tasks
mkdir -p $CGROUP
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
echo +memory >"${CGROUP%/*}/cgroup.subtree_control"
