#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# huffctl where it needs no module. Nothing here could change a running kernel.

HERE=$(realpath "$(dirname "$0")")
TOP=$HERE/../../..
TEST_LIB=$TOP/selftests/lib
PATH=$TOP/userspace:$PATH
# shellcheck source=selftests/lib/assert.sh
. "$TEST_LIB/assert.sh"
# shellcheck source=selftests/huffctl/admin/table-files.sh
. "$HERE/table-files.sh"

GOLDEN=$HERE/golden/version-1.hct

commands()
{
	huffctl --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'
}

# help_options [COMMAND]: lines such as "-j, --json" and "--limit L", without --help.
help_options()
{
	huffctl "$@" --help | sed -nE '/^Options:/,$s/^ +((-., )?--[^ ]+( [^ a-z]+)?) .*/\1/p' |
		grep -vx -e '-h, --help' | sort
}

man_section()
{
	sed -nE "/^\\.S[SH] $1\$/,/^\\.S[SH] /{/^\\.S[SH] /!p}" "$TOP/userspace/huffctl.8"
}

# man_options HEADING: the same from the manual, with the shared ones that it points to.
man_options()
{
	local text

	text=$(man_section "$1")
	[[ $text != *'PAGE OPTIONS'* ]] || text+=$'\n'$(man_section 'PAGE OPTIONS')
	sed -nE '/^\.TP/{n; s/\\f[BIRP]//g; s/\\-/-/g; /^-/p}' <<<"$text" |
		grep -vx -e '-h, --help' | sort
}

