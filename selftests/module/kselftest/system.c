// SPDX-License-Identifier: GPL-2.0
/* A test's life, files and modules. */
#include <errno.h>
#include <fcntl.h>
#include <kselftest.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "lib.h"

#define WAIT_SECONDS	60
#define VMSTAT		"/proc/vmstat"

static void (*deferred[16])(void);
static unsigned int nr_deferred;
static pid_t test_process;
static char *reason_for_skip;
static int kernel_log = -1;

/* Each step is taken off before it runs, so one that fails does not stop the rest. */
static void undo_all(void)
{
	while (getpid() == test_process && nr_deferred)
		deferred[--nr_deferred]();
}

void fail(const char *file, int line, const char *condition)
{
	ksft_print_msg("%s:%d: failed: %s (last error: %m)\n", file, line, condition);
	undo_all();
	exit(KSFT_FAIL);
}

/* Run @undo when the test ends in any way, before those deferred earlier. */
void defer(void (*undo)(void))
{
	MUST(nr_deferred < ARRAY_SIZE(deferred));
	deferred[nr_deferred++] = undo;
}

/* Skip the test unless @condition holds. Our guests have everything, so there it fails. */
void require(bool condition, const char *reason)
{
	if (condition)
		return;
	if (getenv("HUFFCOMP_GUEST"))
		fail(__FILE__, __LINE__, reason);
	strcpy(reason_for_skip, reason);
	undo_all();
	exit(KSFT_SKIP);
}

void begin_test(char *skip_reason)
{
	test_process = getpid();
	reason_for_skip = skip_reason;
	kernel_log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	require(kernel_log >= 0, "the kernel's log cannot be read");
	MUST(lseek(kernel_log, 0, SEEK_END) == 0);
}

void end_test(void)
{
	char record[8192];
	ssize_t length;

	undo_all();
	while ((length = read(kernel_log, record, sizeof(record) - 1)) > 0) {
		record[length] = '\0';
		if (strstr(record, "WARNING:") || strstr(record, "BUG:") ||
		    strcasestr(record, "call trace:"))
			fail(__FILE__, __LINE__, record);
	}
	MUST(errno == EAGAIN);
}

/* For what the kernel finishes in the background. */
bool wait_for(bool (*condition)(void))
{
	for (int tries = 0; tries < WAIT_SECONDS * 50; tries++) {
		if (condition())
			return true;
		usleep(20000);
	}
	return false;
}

/* As a shell would report it. */
int exit_status(pid_t child)
{
	int status;

	MUST(child > 0 && waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* The result has no final newline, and lives as long as the test's process. */
char *read_text(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = NULL;
	size_t room = 0;
	ssize_t length;

	if (!file)
		fail(__FILE__, __LINE__, path);
	length = getdelim(&text, &room, '\0', file);
	MUST(length > 0);
	fclose(file);
	if (text[length - 1] == '\n')
		text[length - 1] = '\0';
	return text;
}

unsigned long long read_number(const char *path)
{
	return strtoull(read_text(path), NULL, 10);
}

bool file_has(const char *path, const char *text)
{
	return strstr(read_text(path), text);
}

unsigned long long vmstat(const char *name)
{
	const char *line = strstr(read_text(VMSTAT), name);

	MUST(line);
	return strtoull(line + strlen(name), NULL, 10);
}

/* Returns 0 or a negative errno. */
int write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int err;

	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

bool huffcomp_is_loaded(void)
{
	return !access("/sys/module/huffcomp", F_OK);
}

/* A private, writable image of NAME.ko. */
void *map_module(const char *name, size_t *size)
{
	char path[NAME_MAX];
	struct stat status;
	void *image;
	int fd;

	snprintf(path, sizeof(path), "%s.ko", name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	require(fd >= 0, "the modules are not beside the tests: run make kselftest");
	MUST(!fstat(fd, &status));
	*size = status.st_size;
	image = mmap(NULL, *size, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0);
	MUST(image != MAP_FAILED);
	close(fd);
	return image;
}

/* Returns 0 or a negative errno. */
int insert_module(const char *name, const char *options)
{
	size_t size;
	void *image = map_module(name, &size);
	int err = syscall(SYS_init_module, image, size, options) ? -errno : 0;

	munmap(image, size);
	require(err != -EKEYREJECTED && err != -EPERM,
		"this kernel refuses the modules: it may want them signed");
	return err;
}

/* Returns 0 or a negative errno. */
int remove_module(const char *name)
{
	return syscall(SYS_delete_module, name, O_NONBLOCK) ? -errno : 0;
}

static bool try_unload(void)
{
	return !huffcomp_is_loaded() || !remove_module("huffcomp");
}

static void unload_huffcomp(void)
{
	MUST(wait_for(try_unload));
}

/* Claim the right to load huffcomp and change it at will. */
void require_unloaded(void)
{
	require(!huffcomp_is_loaded(), "huffcomp is loaded already, and this would disturb it");
	defer(unload_huffcomp);
}

void load_huffcomp(const char *options)
{
	require_unloaded();
	MUST(!insert_module("huffcomp", options));
}

/* After load_huffcomp(). */
void reload_huffcomp(const char *options)
{
	MUST(!remove_module("huffcomp"));
	MUST(!insert_module("huffcomp", options));
}

/* For a test that changes nothing. Returns whether it has the module to itself. */
bool use_any_huffcomp(void)
{
	if (huffcomp_is_loaded())
		return false;
	load_huffcomp("");
	return true;
}
