# SPDX-License-Identifier: GPL-2.0
#
# The targets that work on a kernel's source, KSRC.

.PHONY: zram in-tree

zram:
	@$(RM) kmod/zram/zram.ko
	@kmod/zram/build --check '$(KDIR)' '$(KSRC)'
	@$(MAKE) --no-print-directory module
	+kmod/zram/build '$(KDIR)' '$(KSRC)' Module.symvers build/zram
	cp build/zram/zram.ko kmod/zram/zram.ko

in-tree:
	@packaging/add-to-kernel '$(KSRC)'
