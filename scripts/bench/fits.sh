#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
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

echo "Linux $(uname -r), $RAM MiB of RAM: memory held at the OOM kill, and time to get there"
printf '%-34s %16s %16s %16s\n' "zram's size" lz4 zstd huffcomp
row 'half of RAM' $REAL 50
row "twice RAM, as 'huffctl use zram'" $REAL 200
row '6 times RAM' $REAL 600
row 'half of RAM, random bytes' $NOISE 50
row 'twice RAM, random bytes' $NOISE 200
