// SPDX-License-Identifier: GPL-2.0
/*
 * The weights that choose a model. Do not edit: "make tables" fitted them to
 *
 *   bash.pages digests.pages gcc.pages gojq.pages graphviz.pages java.pages jq_i386.pages
 *   mariadb.pages node.pages numpy.pages photo.pages python.pages redis.pages ruby.pages
 *   sbcl.pages sort.pages vim.pages x86_code.pages xmllint.pages chromium.pages gcc.pages
 *   go.pages java.pages node.pages numpy.pages postgres.pages python.pages redis.pages
 *   ruby.pages
 */
#include "common/level.h"

const struct hc_weights hc_weights[HC_LEVEL_MAX + 1][2] = {
	[1] = {
		{ -19796, {
			   0, -374,  356,   58, -343,  287,  118,  195,
			  18,   66,  -10,  -89,  121,  -23,  -87,   -7,
			  95,  -25,   13,   52,  554, -175, -120, -128,
		} },
		{ -17985, {
			-117, -392,  140,  323, -402,  254,  301,  248,
			 258,  128,  154, -292,  243,  -21, -345, -133,
			 543, -102, -111,   28,  590, -275, -204,    6,
		} },
	},
	[2] = {
		{ -12797, {
			 -36, -137,  280, -187, -288,  368,  113,  483,
			-145,  -76,  127,   10,  -35,   50,  -94, -227,
			 268,  209,   37,   70,  844, -599,  101, -223,
		} },
		{ -8850, {
			 -81, -119,  -73,   90,  201,  183,  270,  537,
			  -5,    5,   50,   47, -436,  -32, -346,  -22,
			 540, -311,  408,   65,  613, -305, -279, -271,
		} },
	},
	[3] = {
		{ -8680, {
			 -28, -139,  365,   19, -401,  203,   64,  413,
			 -94,  -74,  -28,  -88, -107,   37,   35,  -97,
			 213,  337,   71, -201, 1257, -494,    3, -205,
		} },
		{ -9727, {
			 -82, -309,  116,  298,  -51,   91,  165,  567,
			 121,  180,   40, -121, -349,   14, -218, -247,
			 353, -155,  108, -113,  674, -394,   -7, -129,
		} },
	},
};
