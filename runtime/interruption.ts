/** Unwinds a cell that was asked to stop. The program cannot catch it. */
export class Interruption extends Error {}

/**
 * The program sees it as an `OutOfMemoryError`. It can come wherever a stop can, so the runtime lets it through as it
 * does a stop, and never takes it for the failure of one iteration.
 */
export class HeapExhaustion extends Interruption {
  constructor(
    message: string,
    readonly isCatchable = true,
  ) {
    super(message);
  }
}
