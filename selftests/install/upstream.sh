#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The kernel's own zram selftests, from /test/zram, on the replacement module.
# They exit with 0 whatever happens, so their output decides.

# shellcheck source=selftests/install/lib.sh
. "$(dirname "$0")/lib.sh"

cp /test/zram/*.sh .
modprobe zram
modprobe ext4

passes()
{
	has $ZRAM/comp_algorithm huffcomp
	exits 0 "./$1.sh"
	has out "$1 : \[PASS\]"
	# Debian's zram has no lzo, and the test carries on with the default.
	grep -v "FAIL can't set 'lzo'" out >rest
	lacks rest FAIL
}

test_zram01()
{
	passes zram01
}

test_zram02()
{
	passes zram02
}

test_zram01_with_huffcomp()
{
	sed -i 's/^zram_algs=.*/zram_algs=huffcomp/' zram01.sh
	passes zram01
	[ "$(calls compress)" -gt 0 ] || fail "huffcomp was not used"
}

run_tests "kernel's zram selftests on $(uname -r)" "$@"
