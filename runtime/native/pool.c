/* Loads kernels, and spreads their tasks over threads that wait for the next loop. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "kernel.h"

/* A thread waits awake this long before it sleeps, since in a time loop the next sweep comes soon. It does not
   yield meanwhile: on a busy machine that would cost it a whole time slice. */
#define AWAKE_NANOSECONDS 150000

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
  const spar_value *inputs;
  const volatile int32_t *stop;
} job;

/* Tasks that are not yet taken, and that are not yet finished. A thread reads `job` only while it holds one. */
static atomic_int untaken, unfinished, outcome, sleepers;
static int helpers;
static pthread_mutex_t running = PTHREAD_MUTEX_INITIALIZER, lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_work = PTHREAD_COND_INITIALIZER, has_finished = PTHREAD_COND_INITIALIZER;

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

static int take(void) {
  int left = atomic_load(&untaken);
  while (left > 0 && !atomic_compare_exchange_weak(&untaken, &left, left - 1)) continue;
  return left - 1;
}

static void work(void) {
  for (int k; (k = take()) >= 0;) {
    const struct task *task = &job.tasks[k];
    int result = job.kernel(task->buffers, task->descriptor, job.inputs, task->state, job.stop);
    if (result != SPAR_DONE) atomic_fetch_or(&outcome, result);
    if (atomic_fetch_sub(&unfinished, 1) > 1) continue;
    pthread_mutex_lock(&lock);
    pthread_cond_signal(&has_finished);
    pthread_mutex_unlock(&lock);
  }
}

static void *help(void *unused) {
  for (;;) {
    for (int64_t end = now() + AWAKE_NANOSECONDS; atomic_load(&untaken) <= 0 && now() < end;) continue;
    if (atomic_load(&untaken) <= 0) {
      pthread_mutex_lock(&lock);
      atomic_fetch_add(&sleepers, 1);
      while (atomic_load(&untaken) <= 0) pthread_cond_wait(&has_work, &lock);
      atomic_fetch_sub(&sleepers, 1);
      pthread_mutex_unlock(&lock);
    }
    work();
  }
  return unused;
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
  for (pthread_t thread; helpers < threads - 1 && helpers < count - 1; helpers++) {
    if (pthread_create(&thread, NULL, help, NULL) != 0) break;
    pthread_detach(thread);
  }
  job.kernel = function;
  job.tasks = tasks;
  job.inputs = inputs;
  job.stop = stop;
  atomic_store(&outcome, SPAR_DONE);
  atomic_store(&unfinished, count);
  atomic_store(&untaken, count);
  if (atomic_load(&sleepers) > 0) {
    pthread_mutex_lock(&lock);
    pthread_cond_broadcast(&has_work);
    pthread_mutex_unlock(&lock);
  }
  work();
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