# completions WORD...: what is offered for the last word after "huffctl".
completions()
{
	COMP_WORDS=(huffctl "$@") COMP_CWORD=$#
	# shellcheck disable=SC2317
	compopt() { echo FILES; }
	# shellcheck source=userspace/huffctl.bash
	. "$TOP/userspace/huffctl.bash"
	_huffctl huffctl || true
	((${#COMPREPLY[@]} == 0)) || printf '%s\n' "${COMPREPLY[@]}"
}

offers()
{
	local wanted=$1 got

	shift
	got=$(completions "$@" | xargs)
	[[ $got == "$wanted" ]] || fail "huffctl $*<tab> offers '$got', not '$wanted'"
}

test_version()
{
	prints "huffctl $(<"$TOP/VERSION")" huffctl --version
	prints "huffctl $(<"$TOP/VERSION")" huffctl -V
}

test_every_command_has_help()
{
	(($(commands | wc -l) == $(grep -c '^extern' "$TOP/userspace/cli/command.h")))
	for command in $(commands); do
		exits 0 huffctl "$command" --help
		has out "^Usage: huffctl $command "
		prints "$(<out)" huffctl "$command" -h
		prints "$(<out)" huffctl help "$command"
	done
}

test_help_starts_with_what_a_user_wants()
{
	[[ $(commands | head -n 3 | xargs) == 'use status savings' ]] || fail "$(commands)"
	exits 0 huffctl --help
	has out '^ +sudo huffctl use --permanent '
}

test_manual_agrees_with_help()
{
	diff <(commands) <(sed -n '/^\.SH COMMANDS/,/^\.SH/s/^\.SS //p' "$TOP/userspace/huffctl.8")
	diff <(help_options) <(man_options OPTIONS)
	help_options stats | grep -qxF -e '-w, --watch [SECONDS]'
	for command in $(commands); do
		diff -u --label "$command --help" <(help_options "$command") \
			--label huffctl.8 <(man_options "$command")
	done
}

test_manual_formats_cleanly()
{
	prints '' groff -man -ww -z "$TOP/userspace/huffctl.8"
}

test_completion_agrees_with_help()
{
	offers "$(commands | xargs)" ''
	offers '--help --version' -
	for command in $(commands); do
		diff <(completions "$command" - | grep -vx -e --help | sort) \
			<(help_options "$command" | grep -oe '--[^ ]*' | sort)
	done
	offers "$(huffctl get --help | sed -n '/They are$/{n;s/,\| and\|\.//gp}')" get ''
	offers "$(huffctl table --help | sed -n 's/^.\{6\} huffctl table \([a-z]*\).*/\1/p' | xargs)" \
		table ''
	offers "$(huffctl set --help | sed -n 's/^  level \([0-9]\).*/\1/p' | xargs)" set level ''
}

test_completion_knows_positions()
{
	offers 'status stats' sta
	offers 'level timing' set level 2 ''
	offers 'on off' set timing ''
	offers 'zram zswap previous' use ''
	offers zram use --permanent zr
	offers FILES use zram --spill ''
	offers '' use zswap ''
	offers FILES table --force export ''
	offers '' table reset ''
	offers 'static context adaptive' compress -m ''
	offers context compress --method = c
	offers FILES code --weights-file ''
	offers '' code --limit ''
	offers '' no-such-command ''
	completions bench --pid '' | grep -qx $$
}

test_usage_errors_name_the_word()
{
	complains 2 "'frobnicate'; see 'huffctl --help'" huffctl frobnicate
	complains 2 "'sta'" huffctl sta
	complains 2 "'--frob'; see 'huffctl stats --help'" huffctl stats --frob
	complains 2 "'-x'" huffctl stats -jx
	complains 2 "'--json' takes no value" huffctl stats --json=1
	complains 2 "'--count' needs a value" huffctl stats --watch --count
	complains 2 "'extra'" huffctl status extra
	complains 2 "'colour'" huffctl get colour
	complains 2 "'zswop'" huffctl use zswop
	complains 2 "size does not go with 'previous'" huffctl use previous --size 1G
	complains 2 "next-boot needs 'previous'" huffctl use --next-boot
	complains 2 "size in percent must be .*, not '0'" huffctl use --size 0%
	complains 2 "level does not go with 'previous'" huffctl use previous --level 1
	complains 2 "spill must be a folder, not '/dev/null'" huffctl use zram --spill /dev/null
	complains 2 "'lod'" huffctl table lod
	complains 2 "missing argument after 'load'" huffctl table load
	complains 2 'missing action' huffctl table
	complains 2 'does not take --force' huffctl table show --force
}

test_bad_values_are_refused()
{
	for level in 5 '' 1x 0x1 ' 1' 1.0 4294967297 18446744073709551617; do
		complains 2 "from 0 to 4, not '$level'" huffctl set level "$level"
	done
	for seconds in 0 -1 nan inf 1s 1,5 ''; do
		complains 2 "seconds, not '$seconds'" huffctl stats --watch="$seconds"
	done
	for time in '' h -1 1.5h 1w 1hh ' 1' 366d 99999999999999999999; do
		complains 2 "up to 365d, not '$time'" huffctl recompress --idle "$time" no-such-device
	done
	complains 2 '--limit' huffctl recompress --limit 0 no-such-device
	complains 2 "'on' or 'off'" huffctl set timing maybe
	complains 2 'needs a value' huffctl set level
	complains 2 'cannot be set' huffctl set version 1
	complains 2 'does not go with' huffctl stats --json --prometheus
	complains 2 'does not go with' huffctl stats --watch --reset
	complains 2 'needs --watch' huffctl stats --count 1
	complains 2 'need --prometheus' huffctl stats --coarse
	complains 2 'name a file' huffctl table export --json
	complains 2 'exclude each other' huffctl bench --unit a --all
}

test_errors_stay_one_line()
{
	complains 1 'a\?b\?\[2J\?é: cannot open' huffctl table show $'a\nb\e[2J\xffé'
}

test_failed_output_is_an_error()
{
	complains 1 'standard output.*No space left' into_full_disk huffctl --version
	complains 1 'standard output.*No space left' into_full_disk huffctl stats --help
	complains 1 'standard output.*Broken pipe' into_closed_pipe huffctl table show -j "$GOLDEN"
	complains 1 'standard output.*Bad file' sh -c 'exec huffctl --help >&-'
}

test_golden_table_opens()
{
	exits 0 huffctl table show --json "$GOLDEN"
	json '.codes | map([.name, .origin]) == [["flat", "unknown"], ["fifteen-letters", "unknown"]]'
	json '.codes[0].lengths == [range(256) | 8]'
	json '.codes[1].lengths == [range(24) + 1] + [range(24) | 31] + [range(208) | 32]'
	exits 0 huffctl table show - <"$GOLDEN"
	has out '^fifteen-letters +unknown +1 +32$'
}

test_other_files_are_not_tables()
{
	: >empty
	complains 3 'empty: the file is empty' huffctl table show empty
	complains 3 'not a table file' huffctl table show "$TOP/LICENSE"
	complains 3 'not a table file' huffctl table show /dev/zero
	tr -d '\r' <"$GOLDEN" >as-text
	complains 3 'not a table file' huffctl table show as-text
	complains 1 'No such file' huffctl table show missing
	complains 1 'Is a directory' huffctl table show .
}

test_damaged_tables_are_refused()
{
	head -c 300 "$GOLDEN" >short
	complains 3 truncated huffctl table show short
	cp "$GOLDEN" huge
	truncate -s 4G huge
	complains 3 'too long' huffctl table show huge
	sed s/flat/flot/ "$GOLDEN" >changed
	complains 3 'wrong checksum' huffctl table show changed
}

# Each of these has the right checksum.
test_invalid_tables_are_refused()
{
	refused() { cat >table; complains 3 "$1" huffctl table show table; }

	flat_code a | table_file 2 1 | refused 'format version'
	: | table_file 1 0 | refused 'number of codes'
	{ flat_code a; flat_code a; } | table_file 1 2 | refused 'same name'
	for name in '' sixteen-letters! 'a b' 'a\033' 'a\0377' 'a\0000b'; do
		flat_code "$name" | table_file 1 1 | refused 'invalid name'
	done
	for last in 000 007 011 041 377; do
		{ padded 16 a; repeat 255 010; repeat 1 $last; } | table_file 1 1 |
			refused 'not a complete code'
	done
}

# asks TEXT PATTERN: a dry run of those defaults would change this, and has no complaint.
asks()
{
	printf '%b' "$1" >defaults
	exits 0 huffctl apply --dry-run --json defaults
	json ".advice == [] and (.changes | join(\";\") | test(\"^$2\$\"))"
}

test_defaults_are_read_as_people_type_them()
{
	for text in 'LEVEL=3  # smaller' 'export LEVEL=3\n' '\xef\xbb\xbfLEVEL=3\n' 'level=3' \
		    '  LEVEL = 3\t\n' 'LEVEL="3" # it'\''s small' "LEVEL='3';" 'LEVEL: 3' \
		    '#LEVEL=1\r\nLEVEL=3\r\n' '; one\rLEVEL=3\r' 'LEVEL=9\nLEVEL=3' 'LEVEL=\\\n3' \
		    '# a \\\nLEVEL=3' 'TABLE=\nLEVEL=3' 'TABLE= # none\nLEVEL=3'; do
		asks "$text" 'huffcomp: level 3'
	done
	asks '' ''
	for name in 'a b' 'a#b' "bob's"; do
		cp "$GOLDEN" "$name"
		asks "TABLE=$PWD/$name # mine" "huffcomp: tables .*/$name"
		asks "TABLE=\"$PWD/$name\"; LEVEL=1" "huffcomp: tables .*/$name;huffcomp: level 1"
	done
	asks "TABLE=$PWD/a\\\\ b" 'huffcomp: tables .*/a b'
}

test_defaults_that_are_not_understood_are_named()
{
	refused() { printf '%b' "$1" >defaults; complains 3 "defaults:$2" huffctl apply -n defaults; }

	refused '\n\nLEVEL=5' "3: the level must be from 0 to 4, not '5'"
	refused 'LEVEL=3 TABLE=/x' "1: the level must be"
	refused 'LEVEL="3' "1: the level must be"
	refused "LEVEL=3\nTABLE=$TOP/LICENSE" '2: .*LICENSE: not a table file'
	refused 'TABLE=/dev/zero' '1: /dev/zero: not a regular file'
	refused '#\0\n\0L\0E\0V\0E\0L\0' '1: this is not a file of plain text'
	complains 1 'No such file' huffctl apply --dry-run missing

	printf 'LEVL=3\n[huffcomp]\nLEVEL 3\nLEVEL=1\n' >defaults
	exits 0 huffctl apply --dry-run defaults
	has err "defaults:1: 'LEVL' is not understood.*defaults:2: .*defaults:3: 'LEVEL 3'"
	has out '^huffcomp: level 1$'
}

test_alert_rules()
{
	local rules=$TOP/userspace/report/huffcomp-alerts.yaml promtool

	promtool=$("$HERE/get-tool" promtool)/usr/bin/promtool
	exits 0 "$promtool" check rules "$rules"
	exits 0 "$promtool" test rules "$HERE/alerts-test.yaml"
	exits 0 huffctl status --prometheus
	mv out status.prom
	exits 0 "$promtool" check metrics <status.prom
	for id in $(grep -oP 'id[=!]~"\K[^"]*' "$rules" | tr '|' ' '); do
		has status.prom "^huffcomp_problem\\{id=\"$id\"\\}"
	done
}

test_manual_lists_every_problem()
{
	diff <(huffctl status --prometheus | sed -n 's/^huffcomp_problem{id="\(.*\)".*/\1/p') \
		<(man_section status | sed -n '/^\.RS/,/^\.RE/{/^\.RE/q; /^\.TP/{n; s/^\.B //p}}')
}

# shellcheck disable=SC2046
run_tests huffctl $(sed -n 's/^test_\(.*\)()$/\1/p' "$HERE/host.sh")
