# SPDX-License-Identifier: GPL-2.0

USE_GUESTS := test-use-6.1 test-use-6.12 test-use-newest

TEST_SUITES += test-use-6.12
FULL_SUITES += test-use-6.1 test-use-newest
SHARED_BUILDS += build/use/hog build/use/pages

.PHONY: $(USE_GUESTS)

build/use/hog: selftests/huffctl/use/hog.c | build-deps
	@mkdir -p $(@D)
	@$(CC) -O2 -Wall -Wextra -Werror -o $@ $<

build/use/pages: | huffctl
	@scripts/bench/capture $@.parts >&2
	@cat $@.parts/*.pages >$@.parts/all && mv $@.parts/all $@ && rm -r $@.parts

$(USE_GUESTS): test-use-%: huffctl build/use/hog build/use/pages
	@selftests/huffctl/use/run-in-guest $* selftests/huffctl/use/guest/tests.sh $(TESTS)
