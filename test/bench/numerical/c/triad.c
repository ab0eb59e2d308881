#include "driver.h"

static long n;
static double *a, *b, *c;

static void create(const char *size) {
  n = atol(size);
  a = malloc(n * sizeof *a);
  b = malloc(n * sizeof *b);
  c = malloc(n * sizeof *c);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++) a[i] = 0, b[i] = i % 7, c[i] = 1 + i % 11;
}

static void triad(double *restrict to, const double *restrict from, const double *restrict scaled) {
#pragma omp parallel for
  for (long i = 0; i < n; i++) to[i] = from[i] + 0.3 * scaled[i];
}

static void solve(void) {
  for (int pair = 0; pair < 20; pair++) triad(a, b, c), triad(b, a, c);
}

static void answer(void) { print(b[n / 2]), print(b[n - 1]); }
