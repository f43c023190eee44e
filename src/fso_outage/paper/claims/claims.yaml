# Every number and checkable statement of the paper, in our words.
#
# A number has `printed`, as the paper prints it. Its tolerance is one unit in the last printed digit,
# or 5 % if it has `about`. A statement has a `criterion` and a `limit` that our value must meet.
# `needs` names the parts of `setups` that a claim is about; under another config it does not apply.
# `assumes` lists the config keys, or other choices of ours, on which the verdict rests.

setups:
  link:
    link.distance_km: 3
    link.wavelength_nm: 1550
    link.aperture_diameter_cm: 10
    link.fading: exponentiated_weibull
  beam: {link.beam_width_cm: 200}
  distance: {link.distance_km: 3}
  moderate: {weathers.moderate.cn2: 2e-14}
  strong: {weathers.strong.cn2: 8e-14}
  weathers:
    weathers:
      moderate: {cn2: 2e-14, visibility_km: 4}
      strong: {cn2: 8e-14, visibility_km: 16}
  fig2:
    figures.fig2.jitters:
      - {jitter_x_cm: 35, jitter_y_cm: 35}
      - {jitter_x_cm: 30, jitter_y_cm: 15}
      - {jitter_x_cm: 10, jitter_y_cm: 5}
    figures.fig2.boresight: {boresight_x_cm: 10, boresight_y_cm: 20}
  fig4: {figures.fig4.jitter_y_cm: [10, 20, 25, 30]}
  fig5:
    figures.fig5.beam_width_cm: [100, 150, 200]
    figures.fig5.jitter: {jitter_x_cm: 5, jitter_y_cm: 20}

errata:
  eq3a:
    title: Eq. (3a) has a misplaced bracket
    text: >-
      In the text as we have it, 0.104 is subtracted from the Gamma function. It belongs inside it:
      only then does the equation give the paper's own values of α. We use the corrected form.
  eq18:
    title: Eq. (18) lacks a factor 2
    text: >-
      In the text as we have it, the exponent is half of what Eq. (6) implies. Eq. (19) has the factor,
      so no result changes.
  eq6:
    title: The error quoted for Eq. (6) is not a mean square
    text: >-
      The mean-squared error stays under 1e-3 for much narrower beams. Its square root is near 1e-3 at six
      aperture radii, so the paper may mean that. The limit of six radii is safe either way, and we keep it.
  table1:
    title: Table I truncates its angles
    text: >-
      The angles are cut, not rounded, to two decimals. Read back into centimetres, the jitter and the
      boresight fall more than 5 % short. The figures use the lengths.
  losses:
    title: The losses at 150 and 200 cm are too low
    text: >-
      57.2 dB cannot be right, because the geometric loss alone is larger. 53.2 dB is above the
      geometric loss but under Eq. (23), and boresight would only widen the gap.
  direction:
    title: Outage rises with pointing errors
    text: >-
      Section V-A says that it falls. The sentence after it, and Eq. (20), have it the right way.
  equal_visibility:
    title: The gain at equal visibility is under 1 dB
    text: >-
      The paper names no jitter for either coding gain. Only the largest gives its 8.3 dB, and there
      the gain at equal visibility is a quarter short of 1 dB. The smaller jitters come close.
  optimum:
    title: 100 cm is a rounded optimum
    text: >-
      It is the best of the three widths drawn. The minimum of Eq. (23) in moderate turbulence is a few
      centimetres narrower, at nearly the same loss.
  eq24_fit:
    title: The coefficients of Eq. (24) cannot be recovered
    text: >-
      The paper does not say which αβ it fitted, and a quadratic's coefficients change a great deal with
      that range. At the paper's two values of αβ, its fit and ours both follow the optimum.
  eq24_boresight:
    title: Eq. (24) tolerates 0.03 mrad of boresight only under large jitter
    text: >-
      What matters is the boresight relative to the jitter. At the small jitters of Fig. 4, 0.03 mrad
      widens the optimum well beyond Eq. (24).
  boresight_size:
    title: Boresight within Table I costs about 1 dB
    text: >-
      We find no dramatic loss in that range. The paper's Fig. 7 may reach larger boresights: its axes
      are not in the text as we have it.
  conjecture:
    title: Boresight does not change the diversity order
    text: >-
      When pointing errors dominate, the order is min(φx², φy²)/2, set by the first singularity of Eq. (8).
      Boresight only slows the approach to that slope.

