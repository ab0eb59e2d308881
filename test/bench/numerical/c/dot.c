#include "driver.h"

static long n;
static double *x, *y, total;

static void create(const char *size) {
  n = atol(size);
  x = malloc(n * sizeof *x);
  y = malloc(n * sizeof *y);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++) x[i] = 0.1 * (i % 7), y[i] = 1 + i % 11;
  total = 0;
}

static void solve(void) {
  for (int pass = 0; pass < 40; pass++) {
    double sum = 0;
#pragma omp parallel for reduction(+ : sum)
    for (long i = 0; i < n; i++) sum += x[i] * y[i];
    total += sum;
  }
}

static void answer(void) { print(total); }
