# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# For owners.sh: what status says when settings and swap differ, under the real owners. Each
# remedy is followed. Where that ends in a reboot, a test of the next boot sees it through.

DEFAULTS=/etc/default/huffcomp
NEW_ZRAM_RULE=/etc/modprobe.d/huffcomp-zram.conf
METRICS=/var/lib/prometheus/node-exporter

# obey ID: run the first command in the remedy last read, and see the problem go.
obey()
{
	sed -n "s/^$1 .* remedy //p" problems | sed "s/run '/\n/; s/.*\n//; s/'.*//; s/sudo //g" >commands
	exits 0 sh -e commands
	no_problem "$1"
}

# generator_gets TEXT
generator_gets()
{
	printf '%b\n' "$1" >"$GENERATOR_FILE"
}

# Restarting both units at once can hit systemd's limit on starts.
restart_generator()
{
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	systemctl reset-failed
	start_generator
}

test_healthy()
{
	modprobe huffcomp
	is_healthy
	exits 0 huffctl status --check
}

# refuses LINES ID PATTERN: and zram-generator itself agrees on whether it can go on.
refuses()
{
	generator_gets "[zram0]\n$1"
	problem "$2" "$GENERATOR_FILE:$3"
	mkdir -p units
	code=0
	ZRAM_GENERATOR_ROOT=/ /usr/lib/systemd/system-generators/zram-generator units || code=$?
	rm -r units
	[ "$2.$code" = setting_invalid.1 ] || [ "$2.$code" = setting_ignored.0 ] ||
		fail "the generator exits with $code"
}

test_generators_lines_are_checked()
{
	trap 'generator_gets "[zram0]"' EXIT
	refuses '  # small' setting_invalid '2: zram-generator refuses a comment'
	refuses 'zram-size = ram / 2 # half' setting_invalid '2: zram-generator refuses a comment'
	refuses '\nzram-size = 4GB' setting_invalid '3: zram-generator refuses that value'
	refuses 'compression_algorithm = huffcomp' setting_ignored '2 has a key'
	refuses '[zram]\nzram-size = 100' setting_ignored '2 opens a section'
	generator_gets '[zram0]\nzram-size = 4G'
	problem setting_invalid "$GENERATOR_FILE:2 asks for 3.7 PiB"
	lacks notes ^pending

	generator_gets '[zram0]'
	mkdir -p "${GENERATOR_DROP_IN%/*}"
	printf '[zram0]\ncompression-algorithm = huffcomp\n' >"${GENERATOR_DROP_IN%.conf}"
	problem setting_ignored "${GENERATOR_DROP_IN%.conf}:2 asks for huffcomp, but .* end in .conf"
	rm "${GENERATOR_DROP_IN%.conf}"

	generator_gets '[zram0]\nzram-size: max(ram / 4, \\\n 0.3k)\nswap-priority = 5'
	pending zram "$GENERATOR_FILE:2 asks for a size of 300.0 MiB, and zram0 has .*; $GENERATOR_FILE:4 asks for priority 5"
}

test_vendor_overrides_the_admin()
{
	mkdir -p "$VENDOR"
	printf '[zram0]\ncompression-algorithm = zstd\nswap-priority = 7\n' >"$VENDOR/90-vendor.conf"
	generator_gets '[zram0]\ncompression-algorithm = huffcomp\nswap-priority = 9'
	restart_generator
	has "$ZRAM/comp_algorithm" '\[zstd]'
	problem setting_overridden "$GENERATOR_FILE:2 asks for compression-algorithm = huffcomp, but $VENDOR/90-vendor.conf:2 overrides it with zstd; $GENERATOR_FILE:3 "

	mkdir -p "${GENERATOR_DROP_IN%/*}"
	recipe Documentation/switching.rst '^compression-algorithm = huffcomp$' >"$GENERATOR_DROP_IN"
	problem setting_overridden "$GENERATOR_FILE:3 .* remedy move that line"
	echo 'swap-priority = 9' >>"$GENERATOR_DROP_IN"
	sed -i 3d "$GENERATOR_FILE"
	pending zram "$GENERATOR_DROP_IN:2 asks for huffcomp, and zram0 has zstd until the next boot"
}

