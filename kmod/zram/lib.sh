# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Reading a kernel's sources, and adding the backend to their zram.
set -euo pipefail

BACKEND_DIR=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
ZRAM=drivers/block/zram

# Print each argument as a line, and fail.
refuse()
{
	printf '%s\n' "$@" >&2
	exit 1
}

# from_tarball TARBALL PATH [TAR-OPTION...]: extract a path under the top folder.
from_tarball()
{
	tar -xf "$1" --no-same-owner --wildcards --no-wildcards-match-slash "${@:3}" "*/$2"
}

# The x.y.z of a source tree or tarball; nothing if it has no top Makefile.
source_version()
{
	if [[ -d $1 ]]; then
		cat "$1/Makefile" || true
	else
		from_tarball "$1" Makefile --to-stdout --occurrence=1 || true
	fi 2>/dev/null | sed -nE 's/^(VERSION|PATCHLEVEL|SUBLEVEL) *= *([0-9]+).*/\2/p' | paste -sd.
}

# The x.y.z of the kernel whose headers are in a folder.
headers_version()
{
	sed -nE 's/^#define LINUX_VERSION_(MAJOR|PATCHLEVEL|SUBLEVEL) //p' \
		"$1/include/generated/uapi/linux/version.h" | paste -sd.
}

# Whether the zram sources in a folder have the lists that we extend: of backends,
# and of a device's attributes.
has_backend_list()
{
	sed -n '/zcomp_ops.*backends\[\]/,/^};/p' "$1/zcomp.c" | grep -c '^\s*NULL' >/dev/null &&
		grep -q '^#include "backend_' "$1/zcomp.c" &&
		grep -q '^#include "zram_drv.h"' "$1/zram_drv.c" &&
		grep -q 'zram_disk_attrs\[\] = {$' "$1/zram_drv.c"
}

# Add the backend to the zram sources in a folder, or bring it up to date.
add_backend()
{
	cp "$BACKEND_DIR"/backend_huffcomp*.[ch] "$BACKEND_DIR/../huffcomp.h" "$1"
	grep -q backend_huffcomp "$1/zcomp.c" || sed -i -f - "$1/zcomp.c" <<-'EOF'
		0,/^#include "backend_/ {
			/^#include "backend_/i #include "backend_huffcomp.h"
		}
		/zcomp_ops.*backends\[\]/,/^};/ {
			/^\s*NULL/i #if IS_ENABLED(CONFIG_ZRAM_BACKEND_HUFFCOMP)\n\t&backend_huffcomp,\n#endif
		}
	EOF
	# A step of its own, since an earlier release may have added the first name.
	grep -q backend_huffcomp_max "$1/zcomp.c" ||
		sed -i '/&backend_huffcomp,$/a \\t&backend_huffcomp_max,' "$1/zcomp.c"
	grep -q backend_huffcomp "$1/zram_drv.c" || sed -i -f - "$1/zram_drv.c" <<-'EOF'
		/^#include "zram_drv.h"/a #include "backend_huffcomp.h"
		/zram_disk_attrs\[\] = {$/a #if IS_ENABLED(CONFIG_ZRAM_BACKEND_HUFFCOMP)\n\t&dev_attr_huffcomp_levels.attr,\n#endif
	EOF
	# These two also change what an earlier release added.
	sed -i 's/^#if IS_ENABLED(CONFIG_ZRAM_BACKEND_HUFFCOMP)$/& \&\& !HUFFCOMP_IS_PLAIN/' "$1/zram_drv.c"
	sed -i /backend_huffcomp/d "$1/Makefile"
	cat >>"$1/Makefile" <<-'EOF'
		backend_huffcomp := backend_huffcomp$(if $(CONFIG_ZRAM_BACKEND_HUFFCOMP_PLAIN),_plain).o
		zram-$(CONFIG_ZRAM_BACKEND_HUFFCOMP) += $(backend_huffcomp)
		CFLAGS_$(backend_huffcomp) += $(shell grep -qw create_dctx $(src)/zcomp.h && echo -DHC_HAVE_ZCOMP_SPLIT_CTX)
	EOF
}
