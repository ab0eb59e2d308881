/* Packs, unpacks and moves elements. It is called like a kernel, so the pool spreads it over threads.
   This text is compiled after that of pool.c, into one library. */
#include <string.h>

#define DEFINE_COPIES(bits)                                                                               \
  static void strided_##bits(const uint##bits##_t *source, uint##bits##_t *target, const int32_t *level,  \
                             int levels) {                                                                \
    int64_t count = level[0], from = level[1], to = level[2];                                             \
    if (levels > 1)                                                                                       \
      for (int64_t k = 0; k < count; k++)                                                                 \
        strided_##bits(source + k * from, target + k * to, level + 3, levels - 1);                        \
    else if (from == 1 && to == 1) memmove(target, source, count * sizeof *source);                       \
    else for (int64_t k = 0; k < count; k++) target[k * to] = source[k * from];                           \
  }                                                                                                       \
  static void copy_##bits(void *const *buffers, const int32_t *copy) {                                    \
    const uint##bits##_t *source = buffers[0];                                                            \
    uint##bits##_t *target = buffers[1];                                                                  \
    if (copy[1] > 0) return strided_##bits(source + copy[2], target + copy[3], copy + 4, copy[1]);        \
    const int32_t *from = buffers[2], *to = buffers[3];                                                   \
    for (int32_t k = copy[2]; k < copy[3]; k++) target[to[k]] = source[from[k]];                          \
  }

DEFINE_COPIES(8)
DEFINE_COPIES(16)
DEFINE_COPIES(32)
DEFINE_COPIES(64)

/* copier.ts has the form of `copies` and `buffers`. */
int spar_copy(void *const *buffers, const int32_t *copies, const spar_value *inputs, spar_value *state,
              const volatile int32_t *stop) {
  for (; copies[0] != 0; buffers += copies[1] > 0 ? 2 : 4, copies += 4 + 3 * copies[1]) {
    POLL;
    (copies[0] == 8 ? copy_64 : copies[0] == 4 ? copy_32 : copies[0] == 2 ? copy_16 : copy_8)(buffers, copies);
  }
  return SPAR_DONE;
}
