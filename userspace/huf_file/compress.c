// SPDX-License-Identifier: GPL-2.0
/* huffctl compress and decompress: which files are read, made and removed. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "container.h"

#define SUFFIX	".huf"

/* Without a @method, the job is to decompress. */
struct job {
	const struct method *method;
	bool to_stdout, keep, force, test;
};

static int convert(const struct job *job, FILE *in, const char *name, struct outfile *out)
{
	return job->method ? huf_compress(in, name, out, job->method) :
			     huf_decompress(in, name, out);
}

static int convert_to_stdout(const struct job *job, FILE *in, const char *name)
{
	struct outfile out;

	if (!job->force && isatty(job->method ? STDOUT_FILENO : fileno(in)))
		usage_error("compressed data is not %s a terminal without --force",
			    job->method ? "written to" : "read from");
	if (job->test)
		return convert(job, in, name, NULL);
	return outfile_open(&out, "-", 0, 0) ?: convert(job, in, name, &out) ?:
	       outfile_commit(&out);
}

static int stream_file(const struct job *job, const char *path)
{
	FILE *in = fopen(path, "re");
	int ret;

	if (!in)
		return fail_errno(errno, "%s: cannot open", path);
	ret = convert_to_stdout(job, in, path);
	fclose(in);
	return ret;
}

/* As in gzip, this is best effort: not every user or file system can do it. */
static void copy_attributes(FILE *stream, const struct stat *from)
{
	mode_t mode = from->st_mode & 0777;
	int fd = fileno(stream);

	/* Another group must get no more than everyone else had. */
	if (fchown(fd, from->st_uid, from->st_gid) && fchown(fd, -1, from->st_gid))
		mode &= ~0070 | (mode & 0007) << 3;
	fchmod(fd, mode);
	/* A later write would set the time again. outfile_commit() reports any error. */
	fflush(stream);
	futimens(fd, (struct timespec []){ from->st_atim, from->st_mtim });
}

static int write_file(const struct job *job, FILE *in, const char *path, const char *target,
		      const struct stat *source)
{
	unsigned int flags = OUTFILE_REGULAR | (job->force ? OUTFILE_REPLACE : 0);
	struct outfile out;
	int ret = outfile_open(&out, target, 0600, flags) ?: convert(job, in, path, &out);

	if (ret) {
		outfile_discard(&out);
		return ret;
	}
	copy_attributes(out.stream, source);
	return outfile_commit(&out);
}

/* What was written to the input meanwhile may be in no other file. */
static int remove_unchanged(const char *path, const struct stat *before)
{
	struct stat now;

	if (!stat(path, &now) &&
	    (now.st_ino != before->st_ino || now.st_size != before->st_size ||
	     now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
	     now.st_mtim.tv_nsec != before->st_mtim.tv_nsec))
		return fail(EXIT_ERROR, "%s: changed while it was read, so it is kept", path);
	return unlink(path) ? fail_errno(errno, "%s: cannot remove", path) : 0;
}

static int check_source(const struct job *job, const char *path, struct stat *source)
{
	bool cautious = !job->force && !job->keep;

	if (cautious ? lstat(path, source) : stat(path, source))
		return fail_errno(errno, "%s: cannot open", path);
	if (S_ISDIR(source->st_mode))
		return fail(EXIT_INPUT, "%s: is a directory", path);
	if (S_ISLNK(source->st_mode))
		return fail(EXIT_INPUT, "%s: is a symbolic link; use --keep or --force", path);
	if (!S_ISREG(source->st_mode))
		return fail(EXIT_INPUT, "%s: not a regular file; use --stdout", path);
	if (cautious && source->st_nlink > 1)
		return fail(EXIT_INPUT, "%s: has other hard links; use --keep or --force", path);
	return 0;
}

