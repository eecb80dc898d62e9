# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# What the tests of huffctl in a guest share.

# shellcheck source=selftests/lib/status.sh
. /test/lib/status.sh

read -r RELEASE </proc/sys/kernel/osrelease
MODULES=/lib/modules/$RELEASE
MODULE=$MODULES/updates/huffcomp.ko
ZRAM=/sys/block/zram0
ZSWAP=/sys/module/zswap/parameters
DISK=/dev/vda
# Pages that are like a program's memory, and a file of them that can be swapped.
HEAP=/test/pages
SWAPPED=/dev/shm/swapped
CGROUP=/sys/fs/cgroup/swapped
# The number of pages in a round of traffic.
PAGES=64
# The level that huffcomp-max stands for.
HIGHEST=$(huffctl set --help | awk '$1 == "level" { last = $2 } END { print last }')
# Unset where the allocator cannot be chosen.
[ ! -e $ZSWAP/zpool ] || read -r DEFAULT_ALLOCATOR <$ZSWAP/zpool

# eventually COMMAND...: for what the kernel finishes in the background.
eventually()
{
	tries=600
	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || fail "$*: never true"
		sleep 0.1
	done
}

unloaded()
{
	[ ! -d /sys/module/huffcomp ] || rmmod huffcomp 2>/dev/null
}

# Starts a test from nothing, whatever became of the one before.
clean_slate()
{
	echo N >$ZSWAP/enabled
	rm -rf $SWAPPED /run/huffcomp /dev/shm/huffctl-*
	awk 'NR > 1 { print $1 }' /proc/swaps | xargs -r -n 1 swapoff
	echo lzo >$ZSWAP/compressor
	echo 20 >$ZSWAP/max_pool_percent
	[ -z "$DEFAULT_ALLOCATOR" ] || echo "$DEFAULT_ALLOCATOR" >$ZSWAP/zpool
	[ ! -d $ZRAM ] || echo 1 >$ZRAM/reset
	# The reserve of "use zswap".
	[ ! -d /sys/block/zram1 ] || rmmod zram
	[ ! -d /sys/module/huffcomp/holders/zram ] || rmmod zram
	eventually unloaded
}

# load_able_zram [FILE]: load a zram that can use huffcomp, in place of a stock one that cannot.
# shellcheck disable=SC2120 # FILE is optional
load_able_zram()
{
	modprobe -a zram huffcomp
	[ -e /test/zram.ko ] || return 0
	rmmod zram
	insmod "${1:-/test/zram.ko}"
}

# start_zram ALGORITHM: an empty name leaves it as it is.
start_zram()
{
	[ -d $ZRAM ] || modprobe zram
	[ -z "$1" ] || echo "$1" >$ZRAM/comp_algorithm
	echo 8M >$ZRAM/disksize
}

# Compresses $PAGES pages, and decompresses them.
traffic()
{
	dd if=/tmp/pages of=/dev/zram0 bs=4096 oflag=direct 2>/dev/null
	dd if=/dev/zram0 of=back bs=4096 count=$PAGES iflag=direct 2>/dev/null
	cmp /tmp/pages back
}

# busybox's own, which its shell prefers, takes no priority.
swapon()
{
	/bin/swapon "$@"
}

# start_swap DEVICE [OPTION]...
start_swap()
{
	mkswap "$1" >/dev/null
	swapon "$@"
}

# It has nothing to warn of.
use_zswap()
{
	exits 0 huffctl use zswap
	lacks err .
}

# Each write fails, for want of that much to reclaim. A page may get a second chance.
reclaim()
{
	# zswap's shrinker would pass the pages straight on to the disk, to meet so large a demand.
	shrinks=$(cat $ZSWAP/shrinker_enabled 2>/dev/null) || true
	[ "$shrinks" != Y ] || echo N >$ZSWAP/shrinker_enabled
	for _ in 1 2 3; do
		echo 1G 2>/dev/null >$CGROUP/memory.reclaim || true
	done
	[ "$shrinks" != Y ] || echo Y >$ZSWAP/shrinker_enabled
}

# swap_out FILE: copy it to $SWAPPED, and send that to swap.
swap_out()
{
	(echo 0 >$CGROUP/cgroup.procs && exec dd if="$1" of=$SWAPPED bs=1M 2>/dev/null)
	reclaim
}

# same_bytes FILE FILE: in an emulator, this is quicker than cmp.
same_bytes()
{
	[ "$(md5sum <"$1")" = "$(md5sum <"$2")" ] || fail "$1 and $2 differ"
}

# Sets zswap_data and zswap_total to the kernel's own counts, in bytes.
read_pool()
{
	while read -r label kib _; do
		case $label in
		Zswapped:) zswap_data=$((kib * 1024)) ;;
		Zswap:) zswap_total=$((kib * 1024)) ;;
		esac
	done </proc/meminfo
}

# hide FILE: until the test ends, or calls unhide.
hide()
{
	hidden=$1
	mv "$hidden" /tmp/hidden
	trap unhide EXIT
}

unhide()
{
	trap - EXIT
	rm -rf "$hidden"
	mv /tmp/hidden "$hidden"
}

as_namespace_root()
{
	as_user /bin/unshare --user --map-root-user --net "$@"
}

first_code()
{
	huffctl table show | awk 'NR == 2 { print $1 }'
}

sudo()
{
	"$@"
}

# follow ID: run the first command in the remedy last read, and see the problem go.
follow()
{
	remedy=$(sed -n "s/^$1 .* remedy //p" problems | sed "s|swapon PATH|swapon $DISK|")
	remedy=${remedy#*run \'}
	eval "${remedy%%\'*}"
	eventually is_mended "$1"
}

is_mended()
{
	read_status
	! grep -q "^$1 " problems
}
