/* SPDX-License-Identifier: GPL-2.0 */
/* The files of our module and of zram, and what the kernel would load. */
#ifndef HUFFCTL_MACHINE_MODULES_H
#define HUFFCTL_MACHINE_MODULES_H

#include "kernel.h"

/* It builds the new zram, which is the one that can use huffcomp from Linux 6.12. */
#define ZRAM_TOOL	"huffcomp-zram"

/**
 * struct loading - whether huffcomp.ko can be loaded
 * @path: the file that modprobe would load, or NULL
 * @built_for: the release that the file names, or NULL
 * @lacks_signature: the file is known to have none
 * @command: what modprobe is told to run in its place, or NULL
 * @other_release: another kernel that has the module, or NULL
 * @is_built_in: it is part of the kernel
 * @is_registered: the crypto API has it
 * @is_unsupported: the kernel was built without modules
 * @is_disabled: the kernel loads no more of them
 * @is_fips: the kernel is in FIPS mode
 * @needs_signature: it refuses modules that have none by a known key
 * @certificate: that of the key with which DKMS signs; the file may not exist yet
 */
struct loading {
	const char *path;
	const char *built_for;
	bool lacks_signature;
	const char *command;
	const char *other_release;
	bool is_built_in;
	bool is_registered;
	bool is_unsupported;
	bool is_disabled;
	bool is_fips;
	bool needs_signature;
	const char *certificate;
};

/**
 * struct driver - zram
 * @is_loaded: or built in
 * @is_built_in: it cannot be unloaded
 * @is_available: it is loaded, or could be
 * @is_new: the one that is loaded is built with our module
 * @is_built: such a one is installed for this kernel
 * @has_own_name: as huffcomp-zram.ko, and not as a zram.ko that was installed by hand
 * @is_enabled: %ZRAM_TOOL builds it for each kernel, and has it loaded in place of the stock one
 * @has_tool: %ZRAM_TOOL is installed
 * @pending: the kernels whose build waits for a network, in words; or NULL
 */
struct driver {
	bool is_loaded;
	bool is_built_in;
	bool is_available;
	bool is_new;
	bool is_built;
	bool has_own_name;
	bool is_enabled;
	bool has_tool;
	const char *pending;
};

struct loading loading_read(const struct kernel *kernel, bool is_loaded);
struct driver driver_read(const struct kernel *kernel);

#endif /* HUFFCTL_MACHINE_MODULES_H */
