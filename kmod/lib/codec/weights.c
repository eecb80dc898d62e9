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
		{ -15285, {
			 -37, -427,  418,   48, -339,  337,  107,  168,
			 -19,  103,  -39,  -94,   70,  -28,  -71,   46,
			  18,   33,  -95,   31,  599, -131, -117,  -70,
		} },
		{ -13863, {
			  65, -498,  277,   59, -477,  550,  138,  198,
			  49,   77,  253, -138, -250,   34, -138,   77,
			 135,  107, -285,  480,  532, -281,  -82, -156,
		} },
	},
	[2] = {
		{ -7258, {
			 -46, -159,  307, -158, -300,  370,   99,  475,
			-180, -110,   95,   15,  -34,   69,  -92, -191,
			 259,  163,  108,   44,  685, -397,   24, -152,
		} },
		{ -4447, {
			-130, -227,  102,   28,   62,  254,  300,  474,
			  49,   50,    6, -150, -313,   64, -340,  -64,
			 494, -273,   70,  282,  688, -325, -112, -291,
		} },
	},
	[3] = {
		{ -5194, {
			 -54, -164,  376,   27, -418,  228,   55,  417,
			 -93,  -84,  -13,  -81,  -80,   34,   23, -112,
			 285,  238,  111, -206, 1140, -419,   -5, -161,
		} },
		{ -3932, {
			-142, -314,  -92,  386,  -17,   57,  264,  442,
			 248,    7,   71,  -31, -219,   20, -285, -206,
			 340,  -70,  -40,  111,  667, -247,  -34, -220,
		} },
	},
};
