/* The peer of jacobi.spar. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

static void sweep(long n, const double *restrict u, double *restrict v) {
#pragma omp parallel for schedule(static)
  for (long i = 1; i < n - 1; i++)
    for (long j = 1; j < n - 1; j++)
      v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] + u[i * n + j + 1]);
}

int main(void) {
  long n = 1500;
  double *u = malloc(n * n * sizeof *u), *v = malloc(n * n * sizeof *v), best = 1e300;
#pragma omp parallel for schedule(static)
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++) u[i * n + j] = v[i * n + j] = (i * 7 + j * 13) % 100;
  for (int round = 0; round < 5; round++) {
    double start = omp_get_wtime();
    for (int k = 0; k < 100; k++) {
      sweep(n, u, v);
      double *old = u;
      u = v;
      v = old;
    }
    double taken = 1e3 * (omp_get_wtime() - start);
    if (taken < best) best = taken;
  }
  printf("%f %.17g\n", best, u[n / 2 * n + n / 2]);
  return 0;
}
