// SPDX-License-Identifier: GPL-2.0
/*
 * Each kind is a step that appends a little, and is repeated until the input is
 * full. No expression draws twice, since compilers differ in which draw is first.
 */
#include <stdarg.h>

#include "kinds.h"

/* @style is drawn once for each input, and @value is the steps' own. */
struct pen {
	u8 *data;
	size_t at, size;
	u64 style, value;
};

static u64 scramble(u64 value)
{
	value = (value + 1) * 0x9e3779b97f4a7c15ULL;
	value = (value ^ value >> 32) * 0x9e3779b97f4a7c15ULL;
	return value ^ value >> 32;
}

static u64 any_word(void)
{
	return scramble(random());
}

/* A number of at most @bits bits, with each width as likely as the next. */
static u64 any_width(unsigned int bits)
{
	u64 word = any_word();

	return word >> (63 - below(bits));
}

static void put(struct pen *pen, u64 value, unsigned int bytes)
{
	for (; bytes-- && pen->at < pen->size; value >>= 8)
		pen->data[pen->at++] = value;
}

static void put_copy(struct pen *pen, size_t offset, size_t length)
{
	while (length--)
		put(pen, offset <= pen->at ? pen->data[pen->at - offset] : 0, 1);
}

static u64 word_before(const struct pen *pen, size_t distance)
{
	return 8 * distance <= pen->at ? get_unaligned_le64(pen->data + pen->at - 8 * distance) : 0;
}

static void put_character(struct pen *pen, u32 c, bool utf16)
{
	if (utf16 || c < 0x80)
		put(pen, c, 1 + utf16);
	else if (c < 0x800)
		put(pen, 0x80c0 | c >> 6 | (c & 63) << 8, 2);
	else
		put(pen, 0x8080e0 | c >> 12 | (c >> 6 & 63) << 8 | (c & 63) << 16, 3);
}

/* A word of a made-up language, in which a few words and letters are common. */
static void put_word(struct pen *pen, u32 first, unsigned int letters, bool utf16)
{
	u64 word = scramble(any_width(13));
	bool spaced = letters < 100;

	for (unsigned int n = 1 + word % (spaced ? 9 : 3); n--; word = scramble(word))
		put_character(pen, first + (word >> 32) % (1 + (u16)word % letters), utf16);
	if (spaced)
		put_character(pen, below(12) ? ' ' : '\n', utf16);
}

static void latin(struct pen *pen)
{
	put_word(pen, 'a', 26, false);
}

static void cyrillic(struct pen *pen)
{
	put_word(pen, 0x430, 32, false);
}

static void chinese(struct pen *pen)
{
	put_word(pen, 0x4e00, 5000, false);
}

static void latin_utf16(struct pen *pen)
{
	put_word(pen, 'a', 26, true);
}

static void chinese_utf16(struct pen *pen)
{
	put_word(pen, 0x4e00, 5000, true);
}

static void hex(struct pen *pen)
{
	put(pen, "0123456789abcdef"[below(16)], 1);
}

static void base64(struct pen *pen)
{
	put(pen, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[below(64)], 1);
}

/* A walk in hundredths. One division rounds alike everywhere. */
static double next_reading(struct pen *pen)
{
	pen->value += below(201) - 100LL;
	return (s32)(pen->style % 100000 + pen->value) / 100.0;
}

static void doubles(struct pen *pen)
{
	union { double real; u64 bits; } number = { next_reading(pen) };

	put(pen, number.bits, 8);
}

static void floats(struct pen *pen)
{
	union { float real; u32 bits; } number = { next_reading(pen) };

	put(pen, number.bits, 4);
}

static void put_record(struct pen *pen, unsigned int width)
{
	u64 base = (pen->style >> 17 | BIT_ULL(46)) & ~0xfffffULL;

	for (unsigned int field = 0; field < 2 + pen->style % 11; field++) {
		switch (scramble(pen->style + field) % 5) {
		case 0:
			put(pen, base + pen->at, width);
			break;
		case 1:
			put(pen, base + width * any_width(18), width);
			break;
		case 2:
			put(pen, base / 2 + 0x140 * any_width(3), width);
			break;
		case 3:
			put(pen, any_width(12), width);
			break;
		default:
			put(pen, 0, width);
		}
	}
}

static void heap(struct pen *pen)
{
	put_record(pen, 8);
}

static void heap_32(struct pen *pen)
{
	put_record(pen, 4);
}

