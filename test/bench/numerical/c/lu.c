#include "driver.h"

static long n;
static double *a, *b;

static void create(const char *size) {
  n = atol(size);
  a = malloc(n * n * sizeof *a);
  b = malloc(n * sizeof *b);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++) {
    b[i] = 0;
    for (long j = 0; j < n; j++) {
      a[i * n + j] = (i * i + 7 * i * j + 3 * j * j + j) % 10007 * (i + 2 * j + 1) % 10009 / 10009.0 - 0.5;
      b[i] += a[i * n + j] * (j + 1);
    }
  }
}

static void swap(double *x, double *y) {
  double old = *x;
  *x = *y, *y = old;
}

static void solve(void) {
  for (long k = 0; k < n; k++) {
    long p = k;
    for (long i = k + 1; i < n; i++)
      if (fabs(a[i * n + k]) > fabs(a[p * n + k])) p = i;
    if (p != k) {
      for (long j = 0; j < n; j++) swap(a + k * n + j, a + p * n + j);
      swap(b + k, b + p);
    }
#pragma omp parallel for
    for (long i = k + 1; i < n; i++) {
      const double *restrict pivot = a + k * n;
      double *restrict row = a + i * n, factor = row[k] /= pivot[k];
      b[i] -= factor * b[k];
      for (long j = k + 1; j < n; j++) row[j] -= factor * pivot[j];
    }
  }
  for (long k = n - 1; k >= 0; k--) {
    b[k] /= a[k * n + k];
    for (long i = 0; i < k; i++) b[i] -= a[i * n + k] * b[k];
  }
}

static void answer(void) { print(b[0]), print(b[n / 2]), print(b[n - 1]); }
