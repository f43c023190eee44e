"""Running the workflow: what each job is asked to do, and whether it has been done."""
