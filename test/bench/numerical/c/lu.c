#include "driver.h"

static long n;
static double *a;

static void create(const char *size) {
  n = atol(size);
  a = malloc(n * n * sizeof *a);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++)
      a[i * n + j] = (i * i + 7 * i * j + 3 * j * j + j) % 10007 * (i + 2 * j + 1) % 10009 / 10009.0 - 0.5;
}

static void solve(void) {
  for (long k = 0; k < n; k++) {
    long p = k;
    for (long i = k + 1; i < n; i++)
      if (fabs(a[i * n + k]) > fabs(a[p * n + k])) p = i;
    for (long j = 0; j < n; j++) {
      double old = a[k * n + j];
      a[k * n + j] = a[p * n + j], a[p * n + j] = old;
    }
#pragma omp parallel for
    for (long i = k + 1; i < n; i++) {
      const double *restrict pivot = a + k * n;
      double *restrict row = a + i * n, factor = row[k] /= pivot[k];
      for (long j = k + 1; j < n; j++) row[j] -= factor * pivot[j];
    }
  }
}

static void answer(void) { print(a[n / 2 * (n + 1)]), print(a[(n - 1) * n + n / 2]), print(a[n * n - 1]); }
