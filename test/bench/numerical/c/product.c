#include "driver.h"

static long n;
static double *a, *b, *c;

static void create(const char *size) {
  n = atol(size);
  a = malloc(n * n * sizeof *a);
  b = malloc(n * n * sizeof *b);
  c = malloc(n * n * sizeof *c);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++)
      a[i * n + j] = 0.1 * ((i + 3 * j) % 17), b[i * n + j] = (5 * i + j) % 13, c[i * n + j] = 0;
}

static void solve(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++)
    for (long k = 0; k < n; k++) {
      double *restrict to = c + i * n, factor = a[i * n + k];
      const double *restrict from = b + k * n;
      for (long j = 0; j < n; j++) to[j] += factor * from[j];
    }
}

static void answer(void) {
  double sum = 0;
  for (long at = 0; at < n * n; at++) sum += c[at];
  print(c[n + n - 2]), print(sum);
}
