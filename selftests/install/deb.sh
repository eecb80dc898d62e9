#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The packages in build/deb, without installing them.

# shellcheck source=selftests/install/host-lib.sh
. "$(dirname "$0")/host-lib.sh"

need lintian

test_lintian()
{
	exits 0 lintian --allow-root --fail-on error,warning "$TOP/build/deb/huffcomp_$VERSION"_*.changes
}

test_dkms_source_is_complete()
{
	dpkg-deb -x "$TOP/build/deb/huffcomp-dkms_${VERSION}_all.deb" .
	make -C "$("$VM/kernel" newest headers)" -j"$(nproc)" M="$PWD/usr/src/huffcomp-$VERSION"
	prints "$VERSION" modinfo -F version "usr/src/huffcomp-$VERSION/huffcomp.ko"
}

set +e
run_tests deb lintian dkms_source_is_complete
