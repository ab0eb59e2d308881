/* For code that has references or calls of its own. It defines PLANES and RANK first. heap-image.ts mirrors `ref`. */
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

/* An array by value, so that its addresses and extents stay in registers. An object has only `p[0]`, which is also
   what makes a reference the same as another. Null has extents of 0, and so fails every test of a subscript. */
typedef struct {
  void *p[PLANES];
  int64_t n[RANK], length;
} ref;

/* Beyond these, JavaScript does the work. A call through koffi has a stack of one megabyte. */
#define MOST_STACK (256 << 10)
#ifndef MOST_HEAP
#define MOST_HEAP (INT64_C(256) << 20)
#endif

/* The address sanitizer sees an overrun only if each array has a block to itself. */
#ifdef SPAR_SANITIZED
#define LEAST_CHUNK 0
#else
#define LEAST_CHUNK (64 << 10)
#endif
#define ALIGNMENT 32

typedef struct chunk {
  struct chunk *next;
  int64_t size;
  _Alignas(16) char bytes[];
} chunk;

/* What is allocated is freed in the reverse order, by going back to a mark. */
typedef struct {
  chunk *chunk;
  int64_t used;
} spar_mark;

typedef struct {
  spar_mark top;
  chunk *spare;
  int64_t allocated, tally;
  uintptr_t stack_limit;
  const volatile int32_t *stop;
  jmp_buf exit;
} spar_thread;

#undef LEAVE
#define LEAVE(status) _longjmp(c->thread.exit, status)

#define NONNULL(value) ({ ref nonnull_ = (value); if (!nonnull_.p[0]) LEAVE(SPAR_FAILED); nonnull_; })
#define REQUIRE(condition, status) ({ if (!(condition)) LEAVE(status); })
#define ENTER POLL; REQUIRE((uintptr_t)__builtin_frame_address(0) > c->thread.stack_limit, SPAR_EXHAUSTED)

/* The bits of a NaN may differ from JavaScript's. */
#define REINTERPRET(from, to, value) \
  ({ union { from given; to taken; } bits_ = {value}; \
     REQUIRE(bits_.given == bits_.given && bits_.taken == bits_.taken, SPAR_EXHAUSTED); bits_.taken; })

static inline void spar_begin(spar_thread *thread, const volatile int32_t *stop) {
  thread->top = (spar_mark){NULL, 0};
  thread->spare = NULL;
  thread->allocated = thread->tally = 0;
  thread->stack_limit = (uintptr_t)__builtin_frame_address(0) - MOST_STACK;
  thread->stop = stop;
}

static inline void spar_free_spares(spar_thread *thread) {
  for (chunk *each; (each = thread->spare); free(each)) {
    thread->spare = each->next;
    thread->allocated -= each->size;
  }
}

static inline void spar_release(spar_thread *thread, spar_mark mark) {
  for (chunk *each; (each = thread->top.chunk) != mark.chunk; thread->spare = each) {
    thread->top.chunk = each->next;
    each->next = thread->spare;
  }
  thread->top.used = mark.used;
  if (LEAST_CHUNK == 0) spar_free_spares(thread);
}

static inline void spar_end(spar_thread *thread) {
  spar_release(thread, (spar_mark){NULL, 0});
  spar_free_spares(thread);
}

static void spar_grow(spar_thread *thread, int64_t bytes) {
  chunk *next = thread->spare;
  if (next && next->size >= bytes) {
    thread->spare = next->next;
  } else {
    int64_t size = max_long(bytes, LEAST_CHUNK);
    spar_free_spares(thread);
    next = thread->allocated + size <= MOST_HEAP ? malloc(sizeof(chunk) + size) : NULL;
    if (!next) _longjmp(thread->exit, SPAR_EXHAUSTED);
    next->size = size;
    thread->allocated += size;
  }
  next->next = thread->top.chunk;
  thread->top = (spar_mark){next, 0};
}

/* Zeroed. The attribute tells the optimiser that nothing else points into it. */
static __attribute__((malloc, noinline)) void *spar_allocate(spar_thread *thread, int64_t bytes) {
  if (bytes == 0) bytes = 1;
  if (!thread->top.chunk || thread->top.used + bytes > thread->top.chunk->size) spar_grow(thread, bytes);
  char *start = thread->top.chunk->bytes + thread->top.used;
  thread->top.used += (bytes + ALIGNMENT - 1) & -ALIGNMENT;
  return memset(start, 0, bytes);
}

/* The number of indices in `low:high:step`, or -1 unless they are all below `extent`. */
static inline int64_t section_count(int64_t extent, int64_t low, int64_t high, int64_t step) {
  if (high <= low) return 0;
  if (step <= 0) return -1;
  int64_t count = (high - low + step - 1) / step;
  return low >= 0 && low + (count - 1) * step < extent ? count : -1;
}
