# SPDX-License-Identifier: GPL-2.0
#
# make test-codec                     the codec's rules and limits, in a process
# make test-codec-long                more cases, and builds by clang too
# make test-codec-machines            32-bit Arm, arm64 and s390x, under qemu-user
# make answers                        rewrite the results that the tests and the module expect
# make bench-huff0 [PAGES='FILE...']  level 0 beside zstd's Huffman coder
# make bench-linear                   time against the size of a block

TEST_SUITES += test-codec
FULL_SUITES += test-codec-long test-codec-machines

.PHONY: test-codec test-codec-long test-codec-machines answers bench-huff0 bench-linear

HOST_PROGRAMS := $(addprefix build/codec/,size_test print_answers print_sizes \
		   bench_huff0 bench_linear)

build/codec/size_test: selftests/lib/check.c
build/codec/size_test build/codec/print_sizes: selftests/codec/rules/sizes.c selftests/lib/kinds.c
build/codec/bench_linear: selftests/lib/kinds.c
build/codec/bench_huff0: HOST_LIBS := -l:libzstd.a

$(HOST_PROGRAMS): build/codec/%: selftests/codec/rules/%.c huffctl
	@mkdir -p $(@D)
	@$(MAKE) -s -C userspace lib >/dev/null
	@cd userspace && eval $(CC) -O2 -Werror "$$($(MAKE) -s --no-print-directory print-flags)" \
		-o ../$@ $(addprefix ../,$(filter %.c,$^)) ../build/userspace/libhuffctl.a \
		$(HOST_LIBS) "$$($(MAKE) -s --no-print-directory print-libs)"

# Arm is here for its 32-bit long, which changes how mixed signs are compared.
test-codec: build/codec/size_test
	@$<; status=$$?; \
		selftests/codec/rules/run native sanitized traced arm-linux-gnueabihf && exit $$status

test-codec-long: build-deps
	@TEST_SEED=$${TEST_SEED:-2} TEST_EFFORT=$${TEST_EFFORT:-8} \
		selftests/codec/rules/run native sanitized traced clang clang-sanitized

test-codec-machines: build-deps
	@selftests/codec/rules/run arm-linux-gnueabihf aarch64-linux-gnu s390x-linux-gnu

answers: build/codec/print_answers build/codec/print_sizes
	@build/codec/print_sizes >build/codec/sizes.txt && cp build/codec/sizes.txt selftests/codec/rules
	@$< >build/codec/answers.h && cp build/codec/answers.h kmod/codec/selftest_answers.h

bench-huff0: build/codec/bench_huff0
	@$(if $(PAGES),,scripts/bench/capture build/bench/4K 4K)
	@$< $(or $(PAGES),build/bench/4K/*.pages)

bench-linear: build/codec/bench_linear
	@$<
