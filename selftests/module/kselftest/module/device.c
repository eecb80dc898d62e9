// SPDX-License-Identifier: GPL-2.0
/*
 * Lets the selftests call huffcomp as zram and zswap do. It links to nothing in
 * huffcomp.ko, which can therefore be loaded and unloaded beneath it.
 */
#include <crypto/acompress.h>
#include <crypto/internal/scompress.h>
#include <linux/delay.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../../../../kmod/compat.h"
#include "../../../../kmod/huffcomp.h"
#include "contexts.h"

#define GUARD_SIZE	64
#define GUARD_BYTE	0xa5
#define MISALIGNMENT	16

struct consumer {
	int (*call)(struct consumer *consumer, struct hct_call *call, const u8 *src, u8 *dst);
	void (*release)(struct consumer *consumer);
	struct acomp_req *request;
	struct crypto_acomp *acomp;
	struct crypto_comp *legacy;
	struct hc_workspace *workspace;
	unsigned int level;
	struct scomp_alg obstacle;
};

static DEFINE_MUTEX(ioctl_lock);

/* The input's length picks among the forms in which a request can have its buffers. */
static void set_buffers(struct acomp_req *request, struct hct_call *call, const u8 *src, u8 *dst,
			struct scatterlist input[2], struct scatterlist *output)
{
	unsigned int half = call->slen / 2;

	sg_init_one(input, src, call->slen);
	sg_init_one(output, dst, call->dlen);
	if (call->slen % 3 == 2 && call->slen <= PAGE_SIZE) {
		sg_init_table(input, 2);
		sg_set_buf(&input[0], src, half);
		sg_set_buf(&input[1], src + half, call->slen - half);
	}
	acomp_request_set_params(request, input, output, call->slen, call->dlen);
#ifdef HC_HAVE_ACOMP_VIRT
	if (call->slen % 3 == 0) {
		acomp_request_set_src_nondma(request, src, call->slen);
		acomp_request_set_dst_nondma(request, dst, call->dlen);
	}
#endif
}

static int scomp_call(struct consumer *consumer, struct hct_call *call, const u8 *src, u8 *dst)
{
	struct acomp_req *request = consumer->request;
	struct scatterlist input[2], output;
	DECLARE_CRYPTO_WAIT(wait);
	int err;

	acomp_request_set_callback(request, CRYPTO_TFM_REQ_MAY_BACKLOG, crypto_req_done, &wait);
	set_buffers(request, call, src, dst, input, &output);
	err = call->decompress ? crypto_acomp_decompress(request) : crypto_acomp_compress(request);
	err = crypto_wait_req(err, &wait);
	call->dlen = request->dlen;
	return err;
}

static void scomp_release(struct consumer *consumer)
{
	acomp_request_free(consumer->request);
	crypto_free_acomp(consumer->acomp);
}

static int scomp_take(struct consumer *consumer, const char *name)
{
	consumer->acomp = crypto_alloc_acomp(name, 0, 0);
	if (IS_ERR(consumer->acomp))
		return PTR_ERR(consumer->acomp);
	consumer->request = acomp_request_alloc(consumer->acomp);
	if (!consumer->request) {
		crypto_free_acomp(consumer->acomp);
		return -ENOMEM;
	}
	consumer->call = scomp_call;
	consumer->release = scomp_release;
	return 0;
}

#ifdef HC_HAVE_LEGACY_COMP
static int legacy_call(struct consumer *consumer, struct hct_call *call, const u8 *src, u8 *dst)
{
	if (call->decompress)
		return crypto_comp_decompress(consumer->legacy, src, call->slen, dst, &call->dlen);
	return crypto_comp_compress(consumer->legacy, src, call->slen, dst, &call->dlen);
}

static void legacy_release(struct consumer *consumer)
{
	crypto_free_comp(consumer->legacy);
}

static int legacy_take(struct consumer *consumer, const char *name)
{
	consumer->legacy = crypto_alloc_comp(name, 0, 0);
	if (IS_ERR(consumer->legacy))
		return PTR_ERR(consumer->legacy);
	consumer->call = legacy_call;
	consumer->release = legacy_release;
	return 0;
}
#else
static int legacy_take(struct consumer *consumer, const char *name)
{
	return -EOPNOTSUPP;
}
#endif

/* Valid while huffcomp.ko is pinned, as direct_take() does through huffcomp_hold. */
#define EXPORTED(name) ({				\
	typeof(&name) function = symbol_get(name);	\
							\
	symbol_put(name);				\
	function;					\
})

