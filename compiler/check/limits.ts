/** Bounds on what a program can make the checker expand. Each is far above real use. */
export const LIMITS = {
  /** Instances of templates, each needed by the one before. */
  instanceDepth: 100,
  /** Instances of templates, and of methods with `type` parameters, in one cell. */
  instances: 2000,
  /** Iterations of `inline for`, in one cell. */
  unrolledIterations: 20_000,
  /** Scalars in a tuple, those of nested tuples included. */
  tupleSize: 1024,
  rank: 32,
} as const;