static int name_target(const struct job *job, const char *path, char **target)
{
	int stem = (int)strlen(path) - (int)strlen(SUFFIX);
	bool has_suffix = stem > 0 && path[stem - 1] != '/' && !strcmp(path + stem, SUFFIX);

	if (job->method && has_suffix && !job->force)
		return fail(EXIT_INPUT, "%s: already ends in " SUFFIX "; use --force", path);
	if (!job->method && !has_suffix)
		return fail(EXIT_INPUT, "%s: does not end in " SUFFIX "; use --stdout", path);
	*target = job->method ? xasprintf("%s" SUFFIX, path) : xasprintf("%.*s", stem, path);
	return 0;
}

static int replace_file(const struct job *job, const char *path)
{
	struct stat source;
	char *target = NULL;
	int ret = check_source(job, path, &source) ?: name_target(job, path, &target);
	FILE *in;

	if (ret)
		return ret;
	in = fopen(path, "re");
	if (in) {
		ret = write_file(job, in, path, target, &source);
		fclose(in);
	} else {
		ret = fail_errno(errno, "%s: cannot open", path);
	}
	free(target);
	return ret || job->keep ? ret : remove_unchanged(path, &source);
}

static int run_one(const struct job *job, const char *path)
{
	if (!strcmp(path, "-"))
		return convert_to_stdout(job, stdin, "standard input");
	return job->to_stdout || job->test ? stream_file(job, path) : replace_file(job, path);
}

static void parse_options(struct job *job, int argc, char **argv)
{
	bool decompress = false;
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		decompress |= key == 'd';
		job->to_stdout |= key == 'c';
		job->keep |= key == 'k';
		job->force |= key == 'f';
		job->test |= key == 't';
		if (key != 'm')
			continue;
		job->method = huf_find_method(optarg);
		if (!job->method)
			usage_error("--method must be static, context or adaptive, not '%s'",
				    optarg);
	}
	if (decompress || job->test)
		job->method = NULL;
}

/* A bad file does not stop the rest. The exit code is that of the first. */
static int run(const struct method *method, int argc, char **argv)
{
	struct job job = { .method = method };
	int first_error = 0;

	parse_options(&job, argc, argv);
	if (optind == argc)
		return run_one(&job, "-");
	for (int i = optind; i < argc && !ferror(stdout); i++) {
		int ret = run_one(&job, argv[i]);

		first_error = first_error ?: ret;
	}
	return first_error;
}

static int run_compress(int argc, char **argv)
{
	return run(&static_method, argc, argv);
}

static int run_decompress(int argc, char **argv)
{
	return run(NULL, argc, argv);
}

/* decompress has all but the first. */
static const struct command_option options[] = {
	{ 'm', "method", "METHOD", "static (the default), context or adaptive" },
	{ 'd', "decompress", NULL, "decompress, as tar -I asks" },
	{ 'c', "stdout", NULL, "write to standard output, and keep the input" },
	{ 'k', "keep", NULL, "keep the input" },
	{ 'f', "force", NULL, "replace existing files; accept links and terminals" },
	{ 't', "test", NULL, "check compressed files, and write nothing" },
	{}
};

const struct command compress_command = {
	.name = "compress",
	.usage = "[OPTION]... [FILE]...",
	.summary = "Huffman-code files",
	.description =
		"Replace each FILE by FILE.huf. With no FILE, or with -, code standard input\n"
		"to standard output.\n\n"
		"static stores a code for each block, and is the fastest. context lets the\n"
		"previous byte pick one of several codes, and is usually the smallest. adaptive\n"
		"learns its code in one pass. zstd makes smaller files than any of them.",
	.options = options,
	.run = run_compress,
};

const struct command decompress_command = {
	.name = "decompress",
	.usage = "[OPTION]... [FILE.huf]...",
	.summary = "restore files that compress made",
	.description =
		"Replace each FILE.huf by FILE. With no file, or with -, decode standard input\n"
		"to standard output. A truncated or damaged file is refused.",
	.options = options + 1,
	.run = run_decompress,
};
