/* SPDX-License-Identifier: GPL-2.0 */
/* Test programs that print KTAP. check.c has their main(). */
#ifndef HUFFCOMP_CHECK_H
#define HUFFCOMP_CHECK_H

#include "shim.h"

/* Defines a test. They run in the order in which they are linked. */
#define TEST(name)								\
static void name(void);								\
static void __attribute__((__constructor__)) add_##name(void)			\
{										\
	add_test(#name, name);							\
}										\
static void name(void)

/* Fails the test unless @condition holds, and returns whether it does. The test goes on. */
#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)

/* TEST_EFFORT from the environment, or 1: a factor for the number of random cases. */
extern unsigned int effort;

/* If the program has this, it runs before the first test. */
__attribute__((__weak__)) void set_up(void);

void add_test(const char *name, void (*run)(void));
bool check(bool passed, const char *condition, const char *file, int line);
void describe_case(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));

#endif /* HUFFCOMP_CHECK_H */
