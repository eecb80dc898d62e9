# SPDX-License-Identifier: GPL-2.0

USE_KERNELS := 6.1 6.12 newest
HIBERNATING := 6.12 newest
USE_SUITES := $(foreach kind,use harm room random choice,$(USE_KERNELS:%=test-$(kind)-%)) \
	      $(HIBERNATING:%=test-hibernation-%)
USE_DEPS := huffctl build/use/hog build/use/pages
USE_GUEST = selftests/huffctl/use/run-in-guest $* selftests/huffctl/use/guest
HARM_OPTIONS := $(addprefix -p ,bash chattr losetup mkswap mkfs.btrfs mkfs.f2fs) \
		$(addprefix -m ,loop btrfs f2fs crc32)

QUICK_USE_SUITES := $(foreach kind,use harm room choice,test-$(kind)-6.12)
TEST_SUITES += $(QUICK_USE_SUITES)
FULL_SUITES += $(filter-out $(QUICK_USE_SUITES),$(USE_SUITES)) test-random-long
SHARED_BUILDS += build/use/hog build/use/pages

.PHONY: $(USE_SUITES) test-random-long

build/use/hog: selftests/huffctl/use/hog.c | build-deps
	@mkdir -p $(@D)
	@$(CC) -O2 -Wall -Wextra -Werror -o $@ $<

build/use/pages: | huffctl
	@scripts/bench/capture $@.parts >&2
	@cat $@.parts/*.pages >$@.parts/all && mv $@.parts/all $@ && rm -r $@.parts

$(USE_KERNELS:%=test-use-%): test-use-%: $(USE_DEPS)
	@$(USE_GUEST)/tests.sh $(TESTS)

$(USE_KERNELS:%=test-harm-%): test-harm-%: $(USE_DEPS)
	@scripts/need-packages btrfs-progs f2fs-tools
	@MEMORY=288 OPTIONS='$(HARM_OPTIONS)' $(USE_GUEST)/harm.sh $(TESTS)

$(USE_KERNELS:%=test-room-%): test-room-%: $(USE_DEPS)
	@MEMORY=176 $(USE_GUEST)/room.sh $(TESTS)

$(USE_KERNELS:%=test-choice-%): test-choice-%: $(USE_DEPS)
	@OPTIONS='-f README.md -m lzo' $(USE_GUEST)/choice.sh $(TESTS)

$(HIBERNATING:%=test-hibernation-%): test-hibernation-%: $(USE_DEPS)
	@$(USE_GUEST)/hibernation.sh $(TESTS)

$(USE_KERNELS:%=test-random-%): test-random-%: $(USE_DEPS)
	@MEMORY=176 $(USE_GUEST)/random.sh $(or $(SEEDS),1 6)

test-random-long: $(USE_DEPS)
	@$(MAKE) -s --no-print-directory test-random-6.12 SEEDS='$(or $(SEEDS),7 200)'
