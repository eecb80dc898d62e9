# SPDX-License-Identifier: GPL-2.0

.PHONY: kselftest bench-stats

# The kselftests on this machine's own kernel. Only running them takes root.
kselftest: module
	$(MAKE) -C selftests/module/kselftest KDIR='$(abspath $(KDIR))' \
		KSRC="$(or $(abspath $(KSRC)),$$(selftests/vm/kernel 6.12 source))"
	$(if $(filter 0,$(shell id -u)),,sudo) build/kselftest/run-all

# Whatever else the module asks of the kernel is never called, and stays undefined.
bench-stats:
	modules=$$(selftests/vm/build-modules 6.1) && \
	$(CC) -O2 -Wall -Wextra -Werror -no-pie -Wl,--unresolved-symbols=ignore-all,-z,noexecstack \
		-o build/stats_cost selftests/module/kselftest/stats_cost.c "$$modules/src/huffcomp.o"
	build/stats_cost
