"""Exit codes. Of two that apply, the larger is given."""

VALID = 0
FAULT = 1  # `check` found one, or `--require-all` failed
BAD_INPUT = 2
SIGNALLED = 128  # plus the signal's number, as shells report it
READER_LEFT = SIGNALLED + 13  # as for SIGPIPE, after `| head`
