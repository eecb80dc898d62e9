# SPDX-License-Identifier: GPL-2.0

FULL_SUITES += test-proof

.PHONY: test-proof
test-proof:
	@scripts/need-packages gcc libc6-dev libc6-dev-i386-cross python3
	@PYTHONPATH=selftests/lib python3 -B selftests/codec/proof/prove.py $(PROOFS)
