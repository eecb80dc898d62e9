#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# How huffcomp-zram gets an upstream release, from a server on loopback. The kernels
# are of a series that does not exist, so that no machine has their source.

# shellcheck source=selftests/install/host-lib.sh
. "$(dirname "$0")/host-lib.sh"

need curl python3 xz-utils
KDIR=$("$VM/kernel" 6.12 headers)
KSRC=$("$VM/kernel" 6.12 source)

# headers X.Y.Z [SUFFIX]: into ./headers, as much as is read before compiling.
headers()
{
	local parts

	IFS=. read -ra parts <<<"$1"
	rm -rf headers downloads
	mkdir -p headers/include/generated/uapi/linux
	cp "$KDIR/.config" headers
	printf '#define LINUX_VERSION_%s\n' "MAJOR ${parts[0]}" "PATCHLEVEL ${parts[1]}" \
		"SUBLEVEL ${parts[2]}" >headers/include/generated/uapi/linux/version.h
	echo "#define UTS_RELEASE \"$1${2-}\"" >headers/include/generated/utsrelease.h
}

# get BEHAVIOUR [VARIABLE=VALUE...]: see serve.py for the first.
get()
{
	: >www/requests
	# shellcheck disable=SC2016
	"$HERE/serve.py" www 0 sh -c 'exec env "MIRROR=$SERVER/$0" TIMEOUT=60 OFFLINE=no "$@"' "$@" \
		"$TOP/packaging/zram/get-source" headers downloads/source
}

# [STATUS=N] refused PATTERN BEHAVIOUR [VARIABLE=VALUE...]: and not a byte is kept.
refused()
{
	exits "${STATUS-1}" get "${@:2}"
	has err "$1"
	mkdir -p downloads
	prints "" ls -A downloads
}

test_keeps_only_zram()
{
	headers 6.99.3
	exits 0 get good
	has out 'downloading http://127\.0\.0\.1:[0-9]+/good/v6\.x/linux-6\.99\.3\.tar\.xz'
	has out "upstream's zram"
	diff -r {"$KSRC",downloads/source}/drivers/block/zram
	prints $'downloads/source\ndownloads/source/Makefile\ndownloads/source/drivers' \
		bash -c 'find downloads -mindepth 1 -maxdepth 2 | LC_ALL=C sort'
	prints block ls downloads/source/drivers
}

test_downloads_once()
{
	headers 6.99.3
	exits 0 get good
	prints "" get good
	prints "" get good OFFLINE=yes
	prints "" cat www/requests
}

test_first_release_of_a_series()
{
	headers 6.99.0
	exits 0 get good
	has www/requests '/linux-6\.99\.tar\.xz$'
}

test_source_on_disk_comes_first()
{
	headers 6.99.3
	exits 0 get good
	cp -r downloads/source headers/source
	prints "" get good
	prints "" cat www/requests
	prints "" ls -A downloads
}

test_offline()
{
	headers 6.99.3
	refused 'Downloads are switched off' good OFFLINE=yes
	prints "" cat www/requests
	refused "OFFLINE must be yes or no, not 'true'" good OFFLINE=true
}

test_wrong_checksum()
{
	headers 6.99.3
	refused 'does not match its checksum' corrupt
}

test_cut_transfer()
{
	headers 6.99.3
	STATUS=74 refused 'Cannot download .*linux-6\.99\.3\.tar\.xz: curl: \(18\)' cut
}

test_missing_version()
{
	headers 6.99.30
	refused 'does not list linux-6\.99\.30\.tar\.xz' good
	refused 'Cannot download .*sha256sums\.asc: .*404' empty
}

test_no_answer()
{
	headers 6.99.3
	STATUS=75 refused 'Cannot download .*curl: \(28\)' silent TIMEOUT=1
}

test_mislabelled_tarball()
{
	headers 6.99.4
	refused 'is not the source of Linux 6\.99\.4' good
}

test_nothing_for_a_kernel_that_cannot_use_it()
{
	headers 6.99.0 -rc2
	refused 'release candidate' good
	prints "" cat www/requests
	headers 6.99.3
	sed -i 's/^CONFIG_ZRAM=m/CONFIG_ZRAM=y/' headers/.config
	refused 'zram built in' good
	prints "" cat www/requests
}

publish www "$KSRC" 6.99.0
publish www "$KSRC" 6.99.3
publish www "$KSRC" 6.99.5 6.99.4
set +e
run_tests download keeps_only_zram downloads_once first_release_of_a_series \
	source_on_disk_comes_first offline wrong_checksum cut_transfer missing_version no_answer \
	mislabelled_tarball nothing_for_a_kernel_that_cannot_use_it
