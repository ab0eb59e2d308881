#include "driver.h"
#include "random.h"

enum { PAIRS_IN_BATCH = 1 << 16 };
static int batches, counts[10];
static double sum_x, sum_y;

static void create(const char *problem) { batches = (int[]){256, 512, 4096}[rank_of(problem)]; }

static void set_up(void) {
  sum_x = sum_y = 0;
  memset(counts, 0, sizeof counts);
}

static void solve(void) {
#pragma omp parallel for reduction(+ : sum_x, sum_y, counts)
  for (int batch = 0; batch < batches; batch++) {
    uint64_t state = skip(271828183, 2ull * PAIRS_IN_BATCH * batch);
    for (int pair = 0; pair < PAIRS_IN_BATCH; pair++) {
      double x = 2 * draw(&state) - 1;
      double y = 2 * draw(&state) - 1;
      double t = x * x + y * y;
      if (t > 1) continue;
      double f = sqrt(-2 * log(t) / t), size_x = fabs(x * f), size_y = fabs(y * f);
      sum_x += x * f;
      sum_y += y * f;
      counts[(int)(size_x > size_y ? size_x : size_y)]++;
    }
  }
}

static void answer(void) { print(sum_x), print(sum_y); }
