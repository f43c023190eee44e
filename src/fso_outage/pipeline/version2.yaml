# The defaults of version 0.2.0 that have changed since. `verify` needs them to repeat that version's runs.
figures:
  fig2: {split_snr_range: false}
  fig5: {split_snr_range: false}
exact_loss: {target_outage: null}
