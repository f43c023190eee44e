"""Reading the files that users give us, and writing ours."""
