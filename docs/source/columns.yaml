# The columns that no declared question has. reference.py runs each `example`, and fails unless its columns are exactly these.
# LINK is a whole link, and WEATHER and LOG are made-up files. A column's _low and _high ends need no entry.
- title: availability
  example: availability WEATHER LINK --target-availability 0.9
  text: >-
    The columns from `target_availability` on come only with a target, and the powers only with a sensitivity.
    The ends of a range are those that [the record's steps of visibility allow](availability.md#a-target).
  columns:
    worst_year: The calendar year with the most downtime. Only for a record that spans over a year
    worst_year_downtime_hours: That year's downtime
    downtime_hours_in_YEAR: One column for each calendar year of such a record. A whole year's downtime is scaled to 8,760 hours. A year that lacks a month, or has under three quarters of the fullest year's hours, counts only what was seen, and a warning names it
    visibility_cap_km: The greatest visibility that the sensor can report, if the record shows one
    hours_at_cap: The hours that it reported that value; 0 if there is no cap
    format: The format that was recognised
    station: The station that was read
    period: The record's first and last day
    visibility_column: The column that was read as the visibility
    visibility_unit: The unit in which it was read
    cn2_column: The column that was read as Cn²
    fog_model: The [law](model.md#fog-rain-and-snow) that turned visibility into loss
    visibility_threshold: The contrast at which the visibility was taken to be defined
    target_availability: The target, as it was given
    target_reachable: Whether the target can be met with a practical power, which we take as 50 dBm or less, and some beam. A link with no sensitivity is judged as if it had −70 dBm. No power helps if zero visibility alone takes up the allowed downtime
    target_reachable_with: "`present beam`, or `optimum beam` if only that one reaches it"
    required_snr_db: The SNR over threshold that meets the target with the present beam
    required_transmit_power_dbm: The same as a power
    optimum_beam_width_cm: The beam that needs the least power, within the bounds of [`design`](#design). A link with a waist gains `optimum_beam_waist_cm`
    optimum_required_snr_db: The SNR over threshold that meets the target with that beam
    optimum_transmit_power_dbm: The same as a power
    longest_distance_km: The first distance at which the present hardware misses the target. The power stays, and the beam, jitter and boresight keep their angles even if given in cm
    beam_width_at_longest_cm: The beam's radius at that distance
- title: fit, of received power
  example: fit LOG --dark-level 200 --sample-rate-hz 2000
  text: There is a row for each law, with the likeliest first. The ends of a range are those of a 95 % interval.
  columns:
    fading: The law, as a link takes it
    fading_alpha: Its first shape. Gamma-Gamma's shapes can be swapped, so the greater is called α
    fading_beta: Its second shape
    scintillation_index: The law's own variance. It is infinite for a Fisher-Snedecor b of 2 or less
    verdict: "`best`; `a tie` for each law that the record cannot tell from the likeliest, that one included; or `worse`"
    log_likelihood: The log-likelihood of the linear power, as if the samples were independent
    shortfall_in_errors: The gap to the likeliest law, in standard errors from blocks of the record. It sets the verdict
    fade_1e-1_optical_db: The level, from the record's mean, under which the law lies with a chance of 1e-1
    fade_1e-2_optical_db: The same for 1e-2
    fade_1e-3_optical_db: The same for 1e-3
    law_mean_optical_db: The law's mean over the record's. The scale is fitted too, so the two can differ. A link's mean SNR refers to the law's
    measured_scintillation_index: The record's own variance, over its mean squared
    measured_fade_1e-1_optical_db: The level under which 1e-1 of the samples lie. Empty if it is under the noise floor, or under 5 samples lie below it
    measured_fade_1e-2_optical_db: The same for 1e-2
    measured_fade_1e-3_optical_db: The same for 1e-3
    resolved_down_to: The least chance that the record can show. Under it, a measured fade rests on a few events, and a fitted one is extrapolation
    samples_used: The samples that were fitted, which leaves out dropouts and spikes
    samples_censored: Those of them that lie under the noise floor
    independent_samples: How many independent samples the record is worth
    blocks: The number of blocks into which it was cut for the intervals
    power_unit: The unit in which the power was read
    fade_level_optical_db: The level under which the power counts as in a fade. This and the next three come only with a sample rate
    fades_per_second: How often the power falls under that level. Every crossing counts, so noise splits a fade into several
    mean_fade_ms: How long it stays under, on average
    longest_fade_ms: The longest that it stays under
- title: fit, of centroids
  example: fit LOG --x-column x_px --y-column y_px --cm-per-unit 5
  text: With a scale in mrad, the names end in `_mrad`. The ends of a range are those of a 95 % interval.
  columns:
    jitter_x_cm: The standard deviation of the beam's horizontal position
    jitter_y_cm: That of its vertical position
    jitter_correlation: The correlation of the two
    boresight_x_cm: The mean horizontal position, from the aim point. With no aim point it is from (0, 0) if the mean lies within 5 jitters of that, and else empty
    boresight_y_cm: The same for the vertical position
    tail_ratio: How heavy the tail is. It is the offset that the farthest 1 % of the frames exceed, divided by that offset for Gaussian jitter of the same size. Above 1, these fields give too low an outage
    gaussian: "`consistent`; `heavier tail` or `lighter tail` if that ratio is not 1, at 99 %; or `another shape` if a skewness or a kurtosis is not 0, at 99.9 %"
    skewness_x: The lopsidedness of the horizontal position, which is 0 for a Gaussian
    excess_kurtosis_x: The weight of its tails, which is 0 for a Gaussian
    skewness_y: The vertical position's skewness
    excess_kurtosis_y: The vertical position's excess kurtosis
    samples_used: The frames that were used, which leaves out lost ones
    independent_samples: How many independent frames the record is worth
    blocks: The number of blocks into which it was cut for the intervals
