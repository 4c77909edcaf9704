"""Planning from an earlier plan: the rest of its day, its locks and promises, its usual rounds."""
