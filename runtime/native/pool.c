/* Loads kernels, and spreads their tasks over threads that wait for the next loop. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "kernel.h"

/* While loops follow one another within this time, a thread waits awake for the next, since waking can take a
   millisecond. It does not yield meanwhile: on a busy machine that would cost it a whole time slice. Each longer
   gap halves its patience, so that it does not spin through the pauses of a mostly sequential program. */
#define AWAKE_NANOSECONDS 2000000
#define MOST_THREADS 256

typedef int (*kernel_function)(void *const *, const int32_t *, const spar_value *, spar_value *,
                               const volatile int32_t *);

struct task {
  void *const *buffers;
  const int32_t *descriptor;
  spar_value *state;
};

static struct {
  kernel_function kernel;
  const struct task *tasks;
  int count, threads;
  const spar_value *inputs;
  const volatile int32_t *stop;
} job;

/* Each thread has the same share of the tasks in every run, so that their data stays in its cache. This counts
   those that are not yet taken. A thread reads `job` only while it holds one. */
static struct {
  _Alignas(64) atomic_int untaken;
} shares[MOST_THREADS];

static atomic_int unfinished, outcome, sleepers, threads_started = 1;
static pthread_mutex_t running = PTHREAD_MUTEX_INITIALIZER, lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_work = PTHREAD_COND_INITIALIZER, has_finished = PTHREAD_COND_INITIALIZER;

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

static int first_task(int share) { return (int)((int64_t)share * job.count / job.threads); }

/* How many tasks the share had left, or 0 if none was taken. */
static int take(int share) {
  int left = atomic_load(&shares[share].untaken);
  while (left > 0 && !atomic_compare_exchange_weak(&shares[share].untaken, &left, left - 1)) continue;
  return left;
}

/* Its own share first, and then what the others have not got to. */
static void work(int thread) {
  for (int k = 0, threads = atomic_load(&threads_started); k < threads; k++) {
    for (int share = (thread + k) % threads, left; (left = take(share)) > 0;) {
      const struct task *task = &job.tasks[first_task(share + 1) - left];
      int result = job.kernel(task->buffers, task->descriptor, job.inputs, task->state, job.stop);
      if (result != SPAR_DONE) atomic_fetch_or(&outcome, result);
      if (atomic_fetch_sub(&unfinished, 1) > 1) continue;
      pthread_mutex_lock(&lock);
      pthread_cond_signal(&has_finished);
      pthread_mutex_unlock(&lock);
    }
  }
}

static void *help(void *number) {
  int thread = (int)(intptr_t)number;
  atomic_int *untaken = &shares[thread].untaken;
  for (int64_t patience = AWAKE_NANOSECONDS;;) {
    int64_t finished = now();
    while (atomic_load(untaken) == 0 && now() < finished + patience) continue;
    if (atomic_load(untaken) == 0) {
      pthread_mutex_lock(&lock);
      atomic_fetch_add(&sleepers, 1);
      /* It stays awake after any call, even if its share is gone by then, so as to be in time for the next. */
      if (atomic_load(untaken) == 0) pthread_cond_wait(&has_work, &lock);
      atomic_fetch_sub(&sleepers, 1);
      pthread_mutex_unlock(&lock);
    }
    patience = now() - finished < AWAKE_NANOSECONDS ? AWAKE_NANOSECONDS : patience / 2;
    work(thread);
  }
  return NULL;
}

/* Gives how many there are, up to `wanted`. */
static int start_threads(int wanted) {
  pthread_t thread;
  for (int next; (next = atomic_load(&threads_started)) < wanted && next < MOST_THREADS;) {
    if (pthread_create(&thread, NULL, help, (void *)(intptr_t)next) != 0) break;
    pthread_detach(thread);
    atomic_store(&threads_started, next + 1);
  }
  return wanted < atomic_load(&threads_started) ? wanted : atomic_load(&threads_started);
}

static void await_tasks(void) {
  for (int64_t end = now() + AWAKE_NANOSECONDS; atomic_load(&unfinished) > 0 && now() < end;) continue;
  pthread_mutex_lock(&lock);
  while (atomic_load(&unfinished) > 0) pthread_cond_wait(&has_finished, &lock);
  pthread_mutex_unlock(&lock);
}

/* Gives the outcomes of all tasks, or-ed together. */
int spar_run(uint64_t kernel, const struct task *tasks, int count, const spar_value *inputs,
             const volatile int32_t *stop, int threads) {
  kernel_function function = (kernel_function)(uintptr_t)kernel;
  int result = SPAR_DONE;
  if (threads == 1 || count == 1) {
    for (int k = 0; k < count && result == SPAR_DONE; k++)
      result = function(tasks[k].buffers, tasks[k].descriptor, inputs, tasks[k].state, stop);
    return result;
  }
  pthread_mutex_lock(&running);
  job.threads = start_threads(threads < count ? threads : count);
  job.count = count;
  job.kernel = function;
  job.tasks = tasks;
  job.inputs = inputs;
  job.stop = stop;
  atomic_store(&outcome, SPAR_DONE);
  atomic_store(&unfinished, count);
  for (int share = 0; share < job.threads; share++)
    atomic_store(&shares[share].untaken, first_task(share + 1) - first_task(share));
  if (atomic_load(&sleepers) > 0) {
    pthread_mutex_lock(&lock);
    pthread_cond_broadcast(&has_work);
    pthread_mutex_unlock(&lock);
  }
  work(0);
  await_tasks();
  result = atomic_load(&outcome);
  pthread_mutex_unlock(&running);
  return result;
}

/* The address of a symbol in a library, which stays loaded, or else in this process. 0 if there is none. */
uint64_t spar_find(const char *library, const char *symbol) {
  void *handle = library ? dlopen(library, RTLD_NOW | RTLD_LOCAL) : RTLD_DEFAULT;
  return library && !handle ? 0 : (uintptr_t)dlsym(handle, symbol);
}

double spar_apply(uint64_t function, int arity, double x, double y) {
  if (arity == 1) return ((double (*)(double))(uintptr_t)function)(x);
  return ((double (*)(double, double))(uintptr_t)function)(x, y);
}
