# SPDX-License-Identifier: GPL-2.0
#
# The kselftests in each kernel, the cross-builds and the demo.
#
# Other fragments can have their own tests run in the kselftests' boot:
#   GUEST_TESTS += SCRIPT          on each of GUEST_KERNELS; see -x in "run --help"
#   GUEST_TESTS_KERNEL += SCRIPT   on that kernel only
#   GUEST_OPTIONS += OPTION...     what they need in the guest, as options of run
#   GUEST_DEPS += TARGET           what must be built first

GUEST_KERNELS := 6.1 6.12 newest 6.18 debug rt
GUEST_TESTS_rt += selftests/install/clients.sh selftests/install/backend.sh

TEST_SUITES += test-6.1 test-6.12 test-newest test-demo test-accelerator
FULL_SUITES += test-6.18 test-debug test-rt test-clang test-arm64-16k test-cross-build \
	       test-runner test-series test-build-options test-avx512

.PHONY: demo guest-deps $(GUEST_KERNELS:%=test-%)
.PHONY: test-demo test-arm64-16k test-cross-build test-runner test-accelerator
.PHONY: test-clang test-series test-build-options test-avx512

demo: huffctl
	@selftests/vm/demo/run $(PAGES)

test-demo: huffctl
	@selftests/vm/demo/run --ktap

# A recipe, because fragments that come later add to GUEST_DEPS.
guest-deps: huffctl
	@$(if $(GUEST_DEPS),$(MAKE) -s --no-print-directory $(GUEST_DEPS))

$(GUEST_KERNELS:%=test-%): test-%: guest-deps
	@GUEST_OPTIONS='-p userspace/huffctl $(GUEST_OPTIONS) $(addprefix -x ,$(GUEST_TESTS) $(GUEST_TESTS_$*))' \
		selftests/module/kselftest/run-in-guest $*

test-arm64-16k test-clang: test-%:
	@selftests/module/kselftest/run-in-guest $*

test-cross-build:
	@selftests/vm/test-cross-build

test-runner:
	@selftests/vm/test-runner

test-accelerator:
	@selftests/vm/test-accelerator

test-series: huffctl
	@selftests/vm/test-series $(SERIES)

test-build-options: huffctl
	@selftests/vm/test-build-options

test-avx512: huffctl
	@selftests/vm/test-avx512
