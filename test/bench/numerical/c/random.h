/* The generator of the NAS problems, and the number of a class. */
#define MULTIPLIER 1220703125ull
#define MASK ((1ull << 46) - 1)

static inline double draw(uint64_t *state) {
  *state = *state * MULTIPLIER & MASK;
  return (int64_t)*state * 0x1p-46;
}

static uint64_t skip(uint64_t state, uint64_t draws) {
  for (uint64_t power = MULTIPLIER; draws > 0; draws >>= 1, power = power * power & MASK)
    if (draws & 1) state = state * power & MASK;
  return state;
}

static int rank_of(const char *problem) { return *problem == 'S' ? 0 : *problem == 'W' ? 1 : 2; }
