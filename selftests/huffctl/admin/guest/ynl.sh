# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The kernel's own netlink client, which knows the module only from the YAML spec.
# It fails on any attribute of a reply that the spec lacks.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

# ynl EXIT-CODE OPERATION [JSON]
ynl()
{
	exits "$1" python3 -B /test/ynl/cli.py --no-schema --spec /test/huffcomp.yaml \
		--output-json --do "$2" --json "${3-}"
}

test_ynl_settings()
{
	clean_slate
	modprobe huffcomp
	ynl 0 set '{"level": 1, "timing": 1}'
	prints 1 huffctl get level
	ynl 0 get-info
	json "del(.[\"level-max\", \"code-max-bits\"] | select(. >= 3)) ==
	      {version: \"$(huffctl get version)\", variant: \"$(huffctl get variant)\",
	       layout: \"$(huffctl get layout)\",
	       level: 1, timing: 1, \"custom-codes\": 0, holders: 0, \"decode-errors\": 0}"
	ynl 1 set '{"level": 99}'
	has out 'The level must be.*bad-attr.*\.level'
}

test_ynl_stats()
{
	clean_slate
	load_able_zram
	start_zram huffcomp
	huffctl set timing on
	traffic
	huffctl stats --json >ours
	ynl 0 reset-stats
	# shellcheck disable=SC2016
	json '$ours[0] as $o | .decompress.calls > 0 and
	      (.compress | .calls == $o.compress.calls and .["bytes-out"] == $o.compress.bytes_out and
			   (.mode | from_entries) == $o.compress.modes and
			   (.sizes.bucket | map({up_to: .limit, count: .samples})) == $o.compress.sizes) and
	      (.decompress | (.cause | from_entries) == $o.decompress.causes and
			     .latency.sum == $o.decompress.latency.sum_ns)' --slurpfile ours ours
	ynl 0 get-stats
	json '[.[].calls] == [0, 0]'
}

test_ynl_tables()
{
	clean_slate
	modprobe huffcomp
	name=$(first_code)
	code="{\"name\": \"$name\", \"lengths\": \"$(seq 256 | sed 's/.*/08/' | tr -d '\n')\"}"
	ynl 0 load-tables "{\"code\": [$code]}"
	exits 0 huffctl table show
	has out "^$name +custom +8 +8\$"
	codes=$(($(wc -l <out) - 1))
	ynl 0 get-tables
	json ".code | length == $codes and .[0] == $code"
	ynl 0 reset-tables
	prints built-in huffctl get tables
}
