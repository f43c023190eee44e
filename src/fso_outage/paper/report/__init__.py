"""The verdict for readers: one HTML page, and a Markdown page for the repository."""
