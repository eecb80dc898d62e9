#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: random.sh FIRST-SEED LAST-SEED
#
# Random set-ups go through a switch and back. Nothing may be killed, no write may fail and
# no page change. The dry run must foretell each outcome, and the machine end as it began.

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

# A dry run may differ if the room that is missing is under this many MiB, since memory moves.
TOO_CLOSE_TO_CALL=3
# The program stops growing while so many MiB of RAM are left, once swap is full.
HEADROOM=24

# pick WORD...: sets picked. The shell's own numbers would differ between its releases.
pick()
{
	dice=$(((dice * 1103515245 + 12345) % 2147483648))
	shift $((dice / 65536 % $#))
	picked=$1
}

# one_in NUMBER
one_in()
{
	# shellcheck disable=SC2046
	pick $(seq "$1")
	[ "$picked" -eq 1 ]
}

add_zram()
{
	[ -d /sys/module/zram ] || modprobe zram
	[ -d "/sys/block/$1" ] || cat /sys/class/zram-control/hot_add >/dev/null
	if [ "$1" = zram0 ] && one_in 4; then
		echo $BACKING >$ZRAM/backing_dev
	fi
	pick zstd lz4
	echo "$picked" >"/sys/block/$1/comp_algorithm"
	pick 12 25 50 50 100
	echo "$((RAM * picked / 100))M" >"/sys/block/$1/disksize"
	mkswap -L "$1" "/dev/$1" >/dev/null
	pick '' -d
	discard=$picked
	pick -1 -1 5 100 100 32767
	/bin/swapon ${discard:+"$discard"} -p "$picked" "/dev/$1"
}

add_disk()
{
	pick 12 45 100 100
	size=$((RAM * picked / 100))
	pick -1 -1 -1 0 10
	start_disk "$size" -p "$picked"
}

add_swap()
{
	! one_in 2 || load_able_zram
	pick none none first last last last
	disk=$picked
	[ "$disk" != first ] || add_disk
	pick '' zram0 zram0 zram0 zram0 'zram0 zram1' 'zram0 zram1 zram2'
	for name in $picked; do
		add_zram "$name"
	done
	[ "$disk" != last ] || add_disk
	! one_in 6 || echo Y >$ZSWAP/enabled
}

# Random bytes in zram free no memory, so they need a disk that the kernel can still reach.
has_headroom()
{
	[ "$(meminfo MemAvailable)" -le $HEADROOM ] || return 0
	cat /proc/swaps /sys/block/zram*/mm_stat 2>/dev/null |
		awk -v noise="$has_noise" -v ram="$RAM" -v least=$HEADROOM '
			/^.dev.zram/ { zram += $3 / 1024; in_zram += ($3 - $4) / 1024 }
			/^.dev.vd/ { on_disk += ($3 - $4) / 1024 }
			/^ *[0-9]/ { used += $3 / 1048576 }
			END { exit noise ? on_disk <= least || zram > ram / 2 : \
				on_disk + in_zram <= least || used > ram / 3 }'
}

# grow_by PERCENT: of RAM, or less if that would not fit.
grow_by()
{
	pick $REAL $REAL $HALF $NOISE
	[ "$picked" != $NOISE ] || has_noise=1
	tell "from $picked"
	echo "grows by $1% of RAM from $picked"
	goal=$((answer + RAM * $1 / 100))
	while [ "$answer" -lt $goal ] && has_headroom; do
		tell 'grow 6'
	done
}

fill()
{
	start_hog $REAL $CGROUP
	tell rest
	for _ in 1 2; do
		pick 5 20 40 60 90
		grow_by "$picked"
		pick 0 0 15 40
		echo "$((RAM * picked / 100))M" 2>/dev/null >$CGROUP/memory.reclaim || true
	done
	if grep -qs ^/ $ZRAM/backing_dev && one_in 2; then
		write_back zram0
	fi
}

# limit FILE USAGE-FILE PERCENT...: in either cgroup.
limit()
{
	pick $CGROUP "${CGROUP%/*}"
	file=$picked/$1 used=$(cat "$picked/$2")
	shift 2
	pick "$@"
	echo $((used * picked / 100 + (2 << 20))) >"$file"
	echo "$file is $picked% of what is used"
}

# They come last, so that the set-up itself cannot run into them.
add_limits()
{
	! one_in 4 || limit memory.max memory.current 100 150 400
	! one_in 4 || limit memory.swap.max memory.swap.current 50 100 300
	for device in /sys/block/zram*; do
		pick 0 0 0 0 0 2 15 40
		# With so little RAM left, starting any program would run into the tightest limit.
		[ "$picked" -ne 2 ] || [ "$(meminfo MemAvailable)" -gt 8 ] || picked=15
		[ "$picked" -eq 0 ] || ! grep -q "/${device##*/} " /proc/swaps ||
			awk -v mib="$picked" '{ printf "%d", $3 + mib * 1048576 }' "$device/mm_stat" \
				>"$device/mem_limit"
	done
	if one_in 6 && [ "$(meminfo MemAvailable)" -gt $((RAM / 5)) ]; then
		pick 10 10 15
		start_earlyoom -m "$picked"
	fi
}

is_too_close_to_call()
{
	cat foretold.err err | awk -v most=$TOO_CLOSE_TO_CALL '
		match($0, /free about [0-9.]+ [A-Za-z]+/) {
			split(substr($0, RSTART, RLENGTH), word, " ")
			close_call = word[4] != "MiB" || word[3] < most
		} END { exit !close_call }'
}

# uses TARGET [OPTION]...: sets code to 0 if it did, and to 6 if it declined.
uses()
{
	state >untouched
	foretold=0 code=0
	huffctl use "$@" --dry-run >foretold.out 2>foretold.err || foretold=$?
	state | diff untouched -
	huffctl use "$@" >out 2>err || code=$?
	echo "use $1: $code"
	cat out err
	[ $code -eq 0 ] || [ $code -eq 6 ] || fail "it failed"
	[ $code -eq 0 ] || state | diff untouched -
	# Whether a disk gets its old priority back depends on the pages that went there meanwhile.
	sed -i '/^That was a dry run/d; /: priority 0 -> /d' foretold.out out
	if [ $code -ne $foretold ] || ! diff foretold.out out; then
		is_too_close_to_call || fail "the dry run gave $foretold: $(cat foretold.err)"
		outcome="$outcome (too close to call)"
	fi
	outcome="$outcome $1:$code"
	[ $code -eq 0 ] || outcome="$outcome $(grep -m 1 -o 'huffctl: [^,]*' err | cut -c 9-)"
}

nothing_went_wrong()
{
	[ "$(vmstat oom_kill)" = "$kills" ] || fail "the OOM killer came"
	lacks earlyoom.log 'low memory'
	dmesg >log
	lacks log 'Write-error on swap'
}

# The program reads all its pages back, which its limits need not leave room for.
pages_are_the_same()
{
	killall -q earlyoom || true
	lift_cgroup_limits
	/bin/swapon -p 32767 /mnt/more
	tell check
	stop_programs
	swapoff /mnt/more
}

try_seed()
{
	dice=$(($1 * 2654435761 % 2147483648)) outcome='' has_noise=0
	clean_slate
	mount -t ext4 $FILES /mnt
	dmesg -c >/dev/null
	: >earlyoom.log
	kills=$(vmstat oom_kill)
	add_swap
	fill
	add_limits
	settings >begun
	cat /proc/swaps begun /sys/block/zram*/mm_stat 2>/dev/null || true
	grep -E '^(MemAv|AnonP|Zswap)' /proc/meminfo
	areas=$(awk 'NR > 1 { printf "^%s$|", $1 }' /proc/swaps)none
	ranks "$areas" >order

	pick zram zram zswap
	target=$picked
	if [ "$target" = zram ] && one_in 2; then
		uses zram --spill /mnt
	else
		uses "$target"
	fi
	[ "$target" = zswap ] || ranks "$areas" | diff order -
	[ $code -ne 0 ] || uses previous
	nothing_went_wrong
	pages_are_the_same
	exits 0 huffctl use previous
	settings | diff begun -
	echo "# seed $1:$outcome" >&3
}

mount -t ext4 $FILES /mnt
dd if=/dev/zero of=/mnt/more bs=1M count=128 conv=fsync 2>/dev/null
chmod 600 /mnt/more
mkswap /mnt/more >/dev/null

ktap_plan $(($2 - $1 + 1))
for seed in $(seq "$1" "$2"); do
	ktap_quiet_test "random set-up on $(uname -r): seed $seed" try_seed "$seed"
done
ktap_finish
