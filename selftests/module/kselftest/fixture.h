/* SPDX-License-Identifier: GPL-2.0 */
/* The fixture and main() of every test program. */
#ifndef HUFFCOMP_SELFTEST_FIXTURE_H
#define HUFFCOMP_SELFTEST_FIXTURE_H

#include <errno.h>
#include <kselftest_harness.h>
#include <libgen.h>
#include <limits.h>

#include "lib.h"

/* An emulated debug kernel on a busy host is a hundred times slower than a real one. */
#define TIMEOUT		600
#define TEST_CASE(name)	TEST_F_TIMEOUT(huffcomp, name, TIMEOUT)

#define COMPRESS	HUFFCOMP_A_COMPRESS
#define DECOMPRESS	HUFFCOMP_A_DECOMPRESS

FIXTURE(huffcomp) {
};

FIXTURE_SETUP(huffcomp)
{
	begin_test(_metadata->results->reason);
}

FIXTURE_TEARDOWN(huffcomp)
{
	end_test();
}

int main(int argc, char **argv)
{
	char program[PATH_MAX];

	if (geteuid()) {
		ksft_print_header();
		ksft_exit_skip("loading modules needs root\n");
	}
	/* The modules to test lie beside the program. */
	MUST(realpath("/proc/self/exe", program) && !chdir(dirname(program)));
	return test_harness_run(argc, argv);
}

#endif /* HUFFCOMP_SELFTEST_FIXTURE_H */