static void packed_records(struct pen *pen)
{
	put_record(pen, 8);
	latin(pen);
}

static void nearly_zero(struct pen *pen)
{
	put(pen, 0, below(256 << pen->style % 5));
	put(pen, any_word() | 1, 1 + pen->style / 8 % 8);
}

static void zero_lines(struct pen *pen)
{
	put(pen, 0, 8 * below(64));
	heap(pen);
}

static void counters(struct pen *pen)
{
	put(pen, pen->value += 1 + pen->style / 4 % 9, 1 << pen->style % 4);
}

static void pattern(struct pen *pen)
{
	size_t period = 2 + pen->style % (4 << pen->style / 4096 % 10);

	put(pen, scramble(pen->style + pen->at % period), 1);
}

static void repeat(struct pen *pen)
{
	put(pen, pen->style, 8);
}

static void noise(struct pen *pen)
{
	put(pen, any_word(), 8);
}

__attribute__((__format__(__printf__, 2, 3)))
static void put_text(struct pen *pen, const char *format, ...)
{
	va_list arguments;
	char text[128];

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	for (const char *c = text; *c; c++)
		put(pen, *c, 1);
}

/* Records are numbered from somewhere in the first million. */
static unsigned int next_serial(struct pen *pen)
{
	return pen->style % 1000000 + pen->value++;
}

static void number_lines(struct pen *pen)
{
	put_text(pen, "%u\n", next_serial(pen));
}

static void log_lines(struct pen *pen)
{
	static const char *const events[] = {
		"INFO accepted request", "INFO finished request", "WARN retrying request",
	};
	unsigned int serial = next_serial(pen), second = serial / 3;

	put_text(pen, "2024-05-17T%02u:%02u:%02u", second / 3600 % 24, second / 60 % 60,
		 second % 60);
	put_text(pen, ".%03u ", serial % 3 * 333 + below(333));
	put_text(pen, "%s %u", events[below(5) / 2], serial);
	put_text(pen, " from 10.0.3.%u\n", (unsigned int)any_width(8));
}

static void csv(struct pen *pen)
{
	unsigned int serial = next_serial(pen);

	put_text(pen, "%u,sensor%02u,21.%02u", 1700000000 + serial, serial % 16, below(100));
	put_text(pen, ",%u\n", 1000 + below(30));
}

static void json(struct pen *pen)
{
	put_text(pen, "{\"id\":%u,\"score\":%u,\"name\":\"", next_serial(pen), below(1000));
	latin(pen);
	put_text(pen, "\",\"active\":%s}\n", below(2) ? "true" : "false");
}

/* As a database keeps them: a header, keys with their high bytes first, and unaligned text. */
static void table_rows(struct pen *pen)
{
	unsigned int serial = next_serial(pen);

	put(pen, 0x0b, 3);
	put(pen, __builtin_bswap16(8 * serial), 2);
	put(pen, __builtin_bswap32(BIT(31) + serial), 4);
	put(pen, pen->style >> 20, 6);
	put(pen, __builtin_bswap32(BIT(31) + below(5000)), 4);
	put_text(pen, "customer%06u", serial);
	latin(pen);
}

/* The first number may be cut short, so that the rest have any alignment. */
static void put_ramp(struct pen *pen, u64 number, unsigned int width)
{
	put(pen, number, pen->at ? width : 1 + pen->style / 8 % width);
}

static void integers(struct pen *pen)
{
	put_ramp(pen, next_serial(pen), 4);
}

static void ramp_16(struct pen *pen)
{
	put_ramp(pen, next_serial(pen), 2);
}

static void float_ramp(struct pen *pen)
{
	union { float real; u32 bits; } number = { next_serial(pen) };

	put(pen, number.bits, 4);
}

/* Each column counts up by a step of its own. */
static void columns(struct pen *pen)
{
	for (unsigned int column = 0; column < 2 + pen->style % 7; column++)
		put(pen, scramble(pen->style + column) % BIT(20) + pen->value * (column + 1), 4);
	pen->value++;
}

static void zeros_and_ones(struct pen *pen)
{
	put(pen, below(2), 1);
}

static void few_letters(struct pen *pen)
{
	put(pen, 'A' + below(3 + pen->style % 14), 1);
}

/* About a normal distribution, with a deviation of 22. */
static void int8_weights(struct pen *pen)
{
	int sum = 0;

	for (unsigned int i = 0; i < 6; i++)
		sum += below(31) - 15;
	put(pen, sum, 1);
}

