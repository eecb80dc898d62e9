# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl apply, and what status says of /etc/default/huffcomp. host.sh has its syntax.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

DEFAULTS=/etc/default/huffcomp

start_with_defaults()
{
	clean_slate
	modprobe huffcomp
	mkdir -p /etc/default
	trap 'rm -f $DEFAULTS' EXIT
	flat_code "$(first_code)" | table_file 1 1 >/etc/flat.hct
	BUILT_IN=$(huffctl get fingerprint)
	FLAT=$(huffctl table show /etc/flat.hct | sed -n 's/.*fingerprint \(.*\))/\1/p')
	[ "$FLAT" != "$BUILT_IN" ]
}

# The boot is then later than any change to a file.
as_after_a_reboot()
{
	date -s "@$(($(date +%s) + 7200))" >/dev/null
}

test_apply_checks_all_before_it_changes_any()
{
	start_with_defaults
	printf 'LEVEL=3\nTABLE=/etc/missing.hct\n' >$DEFAULTS
	complains 3 "$DEFAULTS:2: /etc/missing.hct: No such file" huffctl apply
	problem setting_invalid "$DEFAULTS:2: /etc/missing.hct"
	printf 'TABLE=/etc/flat.hct\nLEVEL=high\n' >$DEFAULTS
	complains 3 "$DEFAULTS:2: the level must be from 0 to 4, not 'high'" huffctl apply
	prints 2 huffctl get level
	prints "$BUILT_IN" huffctl get fingerprint

	printf 'TABLE=/etc/flat.hct\nlevel=3 # smaller\nLEVLE=1\n' >$DEFAULTS
	problem setting_ignored "$DEFAULTS:3: 'LEVLE' is not understood"
	has notes "^pending level $DEFAULTS:2 asks for level 3, and the module has 2 until 'sudo huffctl apply'"
	exits 0 huffctl apply --dry-run
	prints 2 huffctl get level
	sed -i 3d $DEFAULTS
	exits 0 huffctl apply --json
	has out '^\{"changed":true,"dry_run":false,"pending":false,'
	prints 3 huffctl get level
	prints "$FLAT" huffctl get fingerprint
	is_healthy
	has out "^fingerprint $FLAT\$"
	has status.prom "^huffcomp_tables_info\\{fingerprint=\"$FLAT\"\\} 1\$"
	prints '' huffctl apply
}

test_settings_wait_for_a_reboot()
{
	start_with_defaults
	load_able_zram
	start_zram huffcomp
	start_swap /dev/zram0
	swap_out /tmp/pages
	printf 'LEVEL=3\nTABLE=/etc/flat.hct\n' >$DEFAULTS
	exits 0 huffctl apply --json
	has out '"pending":true'
	has err 'tables of /etc/flat.hct are pending'
	pending tables "$DEFAULTS:2 asks for the tables $FLAT, and the module has $BUILT_IN until the next boot"
	has notes "^pending level $DEFAULTS:1 asks for level 3, and (the module has|zram0 has level) 2 until the next boot"
	exits 0 huffctl status --check
	same_bytes /tmp/pages $SWAPPED

	as_after_a_reboot
	problem module_settings ".*$DEFAULTS:2 asks for the tables $FLAT, but the module has $BUILT_IN"
}

test_level_that_was_changed_since()
{
	start_with_defaults
	echo LEVEL=3 >$DEFAULTS
	as_after_a_reboot
	problem module_settings "$DEFAULTS:1 asks for level 3, but the module has 2"
	follow module_settings

	chmod 600 $DEFAULTS
	is_healthy
	has notes "^unseen settings $DEFAULTS, which you may not read"
	complains 5 'Permission denied' as_user huffctl apply
}

test_json_says_what_changed()
{
	start_with_defaults
	prints '{"changed":true,"pending":false,"level":1,"timing":false}' huffctl set --json level 1
	prints '{"changed":false,"pending":false,"level":1,"timing":false}' huffctl set level 1 -j
	prints '{"changed":true,"pending":false,"level":1,"timing":true}' huffctl set -j timing on
	for changed in true false; do
		prints "{\"changed\":$changed,\"fingerprint\":\"$FLAT\"}" \
			huffctl table load --json /etc/flat.hct
		prints "{\"changed\":$changed,\"fingerprint\":\"$FLAT\"}" \
			huffctl table export --json --force whole.hct
	done
	for changed in true false; do
		prints "{\"changed\":$changed,\"fingerprint\":\"$BUILT_IN\"}" huffctl table reset --json
	done
	exits 0 huffctl table show --json whole.hct
	has out "\"fingerprint\":\"$FLAT\""
}
