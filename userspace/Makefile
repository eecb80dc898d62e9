# SPDX-License-Identifier: GPL-2.0
#
# make            ./huffctl, with its objects in ../build/userspace
# make O=DIR      DIR/huffctl, for cross and sanitizer builds
# make O=DIR lib  DIR/libhuffctl.a: all but main(), for tests to link against
# make program INPUTS=... FLAGS=...  another program, linked against that

TOP := ..
OBJDIR := $(or $(O),$(TOP)/build/userspace)
PROGRAM := $(if $(O),$(O)/)huffctl

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
LIBRARIES := libnl-genl-3.0 liblz4 libzstd lzo2 zlib libkmod mount
DEBIAN_PACKAGES := pkg-config libnl-genl-3-dev liblz4-dev libzstd-dev liblzo2-dev zlib1g-dev \
	libkmod-dev libmount-dev

BASE_FLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I. -Ishim -I$(TOP)/kmod/lib \
	-DHUFFCOMP_VERSION='"$(shell cat $(TOP)/VERSION)"' \
	-Wall -Wextra -Wmissing-prototypes -Wstrict-prototypes \
	-Wno-missing-field-initializers -Wno-sign-compare -Wno-unused-parameter \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null))
LIBS := -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(LIBRARIES) 2>/dev/null) -lm

# The codec is compiled as the kernel compiles it, so that bench times the same code.
KERNEL_FLAGS := -O2 -fno-strict-aliasing -fno-strict-overflow -fno-tree-vectorize
MACHINE := $(firstword $(subst -, ,$(shell $(CC) $(CFLAGS) -dumpmachine)))
ifeq ($(MACHINE),x86_64)
KERNEL_FLAGS += -mno-sse -mno-mmx -mno-sse2 -mno-avx
endif

hc-lib := kmod/lib/
include $(TOP)/kmod/lib/objects.mk
CODEC_OBJECTS := $(addprefix $(OBJDIR)/,$(hc-codec-y) $(hc-codec-$(MACHINE)))
OBJECTS := $(patsubst %.c,$(OBJDIR)/%.o,$(sort $(wildcard *.c */*.c))) $(CODEC_OBJECTS)

COMPILE := $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS)
quote = '$(subst ','\'',$(1))'
# A quiet build names each file; V=1 shows the commands.
show = $(if $(filter 1,$(V)),,@echo '  $(1) $(patsubst $(OBJDIR)/%,%,$@)';)

.PHONY: all lib program clean print-flags print-libs print-packages print-codec-objects FORCE
.DELETE_ON_ERROR:

all: $(PROGRAM)
lib: $(OBJDIR)/libhuffctl.a

$(PROGRAM): $(OBJECTS) $(OBJDIR)/objects
	$(call show,LD)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LIBS) $(LDLIBS)

$(OBJDIR)/libhuffctl.a: $(filter-out $(OBJDIR)/main.o,$(OBJECTS)) $(OBJDIR)/objects
	$(call show,AR)$(RM) $@ && $(AR) qcs $@ $(filter %.o,$^)

program: lib
	$(CC) $(BASE_FLAGS) -O2 -Werror $(INPUTS) $(OBJDIR)/libhuffctl.a $(FLAGS) $(LIBS)

$(OBJDIR)/kmod/%.o: $(TOP)/kmod/%.c $(OBJDIR)/flags
	@mkdir -p $(@D)
	$(call show,CC)$(COMPILE) $(KERNEL_FLAGS) -MMD -MP -c -o $@ $<

$(OBJDIR)/%.o: %.c $(OBJDIR)/flags
	@mkdir -p $(@D)
	$(call show,CC)$(COMPILE) $(if $(filter shim/%,$<),$(KERNEL_FLAGS)) -MMD -MP -c -o $@ $<

# These two files change only with their text, so that new flags or a removed source rebuild.
record = mkdir -p $(@D); echo $(call quote,$(1)) | cmp -s - $@ || echo $(call quote,$(1)) >$@

$(OBJDIR)/flags: FORCE
	@$(PKG_CONFIG) --exists $(LIBRARIES) 2>/dev/null || { \
		echo "huffctl needs the libraries $(LIBRARIES). On Debian: apt-get install $(DEBIAN_PACKAGES)" >&2; \
		exit 1; }
	@$(call record,$(COMPILE) $(KERNEL_FLAGS))

$(OBJDIR)/objects: FORCE
	@$(call record,$(OBJECTS) $(LDFLAGS) $(LIBS) $(LDLIBS))

clean:
	$(RM) $(PROGRAM) $(OBJECTS) $(OBJECTS:.o=.d) $(addprefix $(OBJDIR)/,flags objects libhuffctl.a)

print-flags:
	@echo $(call quote,$(BASE_FLAGS))
print-libs:
	@echo $(call quote,$(LIBS))
print-codec-objects:
	@echo $(CODEC_OBJECTS) $(filter $(OBJDIR)/shim/%,$(OBJECTS))
print-packages:
	@echo $(DEBIAN_PACKAGES)

-include $(OBJECTS:.o=.d)