claims:
  - id: optimised_gain
    section: Abstract
    claim: An optimised beam gains 5 dB or more.
    criterion: Loss at 200 cm less loss at the optimum, for Fig. 5's jitter, in dB, in the worse weather.
    limit: ">= 5"
    measure: optimised_gain
    needs: [link, weathers, fig5]
    assumes: [figures.fig5.boresight, figures.fig4.boresight]
  - id: weathers_alike
    section: "Abstract, V-C, VI"
    claim: Pointing errors cost about the same in moderate and strong turbulence.
    criterion: Largest difference in Eq. (23) between the weathers over Figs. 2, 5, 6 and 7, in dB.
    limit: "<= 1"
    measure: weathers_alike
    needs: [link, beam, weathers, fig2]
    assumes: [figures.fig6, figures.fig7]
  - id: eq3a
    section: III
    claim: Eq. (3a), as printed, gives the α that the paper uses.
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq3a}
    needs: [link, beam, weathers, fig2]
    erratum: eq3a
  - id: eq4
    section: III
    claim: Eqs. (3c) and (4) make the mean of h_a equal to 1.
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq4}
    needs: [link, beam, weathers, fig2]
  - id: eq8
    section: III
    claim: Eq. (8) is the MGF of r² under the density of Eq. (7).
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq8}
    needs: [link, beam, weathers, fig2]
  - id: eq14
    section: "IV, Appendix"
    claim: Eq. (14) is the limit of Eq. (2) at small h_a.
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq14}
    needs: [link, beam, weathers, fig2]
  - id: eq18
    section: IV
    claim: The integral in Eq. (18) equals the MGF in Eq. (19).
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq18}
    needs: [link, beam, weathers, fig2]
    erratum: eq18
  - id: eq21
    section: IV
    claim: Eq. (21) equals Eq. (8) at t = 2αβ/ω_zeq².
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq21}
    needs: [link, beam, weathers, fig2]
  - id: eq22
    section: IV
    claim: Eq. (22) is Eq. (20) without pointing errors.
    criterion: Largest relative difference over Fig. 2's links.
    limit: "<= 1e-6"
    measure: identity
    of: {equation: eq22}
    needs: [link, beam, weathers, fig2]
  - id: eq6_wide
    section: III
    claim: Eq. (6) agrees with the exact gain for beams over 6 aperture radii.
    criterion: Largest normalised mean-squared error from 6 to 12 radii.
    limit: "<= 1e-3"
    measure: eq6_error
    of: {wide: true}
    needs: []
    assumes: ["the error is normalised by the mean square of the exact gain, over the radius"]
  - id: eq6_narrow
    section: III
    claim: Under 6 aperture radii, the error of Eq. (6) exceeds 1e-3.
    criterion: Least normalised mean-squared error from 2 to 5.5 radii.
    limit: "> 1e-3"
    measure: eq6_error
    of: {wide: false}
    needs: []
    assumes: ["the error is normalised by the mean square of the exact gain, over the radius"]
    erratum: eq6
  - id: averaging_range
    section: III
    claim: Aperture averaging is in the range of Eq. (3).
    criterion: The larger AA of the two weathers.
    limit: "< 0.9"
    measure: largest
    of: {table: derived_parameters, column: aperture_averaging}
    needs: [link, weathers]
  - id: slope
    section: IV
    claim: The curves fall with the slope αβ/2.
    criterion: Largest relative difference of the exact slope at the highest SNR of Figs. 2 and 5.
    limit: "<= 0.05"
    measure: final_slope
    needs: [link, beam, weathers, fig2, fig5]
    assumes: [figures.fig2.snr_db, figures.fig5.snr_db]
  - id: conjecture_phi
    section: IV
    claim: When pointing errors dominate, the diversity order depends on φ² (a conjecture).
    criterion: Largest relative difference of the exact slope from φ²/2, where φ² < αβ/2, without boresight.
    limit: "<= 0.05"
    measure: slope_follows_phi
    needs: [link, beam, weathers]
    assumes: [beyond.regimes]
  - id: conjecture_boresight
    section: IV
    claim: When pointing errors dominate, the diversity order depends on the boresight (a conjecture).
    criterion: Relative change that boresight makes in the exact slope, extrapolated to zero outage.
    limit: "> 0.05"
    measure: boresight_changes_the_order
    needs: [link, beam, weathers]
    assumes: [beyond.regimes]
    erratum: conjecture
  - id: diversity_higher
    section: "IV, V-A"
    claim: The diversity order is much higher when turbulence dominates.
    criterion: Steepest exact slope where turbulence dominates, over the flattest where pointing does.
    limit: ">= 2"
    measure: slope_lost_to_pointing
    needs: [link, beam, weathers]
    assumes: [beyond.regimes]
  - id: most_links
    section: IV
    claim: Turbulence dominates on most practical links.
    criterion: Share of links with αβ < φ².
    limit: "> 0.5"
    measure: typical_share
    needs: [link, beam, weathers, fig2]
    assumes: ["practical means Section V's 1 to 5 km and 5 to 20 cm, with Table I's beam and jitter"]
  - id: diversity_and_aperture
    section: "IV, VI"
    claim: The diversity order depends on aperture averaging.
    criterion: Least rise in αβ when the aperture doubles.
    limit: "> 0"
    measure: aperture_effect
    of: {column: tail_exponent}
    needs: [link, beam, weathers, fig2]
  - id: rytov_moderate
    section: V
    claim: Rytov variance in moderate turbulence.
    printed: "3"
    measure: value
    of: {table: derived_parameters, column: rytov_variance, weather: moderate}
    needs: [link, moderate]
  - id: rytov_strong
    section: V
    claim: Rytov variance in strong turbulence.
    printed: "12"
    measure: value
    of: {table: derived_parameters, column: rytov_variance, weather: strong}
    needs: [link, strong]
  - id: alpha_moderate
    section: V
    claim: α in moderate turbulence.
    printed: "4.57"
    measure: value
    of: {table: derived_parameters, column: alpha, weather: moderate}
    needs: [link, moderate]
  - id: alpha_strong
    section: V
    claim: α in strong turbulence.
    printed: "4.31"
    measure: value
    of: {table: derived_parameters, column: alpha, weather: strong}
    needs: [link, strong]
  - id: beta_moderate
    section: V
    claim: β in moderate turbulence.
    printed: "1.18"
    measure: value
    of: {table: derived_parameters, column: beta, weather: moderate}
    needs: [link, moderate]
  - id: beta_strong
    section: V
    claim: β in strong turbulence.
    printed: "1.35"
    measure: value
    of: {table: derived_parameters, column: beta, weather: strong}
    needs: [link, strong]
  - id: eta_moderate
    section: V
    claim: η in moderate turbulence.
    printed: "0.52"
    measure: value
    of: {table: derived_parameters, column: eta, weather: moderate}
    needs: [link, moderate]
  - id: eta_strong
    section: V
    claim: η in strong turbulence.
    printed: "0.58"
    measure: value
    of: {table: derived_parameters, column: eta, weather: strong}
    needs: [link, strong]
  - id: spread_6_m
    section: V
    claim: Beam spread of 2 mrad at 3 km.
    printed: "6"
    unit: m
    measure: at_receiver
    of: {mrad: 2, metres_per_unit: 1}
    needs: [distance]
  - id: spread_30_m
    section: V
    claim: Beam spread of 10 mrad at 3 km.
    printed: "30"
    unit: m
    measure: at_receiver
    of: {mrad: 10, metres_per_unit: 1}
    needs: [distance]
  - id: spread_15_cm
    section: V
    claim: Beam spread of 0.05 mrad at 3 km.
    printed: "15"
    unit: cm
    measure: at_receiver
    of: {mrad: 0.05, metres_per_unit: 0.01}
    needs: [distance]
  - id: spread_300_cm
    section: V
    claim: Beam spread of 1 mrad at 3 km.
    printed: "300"
    unit: cm
    measure: at_receiver
    of: {mrad: 1, metres_per_unit: 0.01}
    needs: [distance]
  - id: divergence_angle
    section: Table I
    claim: Divergence of the 200 cm beam.
    printed: "0.66"
    unit: mrad
    measure: value
    of: {table: table1, column: value, name: divergence_mrad}
    needs: [distance, beam]
  - id: jitter_angle
    section: Table I
    claim: Angle of the largest jitter.
    printed: "0.11"
    unit: mrad
    measure: value
    of: {table: table1, column: value, name: jitter_mrad}
    needs: [distance, fig2]
  - id: boresight_angle
    section: Table I
    claim: Angle of the largest boresight.
    printed: "0.06"
    unit: mrad
    measure: value
    of: {table: table1, column: value, name: boresight_mrad}
    needs: [distance, fig2]
  - id: beam_length
    section: Table I
    claim: Beam of 0.66 mrad at 3 km.
    printed: "200"
    unit: cm
    about: true
    measure: at_receiver
    of: {mrad: 0.66, metres_per_unit: 0.01}
    needs: [distance]
  - id: jitter_length
    section: Table I
    claim: Jitter of 0.11 mrad at 3 km.
    printed: "35"
    unit: cm
    about: true
    measure: at_receiver
    of: {mrad: 0.11, metres_per_unit: 0.01}
    needs: [distance]
    erratum: table1
  - id: boresight_length
    section: Table I
    claim: Boresight of 0.06 mrad at 3 km.
    printed: "20"
    unit: cm
    about: true
    measure: at_receiver
    of: {mrad: 0.06, metres_per_unit: 0.01}
    needs: [distance]
    erratum: table1
  - id: jitter_40_cm
    section: V-A
    claim: Jitter of 0.13 mrad at 3 km.
    printed: "40"
    unit: cm
    measure: at_receiver
    of: {mrad: 0.13, metres_per_unit: 0.01}
    needs: [distance]
  - id: phi_squared
    section: V-A
    claim: φ² for a 200 cm beam and 40 cm of jitter.
    printed: "6.25"
    measure: value
    of: {table: checks/links, column: phi_x_squared, case: jitter_40_cm}
    needs: [link, beam]
  - id: turbulence_dominates
    section: V-A
    claim: Turbulence dominates even at 40 cm of jitter.
    criterion: Least φ²/αβ.
    limit: "> 1"
    measure: least_ratio
    of: {table: checks/links, case: jitter_40_cm, over: [phi_x_squared, phi_y_squared], under: tail_exponent}
    needs: [link, beam, weathers]
  - id: wide_beam
    section: V-A
    claim: The beam is wider than 6 aperture radii.
    criterion: ω_z/a.
    limit: "> 6"
    measure: least_ratio
    of: {table: derived_parameters, over: [beam_width_cm], under: aperture_diameter_cm, times: 2}
    needs: [link, beam]
  - id: asymptote_agrees
    section: V-A
    claim: Eq. (20) agrees well with simulation.
    criterion: Largest gap in SNR, in dB, at simulated outages from 1e-6 to 1e-9 in Fig. 2.
    limit: "<= 1"
    measure: asymptote_against_simulation
    needs: [link, beam, weathers, fig2]
    assumes: [figures.fig2.snr_db]
  - id: bound
    section: V-A
    claim: Eq. (20) is an upper bound.
    criterion: Largest exact outage over Eq. (20) in Figs. 2 and 5.
    limit: "<= 1"
    measure: bound_holds
    needs: [link, beam, weathers, fig2, fig5]
  - id: bound_tightens
    section: V-A
    claim: The bound tightens as the SNR grows.
    criterion: Least rise of exact outage over Eq. (20) from one SNR to the next.
    limit: ">= 0"
    measure: bound_tightens
    needs: [link, beam, weathers, fig2, fig5]
  - id: outage_falls_with_jitter
    section: V-A
    claim: Outage probability falls as pointing errors grow.
    criterion: Largest ratio of outage at a larger jitter to outage at (10, 5) cm, at the highest SNR.
    limit: "< 1"
    measure: outage_with_more_jitter
    of: {most: true}
    needs: [link, beam, weathers, fig2]
    erratum: direction
  - id: larger_jitter_is_worse
    section: V-A
    claim: The two larger jitters perform worse than (10, 5) cm.
    criterion: Least ratio of outage at a larger jitter to outage at (10, 5) cm, at the highest SNR.
    limit: "> 1"
    measure: outage_with_more_jitter
    of: {most: false}
    needs: [link, beam, weathers, fig2]
  - id: coherence_moderate
    section: V-A
    claim: Coherence radius in moderate turbulence.
    printed: "12.6"
    unit: mm
    measure: value
    of: {table: derived_parameters, column: coherence_radius_mm, weather: moderate}
    needs: [link, moderate]
  - id: coherence_strong
    section: V-A
    claim: Coherence radius in strong turbulence.
    printed: "5.5"
    unit: mm
    measure: value
    of: {table: derived_parameters, column: coherence_radius_mm, weather: strong}
    needs: [link, strong]
  - id: aperture_averages
    section: V-A
    claim: The 10 cm aperture is larger than the coherence radius.
    criterion: Least D/ρ0.
    limit: "> 1"
    measure: least_ratio
    of: {table: derived_parameters, over: [aperture_diameter_cm], under: coherence_radius_mm, times: 10}
    needs: [link, weathers]
  - id: averaging_helps
    section: "V-A, VI"
    claim: Aperture averaging helps significantly, even at 10 cm.
    criterion: The larger AA of the two weathers.
    limit: "<= 0.5"
    measure: largest
    of: {table: derived_parameters, column: aperture_averaging}
    needs: [link, weathers]
  - id: averaging_in_strong
    section: "V-A, VI"
    claim: Aperture averaging does most in strong turbulence.
    criterion: AA in strong less AA in moderate turbulence.
    limit: "< 0"
    measure: strong_less_moderate
    of: {table: derived_parameters, column: aperture_averaging}
    needs: [link, weathers]
  - id: moderate_is_worse
    section: "V-A, VI"
    claim: The moderate weather does more damage than the strong one.
    criterion: Least ratio of exact outages, moderate over strong, in Fig. 2.
    limit: ">= 1"
    measure: moderate_over_strong
    needs: [link, beam, weathers, fig2]
  - id: diversity_moderate
    section: V-A
    claim: Diversity order in moderate turbulence.
    printed: "2.7"
    measure: value
    of: {table: losses/fig2, column: diversity_order, weather: moderate}
    needs: [link, beam, fig2, moderate]
  - id: diversity_strong
    section: V-A
    claim: Diversity order in strong turbulence.
    printed: "2.92"
    measure: value
    of: {table: losses/fig2, column: diversity_order, weather: strong}
    needs: [link, beam, fig2, strong]
  - id: coding_gain
    section: V-A
    claim: Coding gain of strong over moderate turbulence.
    printed: "8.3"
    unit: dB
    measure: strong_less_moderate
    of: {table: losses/fig2, column: coding_gain_db}
    needs: [link, beam, weathers, fig2]
    assumes: [the jitter is Fig. 2's largest]
  - id: coding_gain_equal_visibility
    section: V-A
    claim: Coding gain of strong over moderate turbulence at equal visibility.
    printed: "1"
    unit: dB
    about: true
    measure: strong_less_moderate
    of: {table: checks/links, column: coding_gain_db, case: equal_visibility}
    needs: [link, beam, weathers, fig2]
    assumes: [the jitter is Fig. 2's largest]
    erratum: equal_visibility
  - id: steady_with_distance
    section: V-B
    claim: The loss generally stays level with distance.
    criterion: Share of Fig. 3's points that exist and lie within 1 dB of their curve's median.
    limit: ">= 0.9"
    measure: steady_with_distance
    needs: [link, beam, weathers]
    assumes: [figures.fig3]
  - id: loss_rises_in_strong
    section: V-B
    claim: In strong turbulence the loss rises with distance.
    criterion: Least rise from one distance to the next, in dB.
    limit: "> 0"
    measure: rise_with_distance
    of: {column: pointing_loss_db, from_km: 3}
    needs: [link, beam, weathers]
    assumes: [figures.fig3, the statement is about distances from the paper's 3 km up]
  - id: alpha_beta_rises_in_strong
    section: V-B
    claim: In strong turbulence αβ rises with distance.
    criterion: Least rise from one distance to the next.
    limit: "> 0"
    measure: rise_with_distance
    of: {column: tail_exponent, from_km: 3}
    needs: [link, beam, weathers]
    assumes: [figures.fig3.distance_km, the statement is about distances from the paper's 3 km up]
  - id: boresight_considerable
    section: V-B
    claim: Boresight raises the loss considerably.
    criterion: Largest Eq. (25) in Fig. 3 at 3 km, in dB.
    limit: ">= 1"
    measure: boresight_cost
    of: {table: losses/fig3, distance_km: 3}
    needs: [link, beam, weathers]
    assumes: [figures.fig3]
  - id: optimum_linear
    section: V-B
    claim: The optimum beam tends to a straight line whose slope depends only on the turbulence.
    criterion: Relative spread of ω_z,opt/σ_x within a weather, where σ_x ≥ 2σ_y.
    limit: "<= 0.05"
    measure: linear_in_jitter
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, figures.fig4.boresight]
  - id: optimum_follows_larger_jitter
    section: V-B
    claim: The optimum beam follows the larger jitter.
    criterion: Relative spread of ω_z,opt/max(σ_x, σ_y) within a weather, over all of Fig. 4.
    limit: "<= 0.05"
    measure: follows_larger_jitter
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, figures.fig4.boresight]
  - id: eq24_quadratic
    section: V-B
    claim: The quadratic coefficient of Eq. (24).
    printed: "-0.036"
    about: true
    measure: value
    of: {table: optimisation/eq24_refit, column: refit_coefficient, power: 2}
    needs: [link]
    assumes: [figures.fig4.refit_alpha_beta, figures.fig4.refit_jitter_cm]
    erratum: eq24_fit
  - id: eq24_linear
    section: V-B
    claim: The linear coefficient of Eq. (24).
    printed: "0.77"
    about: true
    measure: value
    of: {table: optimisation/eq24_refit, column: refit_coefficient, power: 1}
    needs: [link]
    assumes: [figures.fig4.refit_alpha_beta, figures.fig4.refit_jitter_cm]
    erratum: eq24_fit
  - id: eq24_constant
    section: V-B
    claim: The constant coefficient of Eq. (24).
    printed: "1.76"
    about: true
    measure: value
    of: {table: optimisation/eq24_refit, column: refit_coefficient, power: 0}
    needs: [link]
    assumes: [figures.fig4.refit_alpha_beta, figures.fig4.refit_jitter_cm]
    erratum: eq24_fit
  - id: eq24_close
    section: V-B
    claim: Eq. (24) stays very close to the numerical optimum.
    criterion: Largest relative error where σ_x ≥ 2σ_y.
    limit: "<= 0.05"
    measure: eq24_error
    of: {table: optimisation/fig4}
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, figures.fig4.boresight]
  - id: alpha_beta_moderate
    section: V-B
    claim: αβ in moderate turbulence.
    printed: "5.41"
    measure: value
    of: {table: derived_parameters, column: tail_exponent, weather: moderate}
    needs: [link, moderate]
  - id: alpha_beta_strong
    section: V-B
    claim: αβ in strong turbulence.
    printed: "5.84"
    measure: value
    of: {table: derived_parameters, column: tail_exponent, weather: strong}
    needs: [link, strong]
  - id: wider_in_strong
    section: V-B
    claim: Strong turbulence needs a slightly wider beam.
    criterion: Least ratio of the optima, strong over moderate.
    limit: "> 1"
    measure: wider_in_strong_turbulence
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, figures.fig4.boresight]
  - id: eq24_with_boresight
    section: V-B
    claim: Eq. (24) holds for boresight up to 0.03 mrad, on the straight part of Fig. 4.
    criterion: Largest relative error where σ_x ≥ 2σ_y.
    limit: "<= 0.05"
    measure: eq24_error
    of: {table: checks/optima}
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, the boresight is 0.03 mrad on each axis]
  - id: eq24_with_boresight_anywhere
    section: V-B
    claim: Eq. (24) holds for boresight up to 0.03 mrad, wherever it holds without.
    criterion: Largest relative error where σ_x ≥ σ_y.
    limit: "<= 0.05"
    measure: eq24_error
    of: {table: checks/optima, least_jitter_ratio: 1}
    needs: [link, weathers, fig4]
    assumes: [figures.fig4.jitter_x_cm, the boresight is 0.03 mrad on each axis]
    erratum: eq24_boresight
  - id: loss_100_moderate
    section: V-B
    claim: Loss at 100 cm in moderate turbulence.
    printed: "48"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: moderate, beam_width_cm: 100}
    needs: [link, fig5, moderate]
    assumes: [figures.fig5.boresight]
  - id: loss_150_moderate
    section: V-B
    claim: Loss at 150 cm in moderate turbulence.
    printed: "53.2"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: moderate, beam_width_cm: 150}
    needs: [link, fig5, moderate]
    assumes: [figures.fig5.boresight]
    erratum: losses
  - id: loss_200_moderate
    section: V-B
    claim: Loss at 200 cm in moderate turbulence.
    printed: "57.2"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: moderate, beam_width_cm: 200}
    needs: [link, fig5, moderate]
    assumes: [figures.fig5.boresight]
    erratum: losses
  - id: loss_100_strong
    section: V-B
    claim: Loss at 100 cm in strong turbulence.
    printed: "48"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: strong, beam_width_cm: 100}
    needs: [link, fig5, strong]
    assumes: [figures.fig5.boresight]
  - id: loss_150_strong
    section: V-B
    claim: Loss at 150 cm in strong turbulence.
    printed: "53.2"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: strong, beam_width_cm: 150}
    needs: [link, fig5, strong]
    assumes: [figures.fig5.boresight]
    erratum: losses
  - id: loss_200_strong
    section: V-B
    claim: Loss at 200 cm in strong turbulence.
    printed: "57.2"
    unit: dB
    measure: loss_beside_geometric
    of: {weather: strong, beam_width_cm: 200}
    needs: [link, fig5, strong]
    assumes: [figures.fig5.boresight]
    erratum: losses
  - id: least_loss_moderate
    section: V-B
    claim: Least loss for jitter (5, 20) cm in moderate turbulence.
    printed: "48"
    unit: dB
    measure: value
    of: {table: optimisation/fig4, column: pointing_loss_db, weather: moderate, jitter_x_cm: 5, jitter_y_cm: 20}
    needs: [link, moderate]
    assumes: [figures.fig4.boresight]
  - id: optimum_moderate
    section: V-B
    claim: Optimum beam for jitter (5, 20) cm in moderate turbulence.
    printed: "100"
    unit: cm
    measure: value
    of: {table: optimisation/fig4, column: paper_beam_width_cm, weather: moderate, jitter_x_cm: 5, jitter_y_cm: 20}
    needs: [link, moderate]
    assumes: [figures.fig4.boresight]
    erratum: optimum
  - id: least_loss_strong
    section: V-B
    claim: Least loss for jitter (5, 20) cm in strong turbulence.
    printed: "48"
    unit: dB
    measure: value
    of: {table: optimisation/fig4, column: pointing_loss_db, weather: strong, jitter_x_cm: 5, jitter_y_cm: 20}
    needs: [link, strong]
    assumes: [figures.fig4.boresight]
  - id: optimum_strong
    section: V-B
    claim: Optimum beam for jitter (5, 20) cm in strong turbulence.
    printed: "100"
    unit: cm
    measure: value
    of: {table: optimisation/fig4, column: paper_beam_width_cm, weather: strong, jitter_x_cm: 5, jitter_y_cm: 20}
    needs: [link, strong]
    assumes: [figures.fig4.boresight]
  - id: jitter_ratio
    section: V-C
    claim: The loss rises with the ratio of the jitters.
    criterion: Least rise from one ratio to the next in Fig. 6, in dB.
    limit: "> 0"
    measure: loss_rises_with_jitter_ratio
    needs: [link, beam, weathers]
    assumes: [figures.fig6]
  - id: eq25
    section: V-C
    claim: Eq. (25) is Eq. (23) with boresight less Eq. (23) without.
    criterion: Largest difference in Fig. 7, in dB.
    limit: "<= 1e-6"
    measure: eq25_is_a_difference
    needs: [link, beam, weathers]
  - id: mirror_symmetry
    section: V-C
    claim: The boresight loss is symmetric about the y axis.
    criterion: Largest difference between μ_x and −μ_x in Fig. 7, in dB.
    limit: "<= 1e-6"
    measure: mirror_symmetry
    needs: [link, beam, weathers]
  - id: boresight_dramatic
    section: V-C
    claim: Boresight can reduce performance dramatically.
    criterion: Largest Eq. (25) in Fig. 7, in dB.
    limit: ">= 3"
    measure: boresight_cost
    of: {table: losses/fig7}
    needs: [link, beam, weathers]
    assumes: [figures.fig7]
    erratum: boresight_size
  - id: boresight_and_jitter
    section: V-C
    claim: Boresight costs more as jitter grows.
    criterion: Least rise in Eq. (25) from the smaller jitter to the larger in Fig. 7, in dB.
    limit: "> 0"
    measure: boresight_loss_rises_with_jitter
    needs: [link, beam, weathers]
    assumes: [figures.fig7]
  - id: axis_symmetry
    section: V-C
    claim: Vertical boresight acts as horizontal boresight does.
    criterion: Largest change in Eq. (25) when the axes of Fig. 2's links are swapped, in dB.
    limit: "<= 1e-6"
    measure: axis_symmetry
    needs: [link, beam, weathers, fig2]
  - id: moderate_more_robust
    section: V-C
    claim: Moderate turbulence is slightly more robust to large jitter.
    criterion: Eq. (23) in strong less moderate turbulence at Fig. 2's largest jitter, in dB.
    limit: "> 0"
    measure: strong_less_moderate
    of: {table: losses/fig2, column: pointing_loss_db}
    needs: [link, beam, weathers, fig2]
  - id: jitter_over_boresight
    section: "V-C, VI"
    claim: Jitter does more damage than boresight.
    criterion: Loss from Table I's jitter alone less loss from its boresight alone, in dB, in the closer weather.
    limit: "> 0"
    measure: jitter_against_boresight
    needs: [link, beam, weathers, fig2]
  - id: monte_carlo_agrees
    section: Our checks
    claim: Monte Carlo agrees with the exact outage.
    criterion: Least two-sided binomial p-value in Figs. 2 and 5, times the number of points.
    limit: ">= 1e-4"
    measure: monte_carlo_against_exact
    needs: []
  - id: importance_agrees
    section: Our checks
    claim: Importance sampling agrees with the exact outage.
    criterion: Least two-sided normal p-value in Figs. 2 and 5, times the number of points.
    limit: ">= 1e-4"
    measure: importance_against_exact
    needs: []
  - id: importance_errors
    section: Our checks
    claim: The standard errors of importance sampling are honest.
    criterion: Two-sided chi-squared p-value of all the errors in Figs. 2 and 5.
    limit: ">= 1e-4"
    measure: importance_errors_are_honest
    needs: []
  - id: simulation_under_bound
    section: Our checks
    claim: No simulated point lies significantly above Eq. (20).
    criterion: Least one-sided normal p-value in Figs. 2 and 5, times the number of points.
    limit: ">= 1e-4"
    measure: simulation_under_bound
    needs: []
