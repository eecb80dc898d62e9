// SPDX-License-Identifier: GPL-2.0
/* Loading and unloading. */
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "fixture.h"

/* The self-test's known answers, to find them in the module's image. */
typedef uint32_t u32;
#define HC_NR_LAYOUTS	NR_LAYOUTS
#define HC_LEVEL_MAX	(NR_LEVELS - 1)
#include "../../../kmod/lib/codec/selftest_answers.h"

static bool is_registered(const char *driver)
{
	char line[64];

	snprintf(line, sizeof(line), "driver       : %s\n", driver);
	return file_has("/proc/crypto", line);
}

static bool left_no_trace(void)
{
	return !huffcomp_is_loaded() &&
	       !is_registered("huffcomp-scomp") && !is_registered("huffcomp-generic") &&
	       !is_registered("huffcomp-max-scomp") && !is_registered("huffcomp-max-generic");
}

TEST_CASE(load_and_unload)
{
	require_unloaded();
	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(0, insert_module("huffcomp", ""));
		EXPECT_TRUE(is_registered("huffcomp-scomp"));
		EXPECT_EQ(nr_apis() > HCT_API_LEGACY, is_registered("huffcomp-generic"));
		EXPECT_EQ(DEFAULT_LEVEL, info_u32(HUFFCOMP_A_LEVEL));
		EXPECT_EQ(0, info_u32(HUFFCOMP_A_TIMING));
		EXPECT_EQ(0, set_u32(HUFFCOMP_A_TIMING, 1));
		ASSERT_EQ(0, remove_module("huffcomp"));
		EXPECT_TRUE(left_no_trace());
	}
}

TEST_CASE(unload_straight_after_load)
{
	require_unloaded();
	for (int i = 0; i < 5; i++) {
		ASSERT_EQ(0, insert_module("huffcomp", ""));
		ASSERT_EQ(0, remove_module("huffcomp"));
	}
}

TEST_CASE(load_with_parameters)
{
	load_huffcomp("level=3 max_variant=portable");
	EXPECT_EQ(3, info_u32(HUFFCOMP_A_LEVEL));
	EXPECT_EQ(3, read_number(PARAMETERS "level"));
	EXPECT_STREQ("portable", info_string(HUFFCOMP_A_VARIANT));
	EXPECT_STREQ("portable", read_text(PARAMETERS "max_variant"));
}

TEST_CASE(layout_follows_the_variant_unless_given)
{
	load_huffcomp("");
	EXPECT_STREQ(strcmp(info_string(HUFFCOMP_A_VARIANT), "avx512") ? "lanes" : "planes",
		     read_text(PARAMETERS "layout"));

	reload_huffcomp("max_variant=portable");
	EXPECT_STREQ("lanes", info_string(HUFFCOMP_A_LAYOUT));

	reload_huffcomp("layout=lanes");
	EXPECT_STREQ("lanes", info_string(HUFFCOMP_A_LAYOUT));
	EXPECT_STRNE("avx512", info_string(HUFFCOMP_A_VARIANT));

	reload_huffcomp("layout=planes max_variant=portable");
	EXPECT_STREQ("planes", info_string(HUFFCOMP_A_LAYOUT));
	EXPECT_STREQ("planes", read_text(PARAMETERS "layout"));
	EXPECT_STREQ("portable", info_string(HUFFCOMP_A_VARIANT));
}

TEST_CASE(bad_parameters_stop_the_load)
{
	require_unloaded();
	EXPECT_EQ(-EINVAL, insert_module("huffcomp", "level=5"));
	EXPECT_EQ(-EINVAL, insert_module("huffcomp", "level=-1"));
	EXPECT_EQ(-EINVAL, insert_module("huffcomp", "level=fast"));
	EXPECT_EQ(-EINVAL, insert_module("huffcomp", "max_variant=mmx"));
	EXPECT_EQ(-EINVAL, insert_module("huffcomp", "layout=rows"));
	EXPECT_TRUE(left_no_trace());
}

static uint8_t *image_to_alter(size_t *size)
{
	uint8_t *image = map_module("huffcomp", size);

	require(!memmem(image, *size, "~Module signature appended~", 27),
		"a signed module cannot be altered");
	return image;
}

/* Valid but wrong tables still round-trip, so only known answers can expose them. */
TEST_CASE(failed_selftest_stops_the_load)
{
	static struct tables tables;
	uint8_t *image;
	size_t size;

	load_huffcomp("");
	get_tables(&tables);
	ASSERT_EQ(0, remove_module("huffcomp"));

	image = image_to_alter(&size);
	for (struct code *code = tables.code; code < tables.code + tables.count; code++) {
		void *lengths = memmem(image, size, code->lengths, sizeof(code->lengths));

		ASSERT_NE(NULL, lengths);
		reverse_code(code);
		memcpy(lengths, code->lengths, sizeof(code->lengths));
	}

	ASSERT_EQ(-1, syscall(SYS_init_module, image, size, ""));
	EXPECT_EQ(EBADMSG, errno);
	EXPECT_TRUE(left_no_trace());
}

TEST_CASE(failed_selftest_in_planes_falls_back_to_lanes)
{
	const u32 *in_planes = answers[NR_LAYOUTS - 1];
	uint8_t *image, *answer;
	size_t size;

	require_unloaded();
	image = image_to_alter(&size);
	answer = memmem(image, size, in_planes, sizeof(answers[0]));
	ASSERT_NE(NULL, answer);
	answer[DEFAULT_LEVEL * sizeof(u32)] ^= 1;

	ASSERT_EQ(0, syscall(SYS_init_module, image, size, "layout=planes"));
	EXPECT_STREQ("lanes", info_string(HUFFCOMP_A_LAYOUT));
	EXPECT_STRNE("avx512", info_string(HUFFCOMP_A_VARIANT));
	EXPECT_TRUE(is_registered("huffcomp-scomp"));
	EXPECT_EQ(0, system("dmesg | grep -q 'huffcomp: falling back to lanes'"));
}

TEST_CASE(failed_registration_unwinds)
{
	int obstacle;

	require_unloaded();
	obstacle = open_test_device();
	ASSERT_EQ(0, ioctl(obstacle, HCT_OBSTRUCT));
	EXPECT_GT(0, insert_module("huffcomp", ""));
	EXPECT_TRUE(left_no_trace());

	/* A netlink family left behind would now be in the way. */
	close(obstacle);
	ASSERT_EQ(0, insert_module("huffcomp", ""));
	EXPECT_EQ(0, request(HUFFCOMP_CMD_GET_INFO));
}

TEST_CASE(no_unload_while_held)
{
	load_huffcomp("");
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		int consumer = take(api);

		ASSERT_EQ(-EWOULDBLOCK, remove_module("huffcomp"));
		close(consumer);
	}
	EXPECT_EQ(0, remove_module("huffcomp"));
}

TEST_CASE(loads_on_demand)
{
	require_unloaded();
	require(!system("modprobe -nq huffcomp"), "huffcomp.ko is not installed");

	close(take(HCT_API_SCOMP));
	ASSERT_EQ(0, remove_module("huffcomp"));
	close(take_max(HCT_API_SCOMP));
	ASSERT_EQ(0, remove_module("huffcomp"));
	/* The crypto API would also try the bare name, so ask for the alias itself. */
	ASSERT_EQ(0, system("modprobe crypto-huffcomp"));
	ASSERT_EQ(0, remove_module("huffcomp"));
	EXPECT_EQ(0, request(HUFFCOMP_CMD_GET_INFO));
}
