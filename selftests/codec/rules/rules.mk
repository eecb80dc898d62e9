# SPDX-License-Identifier: GPL-2.0
#
# make test-codec                     the codec's rules and limits, in a process
# make test-codec-long                more cases, the traced build, and builds by clang
# make test-codec-machines            32-bit Arm, arm64 and s390x, under qemu-user

TEST_SUITES += test-codec
FULL_SUITES += test-codec-long test-codec-machines

.PHONY: test-codec test-codec-long test-codec-machines

HOST_PROGRAMS += build/codec/size_test
build/codec/size_test: $(addprefix selftests/,codec/rules/size_test.c codec/rules/sizes.c \
	lib/check.c lib/kinds.c)

test-codec: build/codec/size_test
	@$< && TEST_LAYOUT=planes $<; status=$$?; \
		selftests/codec/rules/run native sanitized && exit $$status

test-codec-long: build-deps
	@TEST_SEED=$${TEST_SEED:-2} TEST_EFFORT=$${TEST_EFFORT:-8} \
		selftests/codec/rules/run native sanitized traced clang clang-sanitized

# 32-bit Arm has a 32-bit long, which changes how mixed signs are compared.
test-codec-machines: build-deps
	@selftests/codec/rules/run arm-linux-gnueabihf aarch64-linux-gnu s390x-linux-gnu
