#include "driver.h"

enum { PER_ROW = 7 };
static long n;
static int *start, *column;
static double *value, *x, *r, *p, *q;

static void create(const char *size) {
  static const int offsets[PER_ROW] = {0, 1, -1, 97, -97, 3137, -3137};
  n = atol(size);
  start = malloc((n + 1) * sizeof *start);
  column = malloc(n * PER_ROW * sizeof *column);
  value = malloc(n * PER_ROW * sizeof *value);
  x = malloc(n * sizeof *x), r = malloc(n * sizeof *r), p = malloc(n * sizeof *p), q = malloc(n * sizeof *q);
  for (long i = 0; i <= n; i++) start[i] = i * PER_ROW;
  for (long k = 0; k < n * PER_ROW; k++) {
    column[k] = (k / PER_ROW + offsets[k % PER_ROW] + n) % n;
    value[k] = k % PER_ROW == 0 ? 6.01 + 0.01 * (k / PER_ROW % 3) : -1;
  }
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++) x[i] = 0, r[i] = p[i] = 1 + i % 1000;
}

static double dot(const double *u, const double *v) {
  double sum = 0;
#pragma omp parallel for reduction(+ : sum)
  for (long i = 0; i < n; i++) sum += u[i] * v[i];
  return sum;
}

static void solve(void) {
  double rho = dot(r, r);
  for (int step = 0; step < 50; step++) {
#pragma omp parallel for
    for (long i = 0; i < n; i++) {
      double sum = 0;
      for (int k = start[i]; k < start[i + 1]; k++) sum += value[k] * p[column[k]];
      q[i] = sum;
    }
    double alpha = rho / dot(p, q), before = rho;
#pragma omp parallel for simd
    for (long i = 0; i < n; i++) x[i] += alpha * p[i], r[i] -= alpha * q[i];
    rho = dot(r, r);
    double beta = rho / before;
#pragma omp parallel for simd
    for (long i = 0; i < n; i++) p[i] = r[i] + beta * p[i];
  }
}

static void answer(void) { print(x[0]), print(x[n / 2 + 500]); }
