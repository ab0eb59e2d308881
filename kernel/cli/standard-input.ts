let chunks: AsyncIterator<string> | undefined;

/** The next piece of standard input; undefined at its end. The stream is left alone until a program reads. */
export async function readStandardInput(): Promise<string | undefined> {
  chunks ??= process.stdin.setEncoding('utf8')[Symbol.asyncIterator]();
  return chunks.next().then(
    ({ value }) => value,
    () => undefined,
  );
}

/** An open input would keep the process alive. */
export function closeStandardInput(): void {
  if (chunks) process.stdin.destroy();
}
