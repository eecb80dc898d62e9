#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: fits.sh [algorithms|machines|choices|pools|sizes]...
#
# Print how much memory a program can have before the OOM killer ends it, what that
# load writes to the disk, and how long it holds a second program up.
set -e
# shellcheck source=selftests/huffctl/use/guest/lib.sh
. /test/guest/lib.sh

# holds DEVICE ALGORITHM PERCENT: the sysctls are the kernel's at 50%, and otherwise ours.
holds()
{
	clean_slate
	load_able_zram
	swap_on zram0 "$2" $((RAM * $3 / 100))
	if [ "$3" -gt 50 ]; then
		echo 180 >/proc/sys/vm/swappiness
		echo 0 >/proc/sys/vm/page-cluster
	fi
	start_hog "$1"
	read -r started _ </proc/uptime
	flood
	read -r ended _ </proc/uptime
	printf ' %5d MiB %4d s' "$held" $((${ended%.*} - ${started%.*}))
}

# row TITLE DEVICE PERCENT
row()
{
	printf '%-34s' "$1"
	for algorithm in lz4 zstd huffcomp; do
		holds "$2" $algorithm "$3"
	done
	echo
}

algorithms()
{
	printf '%-34s %16s %16s %16s\n' "zram's size" lz4 zstd huffcomp
	row 'half of RAM' $REAL 50
	row "twice RAM, as 'huffctl use zram'" $REAL 200
	row '6 times RAM' $REAL 600
	row 'half of RAM, random bytes' $NOISE 50
	row 'twice RAM, random bytes' $NOISE 200
}

# leak DEVICE: prints the MiB that it held, and the seconds that a small program was stalled.
leak()
{
	rm -f stalls other
	mkfifo stalls other
	hog $REAL <other >stalls &
	exec 6>other 7<stalls
	echo -1000 >/proc/$!/oom_score_adj
	printf 'grow 4\ntime\n' >&6
	read -r _ <&7
	start_hog "$1" $CGROUP 6>&- 7<&-
	run_out
	echo rest >&6
	read -r stalled <&7
	stop_programs
	printf ' %5d %6s' "$held" "$stalled"
}

# load DEVICE: prints the MiB written for a program of 1.5 times RAM, which reads it all once.
load()
{
	written=$(disk_mib 7)
	start_hog "$1" $CGROUP
	printf 'grow %d\ncheck\n' $((RAM * 3 / 2)) >&4
	if read -r _ <&5 && read -r _ <&5; then
		printf ' %7d' $(($(disk_mib 7) - written))
	else
		printf ' %7s' killed
	fi
	stop_programs
}

# As "huffctl use" has left it, but for the algorithm. The reserve comes last, and so ranks last.
change_to_zstd()
{
	echo zstd >$ZSWAP/compressor
	awk '/zram/ { print $5, substr($1, 6), int($3 / 1024) + 1 }' /proc/swaps | sort -rn >devices
	while read -r priority name mib; do
		swapoff "/dev/$name"
		echo 1 >"/sys/block/$name/reset"
		swap_on "$name" zstd "$mib" "$priority"
	done <devices
}

# set_up ZRAM-PERCENT DISK-PERCENT
set_up()
{
	clean_slate
	[ "$1" -eq 0 ] || swap_on zram0 zstd $((RAM * $1 / 100))
	[ "$2" -eq 0 ] || start_disk $((RAM * $2 / 100))
}

heading()
{
	printf '\n%-34s %12s %12s %12s %7s\n' "$1" real 'half random' random written
}

# measure TITLE
measure()
{
	printf '%-34s' "$1"
	for pages in $REAL $HALF $NOISE; do
		leak "$pages"
	done
	load $REAL
	echo
}

# machine TITLE ZRAM-PERCENT DISK-PERCENT
machine()
{
	set_up "$2" "$3"
	measure "$1"
	target=$(huffctl use --json 2>/dev/null | jq -r .target)
	measure "  'huffctl use' chose $target"
	change_to_zstd
	measure '  the same with zstd'
}

machines()
{
	heading 'MiB held, seconds stalled'
	machine 'no swap' 0 0
	machine 'zram' 50 0
	machine 'a disk of 12%' 0 12
	machine 'a disk of 100%' 0 100
	machine 'zram, a disk of 100%' 50 100
}

choices()
{
	heading 'The disk, and the target'
	for percent in 25 40 60; do
		for target in zram zswap; do
			set_up 0 "$percent"
			huffctl use "$target" >/dev/null 2>&1
			measure "a disk of $percent%, $target"
		done
	done
}

# Prints the MiB that a program reads again of its 48 MiB file, beside a load of 1.5 times RAM.
rereads()
{
	mount -t ext4 $FILES /mnt
	head -c $((48 << 20)) /dev/zero >/mnt/file
	sync
	read_before=$(disk_mib 3 $FILES)
	(while cat /mnt/file >/dev/null 2>&1; do sleep 0.2; done) &
	reader=$!
	load $REAL >/dev/null
	rm /mnt/file
	wait $reader || true
	umount /mnt
	echo "  a file is read again: $(($(disk_mib 3 $FILES) - read_before)) MiB"
}

pools()
{
	heading "zswap's pool, a disk of 100%"
	set_up 0 100
	measure 'no zswap'
	rereads
	for percent in 20 30 40 50 60; do
		set_up 0 100
		huffctl use zswap --size "$percent%" >/dev/null 2>&1
		measure "$percent% of RAM"
		rereads
	done
}

sizes()
{
	heading "zram's size, no disk"
	for percent in 50 100 150 200; do
		set_up 50 0
		huffctl use zram --size "$percent%" >/dev/null 2>&1
		measure "$percent% of RAM"
	done
}

echo "Linux $(uname -r), $RAM MiB of RAM"
modprobe huffcomp
[ $# -gt 0 ] || set -- algorithms machines
for table; do
	"$table"
done
