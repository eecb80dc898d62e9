// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the tests named as arguments, or all. Each starts random() afresh from
 * TEST_SEED, so that it fails alone as it did among the others.
 */
#include <sanitizer/common_interface_defs.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>

#include "check.h"
#include "ktap.h"

#define MAX_TESTS	64
#define MAX_MESSAGES	10

static struct test {
	const char *name;
	void (*run)(void);
} tests[MAX_TESTS];

unsigned int effort;
static unsigned int nr_tests, number, failures;
static const struct test *current;
static char current_case[128];

void add_test(const char *name, void (*run)(void))
{
	assert(nr_tests < MAX_TESTS);
	tests[nr_tests++] = (struct test){ name, run };
}

bool check(bool passed, const char *condition, const char *file, int line)
{
	if (!passed && failures++ < MAX_MESSAGES)
		printf("# %s:%d: %s %s\n", file, line, condition, current_case);
	return passed;
}

/* Says what the checks that follow are about, for when one fails. */
void describe_case(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(current_case, sizeof(current_case), format, arguments);
	va_end(arguments);
}

static unsigned int setting(const char *name)
{
	const char *text = getenv(name);

	return text && atoi(text) > 0 ? atoi(text) : 1;
}

static const struct test *find_test(const char *name)
{
	for (unsigned int i = 0; i < nr_tests; i++)
		if (!strcmp(tests[i].name, name))
			return &tests[i];
	printf("Bail out! There is no test %s.\n", name);
	exit(EXIT_FAILURE);
}

static void report_crash(void)
{
	char comment[sizeof("crashed ") + sizeof(current_case)];

	snprintf(comment, sizeof(comment), "crashed %s", current_case);
	if (current)
		ktap_result(false, number, current->name, comment);
}

static void crash(int signal_number)
{
	report_crash();
	signal(signal_number, SIG_DFL);
	raise(signal_number);
}

#pragma weak __sanitizer_set_death_callback

static void catch_crashes(void)
{
	if (__sanitizer_set_death_callback)
		__sanitizer_set_death_callback(report_crash);
	else
		signal(SIGSEGV, crash);
}

int main(int argc, char **argv)
{
	unsigned int count = argc > 1 ? argc - 1U : nr_tests, seed = setting("TEST_SEED");
	int status = EXIT_SUCCESS;

	effort = setting("TEST_EFFORT");
	ktap_plan(count);
	printf("# TEST_SEED=%u TEST_EFFORT=%u %s\n", seed, effort, argv[0]);
	if (set_up)
		set_up();
	catch_crashes();
	for (number = 1; number <= count; number++) {
		current = argc > 1 ? find_test(argv[number]) : &tests[number - 1];
		failures = 0;
		current_case[0] = '\0';
		srandom(seed);
		current->run();
		ktap_result(!failures, number, current->name, "");
		if (failures)
			status = EXIT_FAILURE;
	}
	current = NULL;
	return status;
}
