# SPDX-License-Identifier: GPL-2.0

QUICK_CLI_GUESTS := test-cli-6.1 test-cli-6.12 test-cli-health
FULL_CLI_GUESTS := test-cli-newest test-cli-fips test-cli-boot-options test-cli-cpus test-cli-sleep \
	test-cli-ynl test-cli-recompress test-cli-health-new

TEST_SUITES += test-cli $(QUICK_CLI_GUESTS)
FULL_SUITES += $(FULL_CLI_GUESTS)

CLI_GUESTS := $(QUICK_CLI_GUESTS) $(FULL_CLI_GUESTS)
CLI_TESTED := $(wildcard userspace/cli/*.c) userspace/tables/table_file.c \
	userspace/report/fields.c userspace/recompress/pace.c userspace/machine/conf.c \
	userspace/owners/formula.c

.PHONY: test-cli $(CLI_GUESTS)

HOST_PROGRAMS += build/cli_test
build/cli_test: HOST_FLAGS = $(HOST_SANITIZE)
build/cli_test: selftests/huffctl/admin/cli_test.c selftests/lib/check.c $(CLI_TESTED)

test-cli: build/cli_test
	@scripts/need-packages jq groff-base python3 python3-yaml
	@status=0; build/cli_test || status=1; \
		selftests/huffctl/admin/host.sh || status=1; \
		/usr/bin/python3 -B selftests/lib/ktap.py selftests/huffctl/admin/test_netlink_spec.py && \
		exit $$status

build/cli/pages: selftests/huffctl/admin/make-pages.c $(wildcard selftests/lib/kinds.[ch]) | build-deps
	@mkdir -p $(@D)
	@$(CC) -O1 -Wall -Werror -Iuserspace/shim -o $@-maker.$$$$ $(filter %.c,$^) && \
		$@-maker.$$$$ >$@.$$$$ && rm $@-maker.$$$$ && mv $@.$$$$ $@

$(CLI_GUESTS): test-cli-%: huffctl build/cli/pages
	@selftests/huffctl/admin/run-in-guest $*
