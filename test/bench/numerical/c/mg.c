#include "driver.h"
#include "random.h"

/* A grid of n^3 points, with a layer of ghost cells around them. */
#define GRID(name) double(*restrict name)[n + 2][n + 2]
#define INTERIOR(last) \
  _Pragma("omp parallel for") for (long z = 1; z <= (last); z++) \
    for (long y = 1; y <= (last); y++) _Pragma("omp simd") for (long x = 1; x <= (last); x++)

typedef struct Level { long n; struct Level *coarser; void *residual, *correction, *sparse; } Level;

static const double LAPLACIAN[] = {-8.0 / 3, 0, 1.0 / 6, 1.0 / 12}, SMOOTHER[] = {-3.0 / 8, 1.0 / 32, -1.0 / 64, 0};
static const double RESTRICTION[] = {0.5, 0.25, 0.125, 0.0625}, INTERPOLATION[] = {1, 0.5, 0.25, 0.125};
static Level *finest;
static void *solution, *charges;
static double norm;

static size_t bytes_of(long n) { return (n + 2) * (n + 2) * (n + 2) * sizeof(double); }

static Level *new_level(long n) {
  Level *level = malloc(sizeof *level);
  size_t bytes = bytes_of(n);
  *level = (Level){n, n > 2 ? new_level(n / 2) : NULL, calloc(1, bytes), calloc(1, bytes), calloc(1, bytes)};
  return level;
}

static void create(const char *problem) {
  finest = new_level((int[]){32, 128, 256}[rank_of(problem)]);
  solution = calloc(1, bytes_of(finest->n));
  charges = calloc(1, bytes_of(finest->n));
}

static void wrap(long n, GRID(u)) {
#pragma omp parallel for
  for (long z = 1; z <= n; z++) {
    for (long y = 1; y <= n; y++) u[z][y][0] = u[z][y][n], u[z][y][n + 1] = u[z][y][1];
    memcpy(u[z][0], u[z][n], sizeof u[z][0]);
    memcpy(u[z][n + 1], u[z][1], sizeof u[z][0]);
  }
  memcpy(u[0], u[n], sizeof u[0]);
  memcpy(u[n + 1], u[1], sizeof u[0]);
}

#define SIDES(x) (u[z - 1][y][x] + u[z + 1][y][x] + u[z][y - 1][x] + u[z][y + 1][x])
#define DIAGONALS(x) (u[z - 1][y - 1][x] + u[z - 1][y + 1][x] + u[z + 1][y - 1][x] + u[z + 1][y + 1][x])

static inline __attribute__((always_inline)) double stencil(const double *weights, long n, GRID(u), long z,
                                                            long y, long x) {
  double faces = SIDES(x) + u[z][y][x - 1] + u[z][y][x + 1];
  double edges = DIAGONALS(x) + SIDES(x - 1) + SIDES(x + 1);
  double corners = DIAGONALS(x - 1) + DIAGONALS(x + 1);
  return weights[0] * u[z][y][x] + weights[1] * faces + weights[2] * edges + weights[3] * corners;
}

/* The right side may be the residual itself. */
static void find_residual(long n, double (*residual)[n + 2][n + 2], double (*right)[n + 2][n + 2], GRID(u)) {
  wrap(n, u);
  INTERIOR(n) residual[z][y][x] = right[z][y][x] - stencil(LAPLACIAN, n, u, z, y, x);
  wrap(n, residual);
}

static void correct(Level *level) {
  long n = level->n, m = n / 2;
  double(*residual)[n + 2][n + 2] = level->residual, (*correction)[n + 2][n + 2] = level->correction;
  if (!level->coarser) memset(correction, 0, bytes_of(n));
  else {
    GRID(sparse) = level->sparse;
    double(*coarse)[m + 2][m + 2] = level->coarser->residual;
    INTERIOR(m) coarse[z][y][x] = stencil(RESTRICTION, n, residual, 2 * z, 2 * y, 2 * x);
    wrap(m, coarse);
    correct(level->coarser);
    coarse = level->coarser->correction;
    INTERIOR(m) sparse[2 * z][2 * y][2 * x] = coarse[z][y][x];
    wrap(n, sparse);
    INTERIOR(n) correction[z][y][x] = stencil(INTERPOLATION, n, sparse, z, y, x);
    find_residual(n, residual, residual, correction);
  }
  INTERIOR(n) correction[z][y][x] += stencil(SMOOTHER, n, residual, z, y, x);
}

static void charge(long n, GRID(v), GRID(draws), int sign) {
  for (int count = 0; count < 10; count++) {
    double *best = &draws[1][1][1];
    for (long z = 1; z <= n; z++)
      for (long y = 1; y <= n; y++)
        for (long x = 1; x <= n; x++)
          if (sign * draws[z][y][x] > sign * *best) best = &draws[z][y][x];
    ((double *)v)[best - (double *)draws] = sign;
    *best = 0.5;
  }
}

static void set_up(void) {
  long n = finest->n;
  double(*u)[n + 2][n + 2] = solution;
  uint64_t state = 314159265;
  for (long z = 1; z <= n; z++)
    for (long y = 1; y <= n; y++)
      for (long x = 1; x <= n; x++) u[z][y][x] = draw(&state);
  charge(n, charges, u, 1);
  charge(n, charges, u, -1);
  memset(u, 0, bytes_of(n));
}

static void solve(void) {
  long n = finest->n;
  double(*u)[n + 2][n + 2] = solution, (*correction)[n + 2][n + 2] = finest->correction;
  double(*residual)[n + 2][n + 2] = finest->residual, sum = 0;
  find_residual(n, residual, charges, u);
  for (int cycle = 0; cycle < 4; cycle++) {
    correct(finest);
    INTERIOR(n) u[z][y][x] += correction[z][y][x];
    find_residual(n, residual, charges, u);
  }
#pragma omp parallel for reduction(+ : sum)
  for (long z = 1; z <= n; z++)
    for (long y = 1; y <= n; y++)
      for (long x = 1; x <= n; x++) sum += residual[z][y][x] * residual[z][y][x];
  norm = sqrt(sum / n / n / n);
}

static void answer(void) { print(norm); }
