# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Assertions on "huffctl status", for guests. They need assert.sh.

as_user()
{
	/bin/setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
}

# What read_status runs huffctl through. A test may change it.
LOOKER=as_user

# The status, as text in "out", and in status.json and status.prom. The three must agree, but
# for figures, which move. The problems are left in "problems" as ID CAUSE remedy REMEDY, and
# the rest in "notes" as KIND ID TEXT.
read_status()
{
	exits 0 $LOOKER sh -ec \
		'huffctl --json >&3; huffctl --prometheus >&4; exec huffctl' 3>status.json 4>status.prom
	lacks err .
	: >notes
	awk -v q='"' '
		function member(key, value) { return q key q ":" q value q }
		function blur(text) { gsub(/[0-9.]+( ([KMG]i)?B)?/, "N", text); return text }
		function add(kind, members) {
			list[kind] = list[kind] (in_text[kind]++ ? "," : "") "{" members "}"
		}
		function next_id(kind) { return id[kind, in_text[kind] + 1] }
		function agrees(kind, key) {
			return in_text[kind] + 0 == in_metrics[kind] + 0 &&
				index(blur($0), blur(q key q ":[" list[kind] "]"))
		}
		FILENAME == "status.prom" && /^huffcomp_(problem|pending|unseen).* 1$/ {
			split($0, part, "[{" q "]")
			kind = substr(part[1], 10)
			id[kind, ++in_metrics[kind]] = part[3]
		}
		FILENAME == "out" && /^(pending|unseen) / {
			kind = $1
			sub(/^[a-z]+ +/, "")
			print kind, next_id(kind), $0 >"notes"
			add(kind, member("id", next_id(kind)) "," member("text", $0))
			next
		}
		FILENAME == "out" && sub(/^problem +/, "") { cause = $0; next }
		FILENAME == "out" && sub(/^remedy +/, "") {
			print next_id("problem"), cause, "remedy", $0
			add("problem", member("id", next_id("problem")) "," member("cause", cause) "," \
				member("remedy", $0))
		}
		FILENAME == "status.json" {
			all_agree = agrees("problem", "problems") && agrees("pending", "pending") &&
				agrees("unseen", "unseen")
		}
		END { exit !all_agree }' \
		status.prom out status.json >problems ||
		fail "text, JSON and Prometheus disagree: $(cat status.json; grep ' 1$' status.prom)"
}

# problem ID PATTERN
problem()
{
	read_status
	has problems "^$1 $2"
}

# no_problem ID-PATTERN
no_problem()
{
	read_status
	lacks problems "^($1) "
}

# pending ID PATTERN: and nothing is wrong.
pending()
{
	no_problem '.*'
	has notes "^pending $1 $2"
}

is_healthy()
{
	no_problem '.*'
	lacks notes ^pending
}