static int direct_call(struct consumer *consumer, struct hct_call *call, const u8 *src, u8 *dst)
{
	if (call->decompress)
		return EXPORTED(huffcomp_decompress)(consumer->workspace, src, call->slen,
						     dst, &call->dlen);
	return EXPORTED(huffcomp_compress)(consumer->workspace, consumer->level, src, call->slen,
					   dst, &call->dlen);
}

static void direct_release(struct consumer *consumer)
{
	EXPORTED(huffcomp_release)();
	EXPORTED(huffcomp_free_workspace)(consumer->workspace);
	symbol_put(huffcomp_hold);
}

static int direct_take(struct consumer *consumer)
{
	typeof(&huffcomp_hold) hold = symbol_get(huffcomp_hold);

	if (!hold)
		return -ENOENT;
	consumer->level = hold(HUFFCOMP_LEVEL_CURRENT);
	consumer->workspace = EXPORTED(huffcomp_alloc_workspace)();
	if (!consumer->workspace) {
		direct_release(consumer);
		return -ENOMEM;
	}
	consumer->call = direct_call;
	consumer->release = direct_release;
	return 0;
}

static int take(struct consumer *consumer, unsigned long api, const char *name)
{
	switch (api) {
	case HCT_API_SCOMP:
		return scomp_take(consumer, name);
	case HCT_API_DIRECT:
		return direct_take(consumer);
	case HCT_API_LEGACY:
		return legacy_take(consumer, name);
	}
	return -EINVAL;
}

static void *obstacle_alloc_ctx(HC_ALLOC_CTX_PARAMS)
{
	return ERR_PTR(-EOPNOTSUPP);
}

static void obstacle_free_ctx(HC_FREE_CTX_PARAMS(ctx))
{
}

static void obstacle_release(struct consumer *consumer)
{
	/* Nothing can use it, so another reference is the crypto manager's, and brief. */
	while (refcount_read(&consumer->obstacle.base.cra_refcnt) > 1)
		msleep(20);
	crypto_unregister_scomp(&consumer->obstacle);
}

/* The crypto API refuses a driver name that is another algorithm's name. */
static int obstruct(struct consumer *consumer)
{
	static const struct scomp_alg obstacle = {
#ifdef HC_HAVE_SCOMP_STREAMS
		.streams = { .alloc_ctx = obstacle_alloc_ctx, .free_ctx = obstacle_free_ctx },
#else
		.alloc_ctx		= obstacle_alloc_ctx,
		.free_ctx		= obstacle_free_ctx,
#endif
		.base.cra_name		= "huffcomp-max-scomp",
		.base.cra_driver_name	= "huffcomp-obstacle",
		.base.cra_module	= THIS_MODULE,
	};
	int err;

	consumer->obstacle = obstacle;
	err = crypto_register_scomp(&consumer->obstacle);
	if (!err)
		consumer->release = obstacle_release;
	return err;
}

struct job {
	struct consumer *consumer;
	struct hct_call *call;
	const u8 *src;
	u8 *dst;
};

static void run_job(void *data)
{
	struct job *job = data;

	job->call->result = job->consumer->call(job->consumer, job->call, job->src, job->dst);
}

/* @output starts as the opposite of @expected, and so shows how far the outer call has come. */
struct overlap {
	struct job *inner;
	struct consumer twin;
	struct hct_call call;
	unsigned int length;
	u8 expected[HCT_MAX_LENGTH];
	u8 output[HCT_MAX_LENGTH];
};

static void run_outer(void *data)
{
	struct overlap *overlap = data;
	struct hct_call call = overlap->call;

	/* From the front, so that the softirq never takes this for a call that is midway. */
	for (unsigned int i = 0; i < overlap->length; i++)
		WRITE_ONCE(overlap->output[i], ~overlap->expected[i]);
	overlap->twin.call(&overlap->twin, &call, overlap->inner->src, overlap->output);
}

static bool run_inner_if_midway(void *data)
{
	struct overlap *overlap = data;
	unsigned int last = overlap->length - 1;

	if (overlap->output[0] != overlap->expected[0] ||
	    overlap->output[last] == overlap->expected[last])
		return false;
	run_job(overlap->inner);
	return true;
}

static int interrupt_outer(struct overlap *overlap)
{
	struct hct_call call = overlap->call;
	int err = overlap->twin.call(&overlap->twin, &call, overlap->inner->src, overlap->expected);

	if (err)
		return err;
	overlap->length = call.dlen;
	if (!run_interrupted(run_outer, run_inner_if_midway, overlap))
		return -ETIME;
	return memcmp(overlap->output, overlap->expected, call.dlen) ? -EILSEQ : 0;
}

