// SPDX-License-Identifier: GPL-2.0
/* What makes the library a part of the kernel. The other files also compile in userspace. */
#include <linux/module.h>

#include "huffcomp_codec.h"

EXPORT_SYMBOL_GPL(hc_best_layout);
EXPORT_SYMBOL_GPL(hc_best_variant);
EXPORT_SYMBOL_GPL(hc_best_variant_within);
EXPORT_SYMBOL_GPL(hc_block_mode);
EXPORT_SYMBOL_GPL(hc_builtin_lengths);
EXPORT_SYMBOL_GPL(hc_code_check);
EXPORT_SYMBOL_GPL(hc_code_find);
EXPORT_SYMBOL_GPL(hc_code_name);
EXPORT_SYMBOL_GPL(hc_compress);
EXPORT_SYMBOL_GPL(hc_decode);
EXPORT_SYMBOL_GPL(hc_decode_space_size);
EXPORT_SYMBOL_GPL(hc_last_variant);
EXPORT_SYMBOL_GPL(hc_layout_name);
EXPORT_SYMBOL_GPL(hc_selftest);
EXPORT_SYMBOL_GPL(hc_tables_build);
EXPORT_SYMBOL_GPL(hc_tables_size);
EXPORT_SYMBOL_GPL(hc_variant_name);
EXPORT_SYMBOL_GPL(hc_workspace_size);

MODULE_DESCRIPTION("Library for page compression with precomputed Huffman tables");
MODULE_LICENSE("GPL");
