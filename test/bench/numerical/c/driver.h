/* The main program of each peer. Its arguments are the size, and the most rounds and seconds to run for. */
#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void create(const char *size), set_up(void), solve(void), answer(void);

static void print(double value) { printf("%.17g ", value); }

/* getrusage would count the memory of the process that started this one. */
static long peak_kibibytes(void) {
  FILE *status = fopen("/proc/self/status", "r");
  long peak = 0;
  for (char line[256]; status && fgets(line, sizeof line, status);) sscanf(line, "VmHWM: %ld", &peak);
  return peak;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  create(arguments[1]);
  double began = omp_get_wtime();
  for (int round = 0; round < atoi(arguments[2]) && omp_get_wtime() - began < atof(arguments[3]); round++) {
    set_up();
    double start = omp_get_wtime();
    solve();
    print(1e3 * (omp_get_wtime() - start));
  }
  puts("");
  answer();
  printf("\n%ld\n", peak_kibibytes());
  return 0;
}
