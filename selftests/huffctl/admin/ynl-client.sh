# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The kernel's ynl client, and enough of Debian's Python to run it in a guest.

PYTHON=/usr/bin/python3

unpack_ynl()
{
	tar -xf "$("$VM/kernel" 6.12 tarball)" --strip-components=1 --wildcards \
		'*/tools/net/ynl' '*/Documentation/netlink/genetlink-legacy.yaml'
}

# Sets YNL to the client's folder, and YNL_SCHEMA.
# shellcheck disable=SC2034
fetch_ynl()
{
	need python3 python3-yaml python3-jsonschema xz-utils
	cached 6.12-ynl unpack_ynl
	YNL=$CACHE/6.12-ynl/tools/net/ynl
	YNL_SCHEMA=$CACHE/6.12-ynl/Documentation/netlink/genetlink-legacy.yaml
}

# copy_python ROOT: the modules that the client imports, compiled, since a guest is slow to.
copy_python()
{
	mkdir "$1"
	PYTHONPATH=$YNL $PYTHON -B -c 'import cli, sys, encodings.ascii, locale, shutil
for module in list(sys.modules.values()):
    print(getattr(module, "__file__", ""))' | grep ^/usr/lib/ | sort -u |
		xargs cp -L --parents -t "$1"
	$PYTHON -m compileall -q --invalidation-mode unchecked-hash "$1"
}
