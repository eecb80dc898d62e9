# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Assertions for shell tests, on the host and in guests. Sourcing it moves to a
# scratch folder. A test is a function, and ends at its first failing command.

# shellcheck source=selftests/lib/ktap.sh
. "${TEST_LIB:-/test/lib}/ktap.sh"

SCRATCH=$(mktemp -d)
trap 'cd / && rm -rf "$SCRATCH"' EXIT
chmod 755 "$SCRATCH"
cd "$SCRATCH" || exit

# run_tests PREFIX NAME...: run test_NAME for each name, and print KTAP.
run_tests()
{
	prefix=$1
	shift
	ktap_plan $#
	for name; do
		ktap_quiet_test "$prefix: $name" "test_$name"
	done
	ktap_finish
}

fail()
{
	echo "$*"
	tail -n 60 out err
	exit 1
}

# exits CODE COMMAND...: run it, with its output in the files out and err.
exits()
{
	wanted=$1 status=0
	shift
	"$@" >out 2>err || status=$?
	[ $status -eq "$wanted" ] || fail "$*: exit code $status, not $wanted"
}

# has FILE PATTERN
has()
{
	grep -qE -e "$2" "$1" || fail "$1 lacks /$2/"
}

# lacks FILE PATTERN: grep's status tells "no match" from a missing file or a bad pattern.
lacks()
{
	found=0
	grep -qE -e "$2" "$1" || found=$?
	[ $found -ne 0 ] || fail "$1 has /$2/"
	[ $found -eq 1 ] || fail "cannot search $1 for /$2/"
}

# prints TEXT COMMAND...: it succeeds, and TEXT is all that it says.
prints()
{
	text=$1
	shift
	exits 0 "$@"
	[ "$(cat out err)" = "$text" ] || fail "$*: did not print '$text'"
}

# complains CODE PATTERN COMMAND...: it says one line, on standard error.
complains()
{
	code=$1 pattern=$2
	shift 2
	exits "$code" "$@"
	[ "$(wc -l <err)" -eq 1 ] || fail "$*: not one line of error"
	[ ! -s out ] || fail "$*: printed a result"
	has err "^huffctl: .*$pattern"
}

# json FILTER [OPTION]...: the filter holds for the JSON in the file out.
json()
{
	[ "$(jq "$@" out)" = true ] || fail "not true: $1"
}

into_full_disk()
{
	"$@" >/dev/full
}

# The reader is gone before the command starts, so the result is not a race.
into_closed_pipe()
{
	rm -f pipe
	mkfifo pipe
	# shellcheck disable=SC2094
	"$@" 3<>pipe >pipe 3<&-
}
