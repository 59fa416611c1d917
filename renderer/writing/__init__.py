"""Writing: templates, JSON and PDF, and the files and processes that large outputs need."""
