#include "driver.h"

static long n;
static double *u, *v;

static long at(long i, long j, long k) { return (i * n + j) * n + k; }

static void create(const char *size) {
  n = atol(size);
  u = malloc(n * n * n * sizeof *u);
  v = malloc(n * n * n * sizeof *v);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++)
      for (long k = 0; k < n; k++) u[at(i, j, k)] = v[at(i, j, k)] = (i * i + 13 * j + 29 * k) % 100;
}

static void sweep(long n, const double (*restrict u)[n][n], double (*restrict v)[n][n]) {
#pragma omp parallel for
  for (long i = 1; i < n - 1; i++)
    for (long j = 1; j < n - 1; j++)
      for (long k = 1; k < n - 1; k++)
        v[i][j][k] = (u[i - 1][j][k] + u[i + 1][j][k] + u[i][j - 1][k] + u[i][j + 1][k] + u[i][j][k - 1] +
                      u[i][j][k + 1]) * (1.0 / 6);
}

static void solve(void) {
  for (int pair = 0; pair < 20; pair++) {
    sweep(n, (void *)u, (void *)v);
    sweep(n, (void *)v, (void *)u);
  }
}

static void answer(void) { print(u[at(n / 2, n / 2, n / 2)]), print(u[at(1, n - 2, 1)]); }