test_defaults_change_under_swap()
{
	has "$ZRAM/comp_algorithm" '\[huffcomp]'
	swap_out 512
	huffctl train --force --output /etc/huffcomp.hct original >/dev/null 2>&1
	printf 'export level=3  # smaller\nTABLE=/etc/huffcomp.hct\n' >>$DEFAULTS
	systemctl restart huffcomp
	prints success systemctl show --value -p Result huffcomp
	pending tables "$DEFAULTS:12 asks for the tables "
	has notes "^pending level $DEFAULTS:11 asks for level 3, .* until the next boot"
	swap_in
}

test_defaults_took_effect()
{
	exits 0 huffctl --json
	json ".zram[0].level == 3 and .pending == [] and .module.fingerprint ==
	      $(huffctl table show --json /etc/huffcomp.hct | jq .fingerprint)"
}

test_units_environment_counts()
{
	mkdir -p /run/systemd/system/huffcomp.service.d
	printf '[Service]\nEnvironment=LEVEL=1\n' >/run/systemd/system/huffcomp.service.d/level.conf
	systemctl daemon-reload
	: >$DEFAULTS
	systemctl restart huffcomp
	prints 1 huffctl get level
}

test_metrics_timer()
{
	exits 1 systemctl is-enabled huffcomp-metrics.timer
	exits 0 systemd-analyze verify --man=no huffcomp-metrics.timer huffcomp-metrics.service
	exits 1 systemctl start huffcomp-metrics
	journalctl --sync
	exits 0 journalctl -b -u huffcomp-metrics
	has out "$METRICS/huffcomp.prom: cannot create"

	mkdir -p $METRICS
	systemctl start huffcomp-metrics.timer
	wait_until test -e $METRICS/huffcomp.prom
	systemctl stop huffcomp-metrics.timer
	exits 0 as_user cat $METRICS/huffcomp.prom
	has out '^huffcomp_compress_calls_total [1-9]'
	lacks out '^huffcomp_problem.* 1$|blocks_total'
}

test_bench_takes_a_unit()
{
	exits 0 huffctl bench --unit systemd-journald --per-source --json --rounds 1 --sample 128K
	json '[.sources[].name] == ["systemd-journal"]'
	complains 1 'huffcomp: systemd has no processes in such a unit' huffctl bench --unit huffcomp
}

test_zswap_unit_is_enabled()
{
	systemctl enable huffcomp-zswap
	pending zswap 'huffcomp-zswap.service is enabled, and puts zswap in front of zram0'
}

# With zswap.enabled=0.
test_zswap_unit_is_named()
{
	has "$ZSWAP/enabled" Y
	problem zswap_before_zram '.* since huffcomp-zswap.service enables it'
	lacks out 'boot with zswap.enabled=0'
	obey zswap_before_zram
}

test_typo_is_named_at_once()
{
	sed -i s/huffcomp/hufcomp/ "$GENERATOR_DROP_IN"
	problem zram_algorithm "$GENERATOR_DROP_IN:2 asks for hufcomp, but zram0 has huffcomp, since there is no such"
	generator_gets '[zram0]'
}

test_typo_is_named()
{
	has "$ZSWAP/enabled" N
	problem zram_algorithm "$GENERATOR_DROP_IN:2 asks for hufcomp, but zram0 has lzo-rle, since"
	obey zram_algorithm
	is_healthy
	exits 0 huffctl use previous
	rm "$GENERATOR_DROP_IN"
}

test_comment_after_the_algorithm()
{
	rm -rf "$VENDOR"
	# On 6.1 a device keeps its algorithm through a reset.
	generator_gets '[zram0]\ncompression-algorithm = lzo-rle'
	restart_generator
	generator_gets '[zram0]\ncompression-algorithm = zstd # small'
	restart_generator
	problem zram_algorithm ".*:2 asks for zstd, but zram0 has lzo-rle remedy .*leave only the name"
	generator_gets '[zram0]\ncompression-algorithm = huffcomp'
	pending zram ''
	restart_generator
	is_healthy

	systemctl stop dev-zram0.swap
	problem swap_missing "there is no swap, though $GENERATOR_FILE:1 asks for swap on zram0"
	obey swap_missing
	exits 0 huffctl use previous
}

