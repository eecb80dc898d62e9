#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: choice.sh [TEST...]
#
# "huffctl use" with no target, zswap's pool, and what a user sees of the gain.

# The command takes no argument here, on purpose.
# shellcheck disable=SC2119

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

POOL=30
[ ! -e "$ZSWAP/shrinker_enabled" ] || POOL=40

# Figures differ from run to run, and so do the widths of their columns.
blur()
{
	sed -E 's/[0-9.]+( [KMG]?i?B)?/N/g; s/ +/ /g'
}

# is_in_readme COMMAND...: what it prints is, up to a line of three dots.
is_in_readme()
{
	"$@" >out 2>&1
	sed 's/^/# /' out >&3
	awk -v line="# $*" '/^(# |```|\.\.\.)/ { on = $0 == line; next } on' /test/README.md >shown
	has shown .
	! grep -A "$(($(wc -l <shown) + 1))" -xF "# $*" /test/README.md | grep -qxF ... ||
		sed -i "$(($(wc -l <shown) + 1)),\$d" out
	blur <shown >wanted
	blur <out | diff wanted - || fail "the README has other output for '$*'"
}

# zswap's default allocator goes by the kernel, and the README's has zbud.
test_readme_shows_real_output()
{
	clean_slate
	echo zbud >"$ZSWAP/zpool"
	start_disk "$RAM"
	rmmod huffcomp
	exits 0 huffctl
	has out "^huffcomp is not in use.* run 'sudo huffctl use'"
	lacks out modprobe
	is_in_readme huffctl use
	start_hog $REAL $CGROUP
	tell "grow $RAM"
	tell check
	is_in_readme huffctl
	is_in_readme huffctl savings
}

# run_load: sets written to the MiB that reach the disk, under a program of 1.5 times RAM.
run_load()
{
	written=$(disk_mib 7)
	start_hog $REAL $CGROUP
	tell "grow $((RAM * 3 / 2))"
	tell rest
	written=$(($(disk_mib 7) - written))
}

test_disk_is_spared()
{
	clean_slate
	start_disk "$RAM"
	run_load
	before=$written
	stop_programs

	exits 0 huffctl use --json
	json ".target == \"zswap\" and (.reason | test(\"pool of $POOL%\"))"
	changes_nothing
	stored=$(vmstat zswpout)
	run_load
	echo "# $before MiB written before the switch, and $written MiB after" >&3
	[ $((written * 10)) -le "$before" ] || fail "$written MiB were written, and $before before"

	# What went to zswap is on the disk, or was spared it.
	stored=$((($(vmstat zswpout) - stored) / 256))
	exits 0 huffctl savings --json
	json ".zswap | .since == \"switch\" and .swap_ins_from_memory > 0.8 and .spared_reads > 0 and
	      (.spared_writes / 1048576 + $written - $stored | fabs) < $stored / 20"
	exits 0 huffctl stats --prometheus
	has out '^huffcomp_zswap_spared_write_bytes [0-9]{9}$'
	has out '^huffcomp_zswap_swap_ins_from_memory_ratio [01]\.'
	has out '^huffcomp_zswap_earlier_total_estimate_bytes [0-9]{8}'
}

# Half of a program's pages, with nothing passed on to the disk.
fill_pool()
{
	[ ! -e "$ZSWAP/shrinker_enabled" ] || echo N >"$ZSWAP/shrinker_enabled"
	start_hog $REAL $CGROUP
	tell 'grow 40'
	tell rest
	echo 1G 2>/dev/null >$CGROUP/memory.reclaim || true
	tell 'grow 40'
}

# estimate_holds COMPRESSOR ALLOCATOR: to within 15% of what those really take.
estimate_holds()
{
	clean_slate
	start_disk "$RAM"
	echo "$1" >"$ZSWAP/compressor"
	[ ! -e "$ZSWAP/zpool" ] || echo "$2" >"$ZSWAP/zpool"
	echo Y >"$ZSWAP/enabled"
	fill_pool
	real=$(awk '/^Zswap:/ { total = $2 } /^Zswapped:/ { print total / $2 }' /proc/meminfo)
	stop_programs
	exits 0 huffctl use zswap
	fill_pool
	exits 0 huffctl savings --json
	echo "# $1 with $2: $real of the pages' size, estimated as $(jq '.zswap | .estimate.total / .data' out)" >&3
	json ".zswap | .estimate.compressor == \"$1\" and .estimate.was_enabled and
	      (.estimate.total / .data / $real - 1 | fabs) < 0.15"
}

test_estimate_is_near_the_earlier_zswap()
{
	estimate_holds zstd zsmalloc
	[ ! -e "$ZSWAP/zpool" ] || estimate_holds lzo zbud
}

pool_is()
{
	prints "$1" cat "$ZSWAP/max_pool_percent"
}

test_pool_is_set_and_restored()
{
	clean_slate
	start_disk "$RAM"
	note_state
	exits 0 huffctl use --size 33%
	pool_is 33
	changes_nothing
	exits 0 huffctl use zswap --size "$((RAM / 2))M"
	pool_is 50
	exits 0 huffctl use --size auto
	pool_is $POOL
	swap_out 8
	exits 0 huffctl use previous
	is_as_before
	status_is_clean

	echo 25 >"$ZSWAP/max_pool_percent"
	exits 0 huffctl use
	pool_is 25
	echo 35 >"$ZSWAP/max_pool_percent"
	exits 0 huffctl use previous
	pool_is 35
}

test_bench_foretells_the_choice()
{
	clean_slate
	start_disk $((RAM / 8))
	start_hog $REAL
	tell 'grow 8'
	exits 0 huffctl bench --all --rounds 1 --sample 128K
	tail -n 3 out | tr '\n' ' ' >ending
	has ending "'huffctl use' would choose zram .* About [0-9.]+ MiB more of such pages"
	exits 0 huffctl use
	has out '^The choice is zram '
	lacks err zram0
	status_is_clean
}

if [ $# -eq 0 ]; then
	set -- disk_is_spared estimate_is_near_the_earlier_zswap pool_is_set_and_restored \
		bench_foretells_the_choice
	case $(uname -r) in 6.12.*) set -- readme_shows_real_output "$@" ;; esac
fi
run_tests "one command on $(uname -r)" "$@"
