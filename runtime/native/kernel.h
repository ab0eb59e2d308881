/* What every kernel starts with: its calling convention, and Java's arithmetic where C's differs. */
#ifndef SPAR_KERNEL_H
#define SPAR_KERNEL_H
#include <stddef.h>
#include <stdint.h>

/* A `long` or an address is in `l`, and every other scalar in `d`. */
typedef union {
  double d;
  int64_t l;
} spar_value;

/* FAILED: the program throws. EXHAUSTED: C cannot go on, though JavaScript may. */
enum { SPAR_DONE = 0, SPAR_FAILED = 1, SPAR_STOPPED = 2, SPAR_EXHAUSTED = 4 };

int spar_kernel(void *const *buffers, const int32_t *descriptor, const spar_value *inputs, spar_value *state,
                const volatile int32_t *stop);

#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

/* The word after the state has the operations of a processor, whose tasks may run side by side. */
#define COUNT(word, operations) if (operations) __atomic_fetch_add(&(word).l, operations, __ATOMIC_RELAXED)

/* Another thread watches this, and advances `tick` a few times a second. A kernel adds its iterations to `done` only
   then and when it ends, so its threads do not contend. The last input has the address. */
struct spar_progress {
  volatile int32_t tick, apart[15];
  int64_t done;
};

#define BEGIN_PROGRESS(input) \
  struct spar_progress *const progress = (void *)(intptr_t)(input).l; int32_t tick = progress->tick; int64_t unposted = 0
#define POST_PROGRESS __atomic_fetch_add(&progress->done, unposted, __ATOMIC_RELAXED)
#define ADVANCE(iterations) \
  unposted += (iterations); \
  if (__builtin_expect(progress->tick != tick, 0)) { tick = progress->tick; POST_PROGRESS; unposted = 0; }

#define LEAVE(status) return status
/* The bits are STOP_REQUESTED and HEAP_FULL in runtime/fault.ts. */
#define POLL if (*stop & 3) LEAVE(SPAR_STOPPED)

/* `index - low`, which must be below `size`. */
#define WITHIN(index, low, size) \
  ({ int64_t within_ = (int64_t)(index) - (low); if ((uint64_t)within_ >= (uint64_t)(size)) LEAVE(SPAR_FAILED); within_; })

#define NONZERO(type, value) ({ type nonzero_ = (value); if (nonzero_ == 0) LEAVE(SPAR_FAILED); nonzero_; })

#define INTEGRAL(name, type, unsigned_type, least, greatest)                                             \
  static inline type divide_##name(type a, type b) { return b == -1 ? (type)(0 - (unsigned_type)a) : a / b; } \
  static inline type remainder_##name(type a, type b) { return b == -1 ? 0 : a % b; }                    \
  static inline type abs_##name(type a) { return a < 0 ? (type)(0 - (unsigned_type)a) : a; }             \
  static inline type min_##name(type a, type b) { return a < b ? a : b; }                                \
  static inline type max_##name(type a, type b) { return a > b ? a : b; }                                \
  static inline type truncate_##name(double x) {                                                         \
    if (__builtin_expect(__builtin_fabs(x) < -(double)(least), 1)) return (type)x;                       \
    return x != x ? 0 : x > 0 ? greatest : least;                                                        \
  }

INTEGRAL(int, int32_t, uint32_t, INT32_MIN, INT32_MAX)
INTEGRAL(long, int64_t, uint64_t, INT64_MIN, INT64_MAX)

/* NaN wins, and -0 is less than 0. The common case has no branch that depends on which is larger. */
#define REAL(type, suffix)                                                                               \
  static inline type remainder_##type(type a, type b) { return __builtin_fmod##suffix(a, b); }           \
  static inline type abs_##type(type a) { return __builtin_fabs##suffix(a); }                            \
  static inline type signum_##type(type a) { return a > 0 ? 1 : a < 0 ? -1 : a; }                        \
  static inline type min_##type(type a, type b) {                                                        \
    if (__builtin_expect(__builtin_islessgreater(a, b), 1)) return a < b ? a : b;                        \
    return a != b ? a + b : __builtin_signbit(a) ? a : b;                                                \
  }                                                                                                      \
  static inline type max_##type(type a, type b) {                                                        \
    if (__builtin_expect(__builtin_islessgreater(a, b), 1)) return a > b ? a : b;                        \
    return a != b ? a + b : __builtin_signbit(a) ? b : a;                                                \
  }

REAL(float, f)
REAL(double, )

/* As runtime/core/arithmetic.ts has it. */
static inline double hypot_double(double x, double y) {
  double a = __builtin_fabs(x), b = __builtin_fabs(y), larger = max_double(a, b);
  if (a == __builtin_inf() || b == __builtin_inf()) return __builtin_inf();
  if (larger == 0) return 0;
  double ratio = min_double(a, b) / larger;
  return __builtin_sqrt(1 + ratio * ratio) * larger;
}
#endif
