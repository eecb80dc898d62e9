# SPDX-License-Identifier: GPL-2.0
# Feature tests for compat.h, for inclusion in a Kbuild file.

# $(call hc-probe,FEATURE,HEADER,PATTERN) defines HC_HAVE_FEATURE on a match.
hc-probe = $(shell grep -qs '$(3)' $(srctree)/include/$(2) && echo -DHC_HAVE_$(1))

ccflags-y += $(call hc-probe,LEGACY_COMP,linux/crypto.h,coa_compress)
ccflags-y += $(call hc-probe,ACOMP_VIRT,linux/crypto.h,CRYPTO_ALG_REQ_VIRT)
ccflags-y += $(call hc-probe,SCOMP_CTX_TFM,crypto/internal/scompress.h,alloc_ctx..struct crypto_scomp)
