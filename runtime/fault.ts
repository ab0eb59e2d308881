/** A failure that the program sees as the Java exception of the given name. */
export class Fault extends Error {
  constructor(
    /** The simple name of a class in `java.lang`. */
    readonly exception: string,
    message: string,
  ) {
    super(message);
  }
}

/** Unwinds a cell that was asked to stop. The program cannot catch it. */
export class Interruption extends Error {}

export function pollStop(stop: Int32Array): void {
  if (stop[0] !== 0) throw new Interruption();
}
