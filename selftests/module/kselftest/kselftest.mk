# SPDX-License-Identifier: GPL-2.0

.PHONY: kselftest

# The kselftests on this machine's own kernel. Only running them takes root.
kselftest: module
	$(MAKE) -C selftests/module/kselftest KDIR='$(abspath $(KDIR))' \
		KSRC="$(or $(abspath $(KSRC)),$$(selftests/vm/kernel 6.12 source))"
	$(if $(filter 0,$(shell id -u)),,sudo) build/kselftest/run-all