static void put_periodic(struct pen *pen, size_t period)
{
	put(pen, pen->at < period ? below(256) : pen->data[pen->at - period], 1);
}

static void period_4096(struct pen *pen)
{
	put_periodic(pen, 4096);
}

static void period_5000(struct pen *pen)
{
	put_periodic(pen, 5000);
}

static void odd_period(struct pen *pen)
{
	put_periodic(pen, pen->style % 12000 | 1);
}

/* Words of three or four letters, each soon seen again but seldom after the same word. */
static void short_matches(struct pen *pen)
{
	u64 word = scramble(below(8 << pen->style % 5));

	put(pen, (word & 0x3f3f3f3f) + 0x20202020, 3 + pen->style / 8 % 2);
}

/* Every position has a long chain of candidates, none of which goes far. */
static void two_letters(struct pen *pen)
{
	put(pen, 'a' + below(2), 1);
}

static void copies(struct pen *pen)
{
	size_t offset = 1 + any_width(17) % (pen->at + 1);

	for (unsigned int n = any_width(1 + pen->style % 10); n--;)
		put(pen, pen->style & 16 ? ' ' + below(95) : below(256), 1);
	put_copy(pen, offset, any_width(2 + pen->style / 32 % 12));
}

/* The most extra bits that a segment can have without being taken for noise. */
static void wide_words(struct pen *pen)
{
	put(pen, pen->at % 4096 ? any_word() : 0, 8);
}

/* Every word wants a new distance. */
static void restless_words(struct pen *pen)
{
	/* Only as wide as a pointer, or the word model would not get to see them. */
	u64 word = scramble(below(16 << pen->style % 8)) >> 16;

	put(pen, word ^ below(1 << pen->style / 8 % 17), 8);
}

/* Any predictor with any residual, so that all word tokens come up, and all ties. */
static void any_shape(struct pen *pen)
{
	u64 residual = any_width(33) / 2, near, far;

	if (below(2))
		residual |= any_width(32) << 32;
	if (below(2))
		residual &= ~7ULL;
	if (!pen->value || !below(6))
		pen->value = 1 + any_width(1 + pen->style % 13);
	near = word_before(pen, pen->value);
	far = word_before(pen, 2 * pen->value);
	if (below(4))
		residual ^= below(3) ? near : 2 * near - far;
	put(pen, residual, 8);
}

/* Each byte is half as common as the one before, so an optimal code is too deep. */
static void skewed(struct pen *pen)
{
	put(pen, scramble(pen->style + __ffs64(any_word() | BIT(20))), 1);
}

static void patchwork(struct pen *pen)
{
	size_t size = 1 + any_width(14);

	size = min(pen->style % 2 ? round_up(size, 8) : size, pen->size - pen->at);
	generate(pen->data + pen->at, size, below(PATCHWORK));
	pen->at += size;
}

#define KIND(step)	{ #step, step }

static const struct {
	const char *name;
	void (*step)(struct pen *pen);
} kinds[] = {
	KIND(latin), KIND(cyrillic), KIND(chinese), KIND(latin_utf16), KIND(chinese_utf16),
	KIND(hex), KIND(base64), KIND(doubles), KIND(floats), KIND(heap), KIND(heap_32),
	KIND(packed_records), KIND(nearly_zero), KIND(zero_lines), KIND(counters), KIND(pattern),
	KIND(repeat), KIND(noise), KIND(number_lines), KIND(log_lines), KIND(csv), KIND(json),
	KIND(table_rows), KIND(integers), KIND(ramp_16), KIND(float_ramp), KIND(columns),
	KIND(zeros_and_ones), KIND(few_letters), KIND(int8_weights), KIND(period_4096),
	KIND(period_5000), KIND(odd_period), KIND(short_matches), KIND(two_letters), KIND(copies),
	KIND(wide_words), KIND(restless_words), KIND(any_shape), KIND(skewed), KIND(patchwork),
};

static_assert(ARRAY_SIZE(kinds) == NR_KINDS, "one for each of enum kind, in its order");

const char *kind_name(enum kind kind)
{
	return kinds[kind].name;
}

void generate(u8 *data, size_t size, enum kind kind)
{
	struct pen pen = { .data = data, .size = size, .style = any_word() };

	while (pen.at < size)
		kinds[kind].step(&pen);
}
