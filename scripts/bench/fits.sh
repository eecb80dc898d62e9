#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: fits.sh [algorithms|machines]...
#
# Print how much memory a program can have before the OOM killer ends it.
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

# machine TITLE ZRAM-PERCENT DISK-PERCENT TARGET [COMMAND...]: that starts a protection.
machine()
{
	title=$1 zram=$((RAM * $2 / 100)) disk=$((RAM * $3 / 100)) target=$4
	shift 4
	printf '%-34s' "$title"
	for pages in $REAL $HALF $NOISE; do
		clean_slate
		[ $zram -eq 0 ] || swap_on zram0 zstd $zram
		[ $disk -eq 0 ] || start_disk $disk
		"$@"
		start_hog "$pages" $CGROUP
		run_out
		before=$held
		huffctl use "$target" >/dev/null 2>&1
		start_hog "$pages" $CGROUP
		run_out
		printf ' %8d -> %4d' "$before" "$held"
	done
	echo
}

machines()
{
	printf '%-34s %16s %16s %16s\n' 'MiB before and after the switch' real 'half random' random
	machine 'zram' 50 0 zram
	machine 'zram, a disk of 12%' 50 12 zram
	machine 'zram, a disk of 45%' 50 45 zram
	machine 'zram, earlyoom' 50 0 zram start_earlyoom
	machine 'a disk of 100%, to zswap' 0 100 zswap
	machine 'zram, a disk of 100%, to zswap' 50 100 zswap
}

echo "Linux $(uname -r), $RAM MiB of RAM: the memory that a program held when it was killed"
modprobe huffcomp
[ $# -gt 0 ] || set -- algorithms machines
for table; do
	"$table"
done
