/** The exit statuses of `spar`, apart from those that a program gives to `System.exit`. */
export const EXIT = { ok: 0, programError: 1, wrongCall: 2, interrupted: 130 } as const;

/** A call that cannot be carried out as it was given. The message names the cause. */
export class UsageError extends Error {}

/** Tells the user something. Standard output is the program's alone. */
export function say(text: string): void {
  process.stderr.write(`${text}\n`);
}
