# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What huffctl's tests share, on the host and in guests. Sourcing it moves to a
# scratch folder. A test is a function, and ends at its first failing command.

SCRATCH=$(mktemp -d)
trap 'cd / && rm -rf "$SCRATCH"' EXIT
chmod 755 "$SCRATCH"
cd "$SCRATCH" || exit

# run_tests PREFIX NAME...: run test_NAME for each name, and print KTAP.
run_tests()
{
	prefix=$1 number=0 failures=0
	shift
	printf 'KTAP version 1\n1..%d\n' $#
	for name; do
		number=$((number + 1))
		# Not as a condition, where the shell would ignore -e.
		(set -e; "test_$name") >"$SCRATCH/log" 2>&1
		result=$?
		if [ $result -ne 0 ]; then
			sed 's/^/# /' "$SCRATCH/log"
			failures=$((failures + 1))
			printf 'not '
		fi
		echo "ok $number $prefix: $name"
	done
	[ $failures -eq 0 ]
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

lacks()
{
	! grep -qE -e "$2" "$1" || fail "$1 has /$2/"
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

# The rest writes table files from their description, sharing nothing with huffctl.

# repeat COUNT OCTAL: print a byte COUNT times.
repeat()
{
	head -c "$1" /dev/zero | tr '\0' "\\$2"
}

# padded SIZE TEXT: print the text, with its escapes, and NULs up to SIZE bytes.
padded()
{
	{ printf '%b' "$2"; head -c "$1" /dev/zero; } | dd bs=1 count="$1" 2>/dev/null
}

# flat_code NAME: every length is 8.
flat_code()
{
	padded 16 "$1"
	repeat 256 010
}

# table_file VERSION COUNT: wrap the codes on standard input. Numbers are octal.
table_file()
{
	{ printf '\211HCT\r\n\032\n'; padded 4 "\\0$1"; padded 4 "\\0$2"; cat; } >body
	cat body
	# A gzip file ends with the CRC-32 and the size of its contents.
	gzip <body | tail -c 8 | head -c 4
}
