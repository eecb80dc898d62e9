# SPDX-License-Identifier: GPL-2.0
# How kbuild compiles the library. $(hc-lib) is the path to this folder.

# The header moved in 6.12. Distributions backport, so the version does not tell.
ccflags-y += $(if $(wildcard $(srctree)/include/linux/unaligned.h),,-DHC_HAVE_ASM_UNALIGNED)

CFLAGS_REMOVE_$(hc-lib)codec/vector/neon.o += -mgeneral-regs-only
ccflags-$(CONFIG_ARM64) += $(shell grep -qs 'kernel_neon_begin.struct' \
	$(srctree)/arch/arm64/include/asm/neon.h && echo -DHC_HAVE_NEON_BUFFER)

# Reclaim calls the codec deep in the stack. Large frames are errors under W=1
# and otherwise warnings. These sanitizers inflate frames, and run only on debug
# kernels. UBSAN is not among them: distributions ship it, on stacks of the usual size.
ifeq ($(CONFIG_KASAN)$(CONFIG_KCSAN)$(CONFIG_KMSAN),)
ccflags-y += -Wframe-larger-than=511
ifneq ($(KBUILD_EXTRA_WARN),)
ccflags-y += $(if $(CONFIG_CC_IS_CLANG),-Werror=frame-larger-than,-Werror=frame-larger-than=511)
endif
endif