test_zram_tools_lines_are_checked()
{
	remove_owners
	printf 'ALGO=huffcomp\n' >"$ZRAM_TOOLS_FILE"
	problem setting_ignored "$ZRAM_TOOLS_FILE:1 asks for huffcomp, but zramswap.service is not enabled"
	printf 'ALGO=zstd\nPERCENT=50\nPRIORITY=11\ntouch /root/touched\n' >"$ZRAM_TOOLS_FILE"
	systemctl enable --now zramswap
	rm /root/touched
	is_healthy
	exits 0 huffctl status --check
	[ ! -e /root/touched ] || fail "looking ran the settings"

	printf 'ALGORITHM=huffcomp\nALGO = huffcomp\n' >>"$ZRAM_TOOLS_FILE"
	problem setting_ignored "$ZRAM_TOOLS_FILE:5 sets ALGORITHM, .*; $ZRAM_TOOLS_FILE:6 asks for huffcomp, but zram-tools reads the file as asking for zstd"
	printf 'ALGO=huffcomp\nPERCENT=50%%\n' >"$ZRAM_TOOLS_FILE"
	problem setting_invalid "$ZRAM_TOOLS_FILE:2: zram-tools cannot work out a size"
	printf 'export ALGO=huffcomp # small\nPERCENT=25\n' >"$ZRAM_TOOLS_FILE"
	pending zram "$ZRAM_TOOLS_FILE:1 asks for huffcomp, and zram0 has zstd .*:2 asks for a size"
}

test_zswap_is_changed_under_its_unit()
{
	remove_owners
	: >"$ZRAM_TOOLS_FILE"
	mkswap /dev/vdb
	swapon /dev/vdb
	systemctl enable huffcomp-zswap
	pending zswap 'huffcomp-zswap.service is enabled, but'
	systemctl start huffcomp-zswap
	is_healthy
	echo lzo >"$ZSWAP/compressor"
	problem zswap_fallback 'huffcomp-zswap.service asks for zswap with huffcomp, but zswap uses lzo'
	obey zswap_fallback
	echo N >"$ZSWAP/enabled"
	problem zswap_disabled 'huffcomp-zswap.service asks .* is disabled'
	obey zswap_disabled
	recipe Documentation/switching.rst 'echo zstd' | bash -e
	is_healthy
	echo N >"$ZSWAP/enabled"
}

# The next two do without the new zram, which has been built.
test_stock_zram_refuses_the_generator()
{
	remove_owners
	mv $NEW_ZRAM_RULE /var/tmp
	generator_gets '[zram0]\ncompression-algorithm = huffcomp'
	start_generator
	problem zram_algorithm "$GENERATOR_FILE:2 asks for huffcomp, but zram0 has zstd, since this zram does not offer that"
}

test_script_leaves_no_swap()
{
	test_pop
	swapoff /dev/zram0
	wait_until rmmod zram
	echo ALGO=huffcomp >/etc/pop-zram
	pop-zram-config || true
	lacks /proc/swaps zram
	problem swap_missing 'there is no swap, though /etc/pop-zram:1 asks .*; zram refuses huffcomp'
	mv "/var/tmp/${NEW_ZRAM_RULE##*/}" $NEW_ZRAM_RULE
	obey swap_missing
	has "$ZRAM/comp_algorithm" '\[huffcomp]'
}

# For zram-generator 1.2, and the new zram.
test_every_setting_is_compared()
{
	generator_gets '[zram0]\nzram-size = ram / 4\nzram-resident-limit = 100\nwriteback-device = /dev/vdb
compression-algorithm = huffcomp(level=3) zstd # and a comment'
	restart_generator
	is_healthy
	has out '^zram0 +huffcomp .* 3  swap$'
	echo 0 >"$ZRAM/mem_limit"
	problem zram_settings "$GENERATOR_FILE:3 asks for a memory limit of 100.0 MiB, but zram0 has no memory limit remedy reboot"
	mknod /dev/other b 7 0
	sed -i 's/level=3) zstd/level=1) huffcomp-max/; s/vdb/other/' "$GENERATOR_FILE"
	pending level '.*:5 asks for level 1, and zram0 has level 3'
	has notes 'recompression with huffcomp-max, and zram0 has recompression with zstd.*writeback to /dev/other'
	sed -i 's/other/vdb/' "$GENERATOR_FILE"
}
