"""Types into the real `jupyter console`, through a terminal. conformance.test.ts runs it."""

import sys

import pexpect

UP, TAB, ENTER, END_OF_INPUT = "\x1b[A", "\t", "\r", "\x04"


def console(*options):
    arguments = ["-m", "jupyter_console", "--no-confirm-exit", "--ZMQTerminalInteractiveShell.kernel_is_complete_timeout=60"]
    return pexpect.spawn(sys.executable, [*arguments, *options], encoding="utf-8", timeout=60, dimensions=(50, 120))


def prompt(terminal, count):
    terminal.expect(rf"In \[(\x1b\[[\d;]*m)*{count}(\x1b\[[\d;]*m)*\]:")


def main():
    first = console("--kernel=spar", "-f", "./kernel.json")
    try:
        prompt(first, 1)
        # Each line would be an error if it ran alone.
        for line in ["int sevenfold(int x) {", "return 7 * x;"]:
            first.send(line + ENTER)
            first.expect_exact("...:")
        first.send("}" + ENTER)
        prompt(first, 2)

        first.send("sevenf" + TAB)
        first.expect_exact("old")
        first.send("(6101)" + ENTER)
        first.expect_exact("42707")
        prompt(first, 3)

        # A second console has no history but what the kernel tells it.
        second = console("--existing", "./kernel.json")
        try:
            second.expect_exact("]:")
            second.send(UP)
            second.expect_exact("6101")
            second.send(" + 1" + ENTER)
            second.expect_exact("42708")
        finally:
            second.close(force=True)

        first.send(END_OF_INPUT)
        first.expect(pexpect.EOF)
        print("exit status", first.wait())
    finally:
        first.close(force=True)


main()
