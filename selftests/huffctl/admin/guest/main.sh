#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: main.sh TITLE TEST...
#
# huffctl against the real module. It takes swap, zram and zswap over, so it
# runs only in a guest; ../run-in-guest starts one.

[ "${HUFFCOMP_GUEST-}" ] || { echo "$0 runs only in a guest" >&2; exit 4; }
# shellcheck source=selftests/lib/assert.sh
. /test/lib/assert.sh
# shellcheck source=selftests/huffctl/admin/table-files.sh
. /test/table-files.sh
# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh
for subject in defaults health loading recompress savings settings sleep stats tables ynl zram zswap; do
	# shellcheck source=/dev/null
	. /test/guest/$subject.sh
done

dd if=$HEAP of=/tmp/pages bs=4096 count=$PAGES 2>/dev/null
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir $CGROUP
# For the figures of a test that passes, whose other output is not shown.
exec 3>&1
run_tests "$@"
