# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# KTAP for shell scripts, on the host and in guests, which have it in /test/lib.

KTAP_COUNT=0 KTAP_STATUS=0 KTAP_PLAN=

# ktap_plan [COUNT]: start a document. Without a count, ktap_finish prints the plan.
ktap_plan()
{
	KTAP_COUNT=0 KTAP_STATUS=0 KTAP_PLAN=${1-}
	echo 'KTAP version 1'
	[ -z "$KTAP_PLAN" ] || echo "1..$KTAP_PLAN"
}

# ktap_result STATUS NAME: a status of 0 is a pass.
ktap_result()
{
	KTAP_COUNT=$((KTAP_COUNT + 1))
	if [ "$1" -ne 0 ]; then
		KTAP_STATUS=1
		printf 'not '
	fi
	echo "ok $KTAP_COUNT $2"
}

# ktap_run always|on-failure NAME COMMAND...: the first says when its output is shown.
ktap_run()
{
	ktap_show=$1 ktap_name=$2 ktap_options=$- ktap_log=$(mktemp)
	shift 2
	# Not as a condition, where the shell would ignore -e.
	set +e
	(set -e; "$@") >"$ktap_log" 2>&1
	ktap_code=$?
	case $ktap_options in *e*) set -e ;; esac
	if [ $ktap_code -ne 0 ] || [ "$ktap_show" = always ]; then
		awk '{ sub(/^# /, ""); print "# " $0 }' "$ktap_log"
	fi
	rm -f "$ktap_log"
	ktap_result $ktap_code "$ktap_name"
}

# ktap_test NAME COMMAND...: run COMMAND in a subshell that stops at its first failure.
ktap_test()
{
	ktap_run always "$@"
}

# The same, but what COMMAND prints is shown only if it fails.
ktap_quiet_test()
{
	ktap_run on-failure "$@"
}

# Succeeds if every test passed, and there were as many as planned.
ktap_finish()
{
	[ -n "$KTAP_PLAN" ] || echo "1..$KTAP_COUNT"
	[ "$KTAP_STATUS" -eq 0 ] && [ "$KTAP_COUNT" -eq "${KTAP_PLAN:-$KTAP_COUNT}" ]
}
