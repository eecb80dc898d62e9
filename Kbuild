# SPDX-License-Identifier: GPL-2.0

# $(src) is relative to different places in different kernels.
hc-dir := $(dir $(lastword $(MAKEFILE_LIST)))

huffcomp-y := $(addprefix kmod/,crypto.o datapath.o main.o settings.o)
ccflags-y += -DHC_VERSION='"$(shell cat $(hc-dir)VERSION)"'

# Outside a kernel's tree, the module has every option, and its own copy of the library.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_CRYPTO_HUFFCOMP := m
CONFIG_HUFFCOMP_NETLINK := y
CONFIG_HUFFCOMP_STATS := $(CONFIG_HUFFCOMP_NETLINK)
CONFIG_HUFFCOMP_TABLE_LOADING := $(CONFIG_HUFFCOMP_NETLINK)
ccflags-$(CONFIG_HUFFCOMP_NETLINK) += -DCONFIG_HUFFCOMP_NETLINK=1
ccflags-$(CONFIG_HUFFCOMP_STATS) += -DCONFIG_HUFFCOMP_STATS=1
ccflags-$(CONFIG_HUFFCOMP_TABLE_LOADING) += -DCONFIG_HUFFCOMP_TABLE_LOADING=1

# CONFIG_WERROR must not let a new compiler's warning break an installation.
# W=1 is for developers, who do want it to.
ifeq ($(KBUILD_EXTRA_WARN),)
ccflags-y += -Wno-error
ldflags-y += --no-fatal-warnings
endif

hc-lib := kmod/lib/
include $(hc-dir)$(hc-lib)objects.mk $(hc-dir)$(hc-lib)flags.mk
huffcomp-y += $(hc-codec-y)
huffcomp-$(CONFIG_X86_64) += $(hc-codec-x86_64)
huffcomp-$(CONFIG_ARM64) += $(hc-codec-aarch64)
endif

obj-$(CONFIG_CRYPTO_HUFFCOMP) += huffcomp.o
huffcomp-$(CONFIG_HUFFCOMP_NETLINK) += kmod/netlink.o
huffcomp-$(CONFIG_HUFFCOMP_STATS) += kmod/netlink_stats.o kmod/stats.o

include $(hc-dir)kmod/probes.mk
huffcomp-y += $(if $(filter -DHC_HAVE_ACOMP_VIRT,$(ccflags-y)),kmod/crypto_acomp.o,kmod/crypto_scomp.o)
huffcomp-y += $(if $(filter -DHC_HAVE_LEGACY_COMP,$(ccflags-y)),kmod/crypto_legacy.o)
