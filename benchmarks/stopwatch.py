"""stopwatch.py PRINTED INTERRUPT_AT COMMAND...: print a command's exit code, seconds and peak MB.

A child's peak memory counts that of the process that started it. So the harness, which grows as it
runs, leaves the starting to this small script. An INTERRUPT_AT of 0 sends no Ctrl-C.
"""

import os
import signal
import subprocess
import sys
from time import monotonic, sleep


def main() -> None:
    printed, interrupt_at, *command = sys.argv[1:]
    began = monotonic()
    with open(printed, "wb") as output:
        process = subprocess.Popen(command, stdout=output)
        if float(interrupt_at):
            sleep(float(interrupt_at))
            process.send_signal(signal.SIGINT)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(process.returncode, monotonic() - began, peak_mb)


if __name__ == "__main__":
    main()
