# SPDX-License-Identifier: GPL-2.0
#
# The stress programs, built on the kselftests' library. The run script sets KSRC.

OUTPUT := ../../../build/stress
VPATH := ../kselftest ../../lib

CFLAGS := -O2 -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-sign-compare -Wno-unused-parameter \
	-MMD -MP -I../../../userspace/shim -isystem $(KSRC)/tools/testing/selftests
PROGRAMS := $(patsubst %.c,$(OUTPUT)/%,$(wildcard *_test.c))
LIBRARY := $(patsubst %,$(OUTPUT)/%.o,consumers crew rivals traffic client kinds samples swap system)

all: $(PROGRAMS)

$(PROGRAMS): %: %.o $(LIBRARY)

# The harness's longjmp() is not safe to optimise.
$(PROGRAMS:=.o): CFLAGS += -O0

$(OUTPUT)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE.c) $< -o $@

-include $(wildcard $(OUTPUT)/*.d)
