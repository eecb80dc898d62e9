// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>

MODULE_DESCRIPTION("Page compression with precomputed Huffman tables");
MODULE_LICENSE("GPL");
MODULE_VERSION(HC_VERSION);
