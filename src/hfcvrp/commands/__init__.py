"""The command line: one file to a command, and what the commands share."""
