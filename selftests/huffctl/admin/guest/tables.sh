# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl table.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

test_tables()
{
	clean_slate
	modprobe huffcomp
	huffctl table export >built-in.hct
	exits 0 as_user huffctl table show
	lacks out 'custom|unknown'
	# flat_code for every name, without its several processes for each.
	awk 'NR > 1 { printf "%-16s", $1; for (i = 0; i < 256; i++) printf "\b" }' out | tr ' ' '\0' |
		table_file 1 "$(printf %o $(($(wc -l <out) - 1)))" >flat.hct

	rmmod huffcomp
	prints '' huffctl table load flat.hct
	prints custom huffctl get tables
	prints '' huffctl table export exported.hct
	cmp flat.hct exported.hct

	start_zram huffcomp
	traffic
	complains 6 'cannot change the tables: .*zram' huffctl table reset
	complains 6 'cannot change the tables: .*zram' huffctl table load built-in.hct
	prints '' huffctl table load - <flat.hct
	echo 1 >$ZRAM/reset

	head -c 1000 built-in.hct >short.hct
	complains 3 truncated huffctl table load short.hct
	prints custom huffctl get tables
	prints '' huffctl table reset
	prints built-in huffctl get tables
	huffctl table export - | cmp - built-in.hct
}

test_tables_of_another_release()
{
	clean_slate
	modprobe huffcomp
	name=$(first_code)
	{ flat_code retired; flat_code "$name"; } | table_file 1 2 >mixed.hct
	complains 0 "skipping 1 of 2 codes, such as 'retired'" huffctl table load mixed.hct
	exits 0 huffctl table show
	has out "^$name +custom +8 +8\$"
	[ "$(grep -c custom out)" -eq 1 ] || fail "other codes changed"

	# A complete code, but with longer codewords than the module takes.
	{ padded 16 "$name"; tail -c 260 /test/golden/version-1.hct | head -c 256; } | table_file 1 1 >deep.hct
	complains 0 "skipping 1 of 1 codes, such as '$name'" huffctl table load deep.hct
	prints built-in huffctl get tables

	# As that release trained them. Pages come back, whatever its codes are now used for.
	complains 0 'of another release; retrain' huffctl table load /test/golden/release-0.1.0.hct
	prints custom huffctl get tables
	load_able_zram
	start_zram huffcomp
	traffic
}

test_trained_tables_load()
{
	clean_slate
	exits 0 huffctl capture --all --output sample
	exits 0 huffctl train --output trained.hct sample /tmp/pages
	prints '' huffctl table load trained.hct
	prints custom huffctl get tables
	huffctl table export | cmp - trained.hct
	exits 0 huffctl bench --all --rounds 1 --tables trained.hct
	has out 'than lz4'
}

test_export_is_whole_or_absent()
{
	clean_slate
	modprobe huffcomp
	mkdir small
	mount -t tmpfs -o size=8k tmpfs small
	trap 'umount small' EXIT
	echo precious >small/old
	complains 1 'already exists' huffctl table export small/old
	complains 1 'No space left' huffctl table export --force small/old
	complains 1 'No space left' huffctl table export small/new
	prints old ls -A small
	prints precious cat small/old
	complains 5 'Permission denied' as_user huffctl table export denied.hct
	complains 1 'Broken pipe' into_closed_pipe huffctl table export
	prints '' huffctl table export --force /dev/null
	[ -c /dev/null ]
}
