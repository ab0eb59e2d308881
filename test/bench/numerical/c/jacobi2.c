#include "driver.h"

static long n;
static double *u, *v;

static void create(const char *size) {
  n = atol(size);
  u = malloc(n * n * sizeof *u);
  v = malloc(n * n * sizeof *v);
}

static void set_up(void) {
#pragma omp parallel for
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++) u[i * n + j] = v[i * n + j] = (i * i + 13 * j) % 100;
}

static void sweep(long n, const double (*restrict u)[n], double (*restrict v)[n]) {
#pragma omp parallel for
  for (long i = 1; i < n - 1; i++)
    for (long j = 1; j < n - 1; j++) v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
}

static void solve(void) {
  for (int pair = 0; pair < 50; pair++) {
    sweep(n, (void *)u, (void *)v);
    sweep(n, (void *)v, (void *)u);
  }
}

static void answer(void) { print(u[n / 2 * n + n / 2]), print(u[n + n - 2]); }
