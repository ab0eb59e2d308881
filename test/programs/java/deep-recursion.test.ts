/** The other programs here run in the test's own thread, whose stack is far smaller than the kernel's. */
import { expect, it } from 'vitest';
import { spar } from '../../support/command.ts';
import { Folder } from '../../support/folder.ts';

const PROGRAM = `
public class DeepRecursion {
  static class Node {
    final Node next;

    Node(int n) { next = n == 0 ? null : new Node(n - 1); }

    long size() { return next == null ? 1 : 1 + next.size(); }
  }

  static int ackermann(int m, int n) {
    return m == 0 ? n + 1 : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
  }

  public static void main(String[] args) {
    System.out.println(new Node(10000).size());
    System.out.println(ackermann(2, 3) + " " + ackermann(3, 5));
  }
}
`;

it('recurses ten thousand calls deep as java does, through constructors too', async () => {
  const ended = await spar(new Folder({ 'DeepRecursion.java': PROGRAM }), ['run', 'DeepRecursion.java']);
  expect(ended).toEqual({ status: 0, stdout: '10001\n9 253\n', stderr: '' });
});
