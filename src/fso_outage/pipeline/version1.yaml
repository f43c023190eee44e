# The defaults of version 0.1.0 that have changed since. `verify` needs them to repeat that version's runs.
figures:
  fig4:
    refit_alpha_beta: {start: 4, stop: 7, count: 31}
