# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-cli test-cli-6.1 test-cli-6.12
FULL_SUITES += test-cli-newest

CLI_GUESTS := test-cli-6.1 test-cli-6.12 test-cli-newest
CLI_TESTED := $(wildcard userspace/cli/*.c) userspace/tables/table_file.c userspace/admin/fields.c

.PHONY: test-cli $(CLI_GUESTS)

# The archive supplies the codec, which has sanitizer builds of its own.
test-cli: huffctl
	@scripts/need-packages jq groff-base
	@$(MAKE) -s -C userspace lib
	@$(CC) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -Werror \
		-Wall -Wextra -Wno-missing-field-initializers -Wno-sign-compare -Wno-unused-parameter \
		-D_GNU_SOURCE -Iuserspace -Iuserspace/shim -Ikmod -o build/cli_test \
		selftests/huffctl/admin/cli_test.c $(CLI_TESTED) build/userspace/libhuffctl.a -lz -lm
	@build/cli_test selftests/huffctl/admin/golden/version-1.hct; status=$$?; \
		selftests/huffctl/admin/host.sh && exit $$status

$(CLI_GUESTS): test-cli-%: huffctl
	@scripts/need-packages jq util-linux
	@modules=$$(selftests/vm/build-modules $*) && selftests/vm/run -c 1 -t 600 \
		-p userspace/huffctl -p jq -p setpriv -p unshare -m zram -m "$$modules/huffcomp.ko" \
		-f selftests/huffctl/admin/table-files.sh -f selftests/huffctl/admin/golden/version-1.hct \
		$* selftests/huffctl/admin/guest.sh
