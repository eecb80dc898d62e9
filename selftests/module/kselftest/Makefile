# SPDX-License-Identifier: GPL-2.0
#
# make KSRC=DIR [KDIR=DIR] [OUTPUT=DIR] [CROSS_COMPILE=PREFIX] [all | run_tests | install]
#
# KSRC is a kernel source tree, 6.12 or later, for the kselftest framework. KDIR
# is the kernel that the tests will run on. They load the huffcomp.ko and
# huffcomp_test.ko that lie beside them.

TOP := $(abspath ../../..)
KDIR ?= /lib/modules/$(shell uname -r)/build
HUFFCOMP_KO ?= $(TOP)/huffcomp.ko
override OUTPUT := $(abspath $(or $(OUTPUT),$(TOP)/build/kselftest))
$(shell mkdir -p $(OUTPUT))

ifeq ($(wildcard $(KSRC)/tools/testing/selftests/lib.mk),)
$(error Set KSRC to a kernel source tree, or run "make kselftest" in the top folder)
endif

CFLAGS += -O2 -Wall -Wextra -Werror -isystem $(KSRC)/tools/testing/selftests
CFLAGS += -I$(TOP)/userspace/shim
# The harness compares values of any two integer types.
CFLAGS += -Wno-sign-compare

TEST_GEN_PROGS := $(basename $(wildcard *_test.c))
TEST_GEN_FILES := huffcomp.ko huffcomp_test.ko run-all ktap.sh
LOCAL_HDRS := $(wildcard *.h module/*.h) $(TOP)/uapi/huffcomp.h $(TOP)/selftests/lib/kinds.h
LIBRARY := $(patsubst %,$(OUTPUT)/%.o,client consumer kinds samples swap system)
EXTRA_CLEAN := $(LIBRARY) $(OUTPUT)/module

include $(KSRC)/tools/testing/selftests/lib.mk

vpath kinds.c $(TOP)/selftests/lib

$(TEST_GEN_PROGS): $(LIBRARY)
# Optimised, the harness of 6.12 loses a variable to longjmp() and skips the teardown.
$(TEST_GEN_PROGS): private CFLAGS += -O0

$(OUTPUT)/%.o: %.c $(LOCAL_HDRS)
	$(COMPILE.c) $< -o $@

$(OUTPUT)/huffcomp.ko: $(HUFFCOMP_KO) FORCE
	cp $< $@

$(OUTPUT)/run-all: run-all
	cp $< $@

$(OUTPUT)/ktap.sh: $(TOP)/selftests/lib/ktap.sh
	cp $< $@

# From a copy, since before 6.13 kbuild writes beside the sources.
$(OUTPUT)/huffcomp_test.ko: FORCE
	mkdir -p $(OUTPUT)/module
	cd $(TOP) && cp -p --parents kmod/*.h kmod/probes.mk selftests/module/kselftest/module/* \
		$(OUTPUT)/module
	$(MAKE) -C $(KDIR) M=$(OUTPUT)/module/selftests/module/kselftest/module modules
	cp $(OUTPUT)/module/selftests/module/kselftest/module/$(@F) $@

.PHONY: FORCE