/* The outer call has the same transform or hold, and a request or workspace of its own. */
static int run_midway(struct job *job)
{
	struct overlap *overlap = kzalloc(sizeof(*overlap), GFP_KERNEL);
	struct consumer *twin;
	int err = -ENOMEM;

	if (!overlap)
		return -ENOMEM;
	overlap->inner = job;
	overlap->call = *job->call;
	twin = &overlap->twin;
	twin->call = job->consumer->call;
	twin->level = job->consumer->level;
	if (job->consumer->acomp)
		twin->request = acomp_request_alloc(job->consumer->acomp);
	else if (job->consumer->workspace)
		twin->workspace = EXPORTED(huffcomp_alloc_workspace)();

	if (twin->request || twin->workspace)
		err = interrupt_outer(overlap);
	if (twin->request)
		acomp_request_free(twin->request);
	EXPORTED(huffcomp_free_workspace)(twin->workspace);
	kfree(overlap);
	return err;
}

/* @output has @front bytes of guard, the room that @call asks for, and GUARD_SIZE more. */
static int guarded_call(struct consumer *consumer, struct hct_call *call, const u8 *src,
			u8 *output, size_t front)
{
	unsigned int room = call->dlen;
	u8 *dst = output + front;
	struct job job = { consumer, call, src, dst };
	int err;

	memset(output, GUARD_BYTE, front + room + GUARD_SIZE);
	err = call->context == HCT_MIDWAY ? run_midway(&job) :
					    run_in_context(call->context, run_job, &job);
	if (err)
		return err;
	if (memchr_inv(output, GUARD_BYTE, front) || memchr_inv(dst + room, GUARD_BYTE, GUARD_SIZE))
		return -EOVERFLOW;
	if (call->result)
		return 0;
	if (call->dlen > room)
		return -EOVERFLOW;
	return copy_to_user(u64_to_user_ptr(call->dst), dst, call->dlen) ? -EFAULT : 0;
}

static int run_call(struct consumer *consumer, struct hct_call __user *argument)
{
	size_t src_front, dst_front;
	struct hct_call call;
	u8 *input, *output;
	int err;

	if (copy_from_user(&call, argument, sizeof(call)))
		return -EFAULT;
	if (!consumer->call || call.slen > HCT_MAX_LENGTH || call.dlen > HCT_MAX_LENGTH)
		return -EINVAL;

	/* Contiguous, as scomp may require. The input ends where KASAN starts to object. */
	src_front = MISALIGNMENT + call.src % MISALIGNMENT;
	dst_front = GUARD_SIZE + call.dst % MISALIGNMENT;
	input = kmalloc(src_front + call.slen, GFP_KERNEL | __GFP_NOWARN);
	output = kmalloc(dst_front + call.dlen + GUARD_SIZE, GFP_KERNEL | __GFP_NOWARN);

	if (!input || !output)
		err = -ENOMEM;
	else if (copy_from_user(input + src_front, u64_to_user_ptr(call.src), call.slen))
		err = -EFAULT;
	else
		err = guarded_call(consumer, &call, input + src_front, output, dst_front);
	if (!err && copy_to_user(argument, &call, sizeof(call)))
		err = -EFAULT;

	kfree(output);
	kfree(input);
	return err;
}

static long test_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct consumer *consumer = file->private_data;
	int err = -ENOTTY;

	mutex_lock(&ioctl_lock);
	if (command == HCT_CALL)
		err = run_call(consumer, (void __user *)argument);
	else if (command == HCT_TAKE)
		err = consumer->release ? -EBUSY : take(consumer, argument, "huffcomp");
	else if (command == HCT_TAKE_MAX)
		err = consumer->release ? -EBUSY : take(consumer, argument, "huffcomp-max");
	else if (command == HCT_OBSTRUCT)
		err = consumer->release ? -EBUSY : obstruct(consumer);
	mutex_unlock(&ioctl_lock);
	return err;
}

static int test_open(struct inode *inode, struct file *file)
{
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	file->private_data = kzalloc(sizeof(struct consumer), GFP_KERNEL);
	return file->private_data ? 0 : -ENOMEM;
}

static int test_release(struct inode *inode, struct file *file)
{
	struct consumer *consumer = file->private_data;

	if (consumer->release)
		consumer->release(consumer);
	kfree(consumer);
	return 0;
}

static const struct file_operations test_fops = {
	.owner		= THIS_MODULE,
	.open		= test_open,
	.release	= test_release,
	.unlocked_ioctl	= test_ioctl,
};

static struct miscdevice test_device = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= KBUILD_MODNAME,
	.fops	= &test_fops,
};
module_misc_device(test_device);

MODULE_DESCRIPTION("A consumer of huffcomp for its selftests");
MODULE_LICENSE("GPL");
