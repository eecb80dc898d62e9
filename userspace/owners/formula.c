// SPDX-License-Identifier: GPL-2.0
/* zram-generator's formulas for sizes, such as "min(ram / 2, 4096)". */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "formula.h"
#include "shim.h"

/* The generator's own limit, which here bounds the recursion. */
#define MAX_LENGTH	4096

struct parser {
	const char *at;
	double ram;
	bool failed;
};

static double parse_sum(struct parser *parser);

static bool take(struct parser *parser, const char *token)
{
	parser->at += strspn(parser->at, " \t");
	if (strncmp(parser->at, token, strlen(token)))
		return false;
	parser->at += strlen(token);
	return true;
}

static double closed_by(struct parser *parser, const char *bracket, double value)
{
	parser->failed |= !take(parser, bracket);
	return value;
}

static double parse_list(struct parser *parser, double (*combine)(double, double))
{
	double value = parse_sum(parser);

	while (take(parser, ",") || take(parser, ";"))
		value = combine(value, parse_sum(parser));
	return closed_by(parser, ")", value);
}

/* With two arguments, the first is the step to round to. */
static double parse_rounding(struct parser *parser, double (*to_whole)(double))
{
	double step = 1, value = parse_sum(parser);

	if (take(parser, ",")) {
		step = value;
		value = parse_sum(parser);
	}
	return closed_by(parser, ")", to_whole(value / step) * step);
}

/* The suffixes are decimal, so that "4G" is four thousand million MiB. */
static double parse_literal(struct parser *parser)
{
	static const char suffixes[] = "mkKMGT";
	static const double factors[] = { 1e-3, 1e3, 1e3, 1e6, 1e9, 1e12 };
	const char *suffix;
	double value;
	char *end;

	value = strtod(parser->at, &end);
	suffix = *end ? strchr(suffixes, *end) : NULL;
	parser->failed |= end == parser->at || isalpha((unsigned char)*parser->at);
	parser->at = end + !!suffix;
	return suffix ? value * factors[suffix - suffixes] : value;
}

static double parse_operand(struct parser *parser)
{
	static const struct {
		const char *name;
		double (*function)(double value);
	} roundings[] = {
		{ "floor(", floor }, { "ceil(", ceil }, { "round(", round }, { "int(", trunc },
		{ "abs(", fabs },
	};

	for (size_t i = 0; i < ARRAY_SIZE(roundings); i++)
		if (take(parser, roundings[i].name))
			return parse_rounding(parser, roundings[i].function);
	if (take(parser, "e()"))
		return M_E;
	if (take(parser, "pi()"))
		return M_PI;
	if (take(parser, "+"))
		return parse_operand(parser);
	if (take(parser, "min("))
		return parse_list(parser, fmin);
	if (take(parser, "max("))
		return parse_list(parser, fmax);
	if (take(parser, "("))
		return closed_by(parser, ")", parse_sum(parser));
	if (take(parser, "["))
		return closed_by(parser, "]", parse_sum(parser));
	if (take(parser, "-"))
		return -parse_operand(parser);
	return take(parser, "ram") ? parser->ram : parse_literal(parser);
}

static double parse_power(struct parser *parser)
{
	double base = parse_operand(parser);

	return take(parser, "^") ? pow(base, parse_power(parser)) : base;
}

static double parse_remainder(struct parser *parser)
{
	double value = parse_power(parser);

	while (take(parser, "%"))
		value = fmod(value, parse_power(parser));
	return value;
}

static double parse_product(struct parser *parser)
{
	double value = parse_remainder(parser);

	for (;;) {
		if (take(parser, "*"))
			value *= parse_remainder(parser);
		else if (take(parser, "/"))
			value /= parse_remainder(parser);
		else
			return value;
	}
}

static double parse_sum(struct parser *parser)
{
	double value = parse_product(parser);

	for (;;) {
		if (take(parser, "+"))
			value += parse_product(parser);
		else if (take(parser, "-"))
			value -= parse_product(parser);
		else
			return value;
	}
}

/**
 * formula_value() - work a formula out
 * @text: the formula
 * @ram: what "ram" stands for
 *
 * Return: its value; or NaN if it is wrong, or has more than arithmetic, min(), max() and
 * rounding.
 */
double formula_value(const char *text, double ram)
{
	struct parser parser = { text, ram };
	double value = strlen(text) <= MAX_LENGTH ? parse_sum(&parser) : NAN;

	return parser.failed || parser.at[strspn(parser.at, " \t")] ? NAN : value;
}
