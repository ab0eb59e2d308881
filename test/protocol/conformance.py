"""Jupyter's own checks of a kernel. conformance.test.ts runs them."""

import unittest

import jupyter_kernel_test


class Requests(jupyter_kernel_test.KernelTests):
    kernel_name = "spar"
    language_name = "spar"
    file_extension = ".spar"

    code_hello_world = 'System.out.println("hello, world");'
    code_stderr = 'System.err.println("oops");'
    code_generate_error = 'throw new RuntimeException("on purpose");'
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": '"a" + 1.5f', "result": "a1.5"},
        {"code": "new int[2,3]", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": "int[*] a = new int[8];\n%placement a", "mime": "text/html"},
        {"code": "int[*] a = new int[8];\n%ownership a", "mime": "image/png"},
    ]
    completion_samples = [
        {"text": "%plac", "matches": ["%placement"]},
        {"text": "int zebra, zebu; zeb", "matches": ["zebra", "zebu"]},
        {"text": "Math.sq", "matches": ["sqrt"]},
    ]
    complete_code_samples = ["1", "int x = 1;", "%who", "void f() { }"]
    incomplete_code_samples = ["void f() {", "foreach (i :- 0:4)", "1 +", "/* open"]
    invalid_code_samples = ["int = ;", "f(1))"]
    code_history_pattern = "6*7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "%traffic"

    # A long loop shows its progress, which is cleared at the end.
    code_clear_output = "long end = System.nanoTime() + 3_000_000_000L; while (System.nanoTime() < end) { }"

    # The kernel has no pager.
    test_pager = None


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "spar"
    support_iopub_welcome = True


if __name__ == "__main__":
    unittest.main()
