# SPDX-License-Identifier: GPL-2.0
#
# The one way to build a test, benchmark or generator that runs on the host. A fragment adds
# it to HOST_PROGRAMS, makes its C files its prerequisites, and may set HOST_FLAGS for it.
# Whatever those files lack comes from huffctl, the codec included.

HOST_SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

$(HOST_PROGRAMS): huffctl
	@mkdir -p $(@D)
	@$(MAKE) -s --no-print-directory -C userspace program \
		INPUTS='-o ../$@ $(addprefix ../,$(filter %.c %.o,$^))' FLAGS='$(HOST_FLAGS)' >/dev/null
