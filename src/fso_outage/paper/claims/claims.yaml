# Every checkable statement of the paper, in our words. One statement is one claim, however many numbers it
# holds and however often the paper repeats it. Arithmetic on the paper's own inputs is no claim.
#
# parts     What is measured. A number has `printed`, as the paper prints it, and `about` if the paper hedges
#           it. A statement has a `limit`, which `criterion` explains. A part with neither is only shown.
#           `measure`, `of` and `unit` on the claim serve for all its parts.
# finding   A clause that takes the parts' values in order.
# ours      The same in a few characters, for the table of claims.
# paper     The paper's side of that table. By default, the printed numbers.
# needs     The parts of `setups` that the claim is about. Under another config it does not apply.
# assumes   The entries of `assumptions` on which the verdict rests.
# readings  Each way of reading the claim that we tried, the most natural first. Its `of` goes to every part.
#           Its `ground` names the entry of `grounds` by which the paper points to it. The claim differs only if
#           it fails under all of them. If they disagree, those with a ground decide; and if there are none,
#           or one of them fails, the claim is not decidable.
# open      Why the text cannot settle a claim that is not decidable.

setups:
  link:
    link.distance_km: 3
    link.wavelength_nm: 1550
    link.aperture_diameter_cm: 10
    link.fading: exponentiated_weibull
    link.wave: null
    link.overlap: null
    link.jitter_correlation: null
  beam: {link.beam_width_cm: 200}
  distance: {link.distance_km: 3}
  turbulence: {weathers.moderate.cn2: 2e-14, weathers.strong.cn2: 8e-14}
  weathers:
    weathers.moderate: {cn2: 2e-14, visibility_km: 4}
    weathers.strong: {cn2: 8e-14, visibility_km: 16}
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

# The one set of assumptions by which all the claims are judged: what the paper points to where a sentence
# leaves a choice open. That a reading gives the paper's number is no ground.
grounds:
  table1: >-
    Where a sentence names no link, the link is Table I's: 3 km, a 200 cm beam, and up to 35 cm of jitter and
    20 cm of boresight on each axis. The 40 cm of jitter in Section V-A and the 0.1 mrad of boresight in Section V
    lie outside it, so no other claim is passed or failed on them. Only the two claims about links where pointing
    errors dominate need a larger jitter.
  fig5: Fig. 5 has no boresight, since Section V-B gives it only a jitter. It is where the paper shows what a better beam gains.
  typical: >-
    Where a sentence is about other distances or apertures, they run from 1 to 5 km and from 5 to 20 cm, which
    Section V calls typical.
  fixed_beam: >-
    The beam and the pointing errors keep their lengths as the distance changes, since Section V-B puts the
    change in Fig. 3's loss down to αβ alone.
  targets: The outages that matter are those from 1e-6 to 1e-9, which Section V-A names as the targets.

# Each is about these keys of the config, and its text shows their values in order.
assumptions:
  depth:
    text: Fig. 2 reaches down to an outage of {} and Fig. 5 to {}
    keys: [figures.fig2.lowest_outage, figures.fig5.lowest_outage, figures.fig2.snr_db, figures.fig5.snr_db]
  simulated:
    text: Fig. 2 is simulated with {} importance samples a point, and by brute force if such a run is stored
    keys:
      - simulation.importance_samples
      - figures.fig2.simulate_every
      - figures.fig2.snr_db
      - figures.fig2.lowest_outage
  fig3:
    text: Fig. 3 runs from {} km, with jitters of {} cm and boresights of {} cm
    keys: [figures.fig3.distance_km, figures.fig3.jitters, figures.fig3.boresights]
  fig4:
    text: Fig. 4 has σx from {} cm and a boresight of {} cm
    keys: [figures.fig4.jitter_x_cm, figures.fig4.boresight]
  fig4_range:
    text: σx runs from {} cm
    keys: [figures.fig4.jitter_x_cm]
  fig5:
    text: Fig. 5 has a boresight of {} cm
    keys: [figures.fig5.boresight]
  fig6:
    text: Fig. 6 holds σx at {} cm, with ratios from {} and boresights of {} cm
    keys: [figures.fig6.jitter_x_cm, figures.fig6.jitter_ratio, figures.fig6.boresights]
  fig7:
    text: Fig. 7 has μx from {} cm, a μy of {} cm and jitters of {} cm
    keys: [figures.fig7.boresight_x_cm, figures.fig7.boresight_y_cm, figures.fig7.jitters]
  regimes:
    text: the two regimes are compared over jitters from {} cm
    keys: [beyond.regimes.jitter_cm, beyond.regimes.boresights, beyond.regimes.outage]

# The results that the abstract and the conclusion put forward.
main_results:
  asymptote: Eq. (20) gives the outage at high SNR, and bounds it from above.
  diversity: The diversity order is αβ/2 while turbulence dominates.
  optimum: An optimised beam can gain 5 dB or more, and Eq. (24) gives its width.
  weathers: Pointing errors cost about the same in moderate and in strong turbulence.
  jitter: Jitter does more damage than boresight, which is the smaller of the two in practice.

errata:
  losses:
    rank: changes a quoted number
    title: Two of the three losses quoted for Fig. 5 are too low
    text: >-
      The paper quotes the SNR that is lost with beams of radius 100, 150 and 200 cm.
      The first loss, 48 dB, is right. The loss at 200 cm cannot be 57.2 dB, because the beam's spread alone
      costs 58.07 dB there. The loss at 150 cm is 0.3 dB low, which is within the error of reading a graph.
      This changes the quoted numbers and no conclusion: optimising the beam gains a decibel more than they show.
  eq3a:
    rank: a misprint with no effect
    title: Eq. (3a) has a misplaced bracket, in the text as we have it
    text: >-
      Eq. (3a) gives the fading's shape α. As printed, it subtracts 0.104 from a Gamma function. The 0.104 belongs inside it: only then does the equation give the
      paper's own values of α. So the authors computed with the right form, and so do we. Our text is a
      transcription, and the slip may be the transcription's.
  eq18:
    rank: a misprint with no effect
    title: Eq. (18) lacks a factor 2, in the text as we have it
    text: >-
      The exponent is half of what Eq. (6) implies. Eq. (19) has the factor, so no result changes. This slip
      too may be the transcription's.
  direction:
    rank: rounding or wording
    title: One sentence says that outage falls with pointing errors, where it rises
    text: >-
      It is a slip of wording in Section V-A, with "probability" for "performance". The sentence after it,
      and Eq. (20), have it the right way round.

claims:
  - id: optimised_gain
    section: Abstract
    main_result: optimum
    claim: An optimised beam can gain on the order of 5 dB, or more.
    paper: "5 dB or more"
    ours: "{:.1f} dB"
    finding: the best beam gains at least {:.1f} dB over the 200 cm beam, in both weathers
    criterion: To pass, the gain must reach 5 dB.
    parts: [{measure: trial, of: {topic: optimised_gain}, limit: ">= 5"}]
    unit: dB
    readings:
      - {text: "the link is that of Fig. 5, where the paper shows the gain, with no boresight", of: {reading: fig5}, ground: fig5}
      - {text: "it is that of Fig. 5 with Fig. 2's boresight", of: {reading: boresight}}
      - {text: "it has Fig. 2's largest jitter, for which 200 cm is already near the best", of: {reading: fig2}}
    needs: [link, turbulence, fig5]
  - id: weathers_alike
    section: "Abstract, V-C, VI"
    main_result: weathers
    claim: Pointing errors cost about the same in moderate and in strong turbulence.
    paper: about the same
    ours: "{:.2f} dB apart"
    finding: the two losses are at most {:.2f} dB apart
    criterion: We read "the same" as within 1 dB.
    parts: [{measure: weathers_alike, limit: "<= 1"}]
    unit: dB
    readings:
      - {text: "it is said of the 3 km links of Figs. 2, 5, 6 and 7", of: {tables: [losses/fig2, losses/fig5, losses/fig6, losses/fig7]}, ground: table1}
      - {text: "it is also said of the other distances of our Fig. 3, where Eq. (23) grows without bound as the jitter comes to dominate", of: {tables: [losses/fig3]}}
      - {text: "it is also said of 40 cm of jitter, which nearly dominates", of: {tables: [checks/links], case: jitter_40_cm}}
    needs: [link, beam, weathers, fig2]
    assumes: [fig5, fig6, fig7]
  - id: eq3a
    section: III
    claim: Eq. (3a), as printed, is the formula behind the paper's values of α.
    paper: "4.57, 4.31"
    ours: "{1:.2f}, {2:.2f}"
    finding: it gives {1:.2f} in moderate and {2:.2f} in strong turbulence, up to {0:.0%} away from them
    criterion: To pass, it must come within 1 %.
    measure: trial
    of: {topic: eq3a}
    parts: [{of: {part: gap}, limit: "<= 0.01"}, {of: {part: moderate}}, {of: {part: strong}}]
    readings:
      - {text: σ_I is the root of the scintillation index, of: {reading: root}}
      - {text: σ_I stands for the index itself, of: {reading: index}}
      - {text: the index is that of a point receiver, of: {reading: point}}
    needs: [link, turbulence]
    erratum: eq3a
  - id: eq4
    section: III
    claim: Eqs. (3c) and (4) give the scale η that makes the mean of h_a equal to 1.
    paper: "1"
    ours: "{1:.6f}"
    finding: the mean is {1:.6f}
    measure: identity
    of: {equation: eq4}
    parts: &identity [{limit: "<= 1e-6"}, {of: {side: as_printed}}, {of: {side: should_equal}}]
    criterion: &to_six_digits To pass, the two sides must agree to six digits on all of Fig. 2's links.
    needs: [link, beam, weathers, fig2]
  - id: eq6_wide
    section: III
    claim: Eq. (6) agrees well with the exact gain for a beam wider than 6 aperture radii.
    paper: good agreement
    ours: within {:.2%}
    finding: its root-mean-square error is at most {:.2%} there
    criterion: We read "agrees well" as within 5 %.
    parts: [{measure: eq6_root_error, limit: "<= 0.05"}]
    readings:
      - &eq6_mean_square
        text: the squared error is divided by the mean square of the exact gain
        of: {column: normalised_mean_squared_error}
      - &eq6_near
        text: the relative error is squared and averaged out to 2 beam widths, which covers the offsets that matter at the paper's targets
        of: {column: two_widths_squared_relative_error}
        ground: targets
      - &eq6_far
        text: the relative error is squared and averaged out to 4 beam widths
        of: {column: four_widths_squared_relative_error}
    needs: []
  - id: eq6_narrow
    section: III
    claim: For a beam narrower than 6 aperture radii, the normalised mean-squared error of Eq. (6) exceeds 1e-3.
    paper: over 1e-3
    ours: "{:.1e}"
    finding: the least error of beams 2 to 5.5 aperture radii wide is {:.1e}, and that at 6 radii is {:.1e}
    criterion: To pass, the error must exceed 1e-3 for every such beam.
    measure: eq6_least_error
    parts: [{of: {radii: [2, 5.5]}, limit: "> 1e-3"}, {of: {radii: [6, 6]}}]
    open: The paper takes this error from its reference 17, and says neither how it is normalised nor over what range.
    readings:
      - *eq6_mean_square
      - {text: the root of that ratio is meant, of: {column: normalised_mean_squared_error, power: 0.5}}
      - *eq6_near
      - *eq6_far
    needs: []
  - id: eq8
    section: III
    claim: Eq. (8) is the moment-generating function of r² under the density of Eq. (7).
    paper: equal
    ours: "{1:.7g} and {2:.7g}"
    finding: at a jitter of (35, 35) cm in moderate turbulence it gives {1:.7g}, and the integral gives {2:.7g}
    measure: identity
    of: {equation: eq8}
    parts: *identity
    criterion: *to_six_digits
    needs: [link, beam, weathers, fig2]
  - id: averaging_range
    section: III
    claim: The aperture-averaging factor is under 0.9, as Eq. (3) needs.
    paper: under 0.9
    ours: "{:.2f}"
    finding: it is at most {:.2f}
    criterion: To pass, it must be so in both weathers.
    parts: [{measure: largest, of: {table: derived_parameters, column: aperture_averaging}, limit: "< 0.9"}]
    needs: [link, turbulence]
  - id: eq14
    section: "IV, Appendix"
    claim: Eq. (14) is the limit of the density of Eq. (2) in a deep fade.
    paper: equal
    ours: "{1:.7g} and {2:.7g}"
    finding: where (h/η)^β is 1e-8 they give {1:.7g} and {2:.7g}
    measure: identity
    of: {equation: eq14}
    parts: *identity
    criterion: *to_six_digits
    needs: [link, beam, weathers, fig2]
  - id: eq18
    section: IV
    claim: The integral in Eq. (18) equals the moment-generating function in Eq. (19).
    paper: equal
    ours: "{1:.4g} and {2:.4g}"
    finding: at a jitter of (35, 35) cm in moderate turbulence the integral is {1:.4g} and the function is {2:.4g}
    measure: identity
    of: {equation: eq18}
    parts: *identity
    criterion: The two should be equal.
    readings: [{text: "Eq. (18) is read as printed, with ω_zeq as in Eq. (6)"}]
    needs: [link, beam, weathers, fig2]
    erratum: eq18
  - id: eq20
    section: IV
    main_result: asymptote
    claim: Eq. (20) is the outage at high SNR.
    paper: equal in the limit
    ours: within {:.1%}
    finding: at the highest SNR of Figs. 2 and 5 it is within {:.1%} of the exact outage
    criterion: To pass, it must come within 5 % on every curve.
    parts: [{measure: final_gap, limit: "<= 0.05"}]
    needs: [link, beam, weathers, fig2, fig5]
    assumes: [depth, fig5]
  - id: eq21
    section: IV
    main_result: asymptote
    claim: Eq. (21) is Eq. (8) at t = 2αβ/ω_zeq².
    paper: equal
    ours: "{1:.7g} and {2:.7g}"
    finding: at a jitter of (35, 35) cm in moderate turbulence they give {1:.7g} and {2:.7g}
    measure: identity
    of: {equation: eq21}
    parts: *identity
    criterion: *to_six_digits
    needs: [link, beam, weathers, fig2]
  - id: slope
    section: IV
    main_result: diversity
    claim: While turbulence dominates, the outage falls with the slope αβ/2.
    paper: αβ/2
    ours: within {:.1%}
    finding: the exact curves of Figs. 2 and 5 end within {:.1%} of that slope
    criterion: To pass, they must come within 5 %.
    parts: [{measure: final_slope, limit: "<= 0.05"}]
    needs: [link, beam, weathers, fig2, fig5]
    assumes: [depth, fig5]
  - id: conjecture
    section: IV
    conjecture: true
    claim: It is conjectured that when pointing errors dominate, the diversity order depends on φx², φy² and the boresight.
    paper: depends on φ² and boresight
    ours: min(φx², φy²)/2, within {1:.1%}
    finding: >-
      it does depend on φx² and φy², and that boresight only slows the approach to it. The order is
      min(φx², φy²)/2, set by the first singularity of Eq. (8). The exact slope is within {:.2%} of that for
      equal jitters and within {:.1%} for (90, 30) cm. Extrapolated to infinite SNR, it moves by {:.1%} when a
      boresight is added
    criterion: To pass, each must be within 5 %.
    parts:
      - {measure: slope_follows_phi, limit: "<= 0.05"}
      - {measure: trial, of: {topic: unequal_jitters}, limit: "<= 0.05"}
      - {measure: boresight_changes_the_order, limit: "<= 0.05"}
    needs: [link, beam, weathers]
    assumes: [regimes]
  - id: most_links
    section: IV
    claim: Turbulence dominates on most practical links.
    paper: most
    ours: "{:.0%}"
    finding: αβ is under φ² on {:.0%} of a grid of such links in both weathers
    criterion: We read "most" as over half.
    parts: [{measure: typical_share, limit: "> 0.5"}]
    readings: [{text: "a practical link has Section V's 1 to 5 km and 5 to 20 cm, with Table I's beam and jitter", ground: typical}]
    needs: [link, beam, weathers, fig2]
  - id: diversity_higher
    section: "IV, V-A"
    claim: The diversity order can be much higher when turbulence dominates than when pointing errors do.
    paper: much higher
    ours: "{:.1f} times"
    finding: it is up to {:.1f} times as high
    criterion: &much We read "much" as a factor of 2.
    parts: [{measure: slope_lost_to_pointing, limit: ">= 2"}]
    needs: [link, beam, weathers]
    assumes: [regimes]
  - id: eq22
    section: IV
    claim: Eq. (22) is Eq. (20) without pointing errors.
    paper: equal
    ours: "{1:.7g} and {2:.7g}"
    finding: at a jitter of (35, 35) cm in moderate turbulence, at 0 dB, they give {1:.7g} and {2:.7g}
    measure: identity
    of: {equation: eq22}
    parts: *identity
    criterion: *to_six_digits
    needs: [link, beam, weathers, fig2]
  - id: diversity_and_aperture
    section: "IV, VI"
    main_result: diversity
    claim: Aperture averaging has a strong effect on both the diversity order and the coding gain.
    paper: a strong effect
    ours: "{:.0%}, {:.1f} dB"
    finding: >-
      going from a 5 to a 20 cm aperture raises the order by at least {:.0%}, and the coding gain by at least
      {:.1f} dB apart from the extra light collected
    criterion: To pass, they must move by more than the 5 % and the 1 dB that we call close.
    measure: trial
    of: {topic: aperture}
    parts: [{of: {part: diversity}, limit: "> 0.05"}, {of: {part: coding_gain}, unit: dB, limit: "> 1"}]
    readings: [{text: "the aperture spans Section V's typical range, with no pointing errors, as in Eq. (22)", ground: typical}]
    needs: [link, turbulence]
  - id: rytov
    section: V
    claim: The Rytov variance is 3 in moderate and 12 in strong turbulence.
    ours: "{:.2f}, {:.2f}"
    finding: it is {:.2f} and {:.2f}
    measure: value
    of: {table: derived_parameters, column: rytov_variance}
    parts: [{printed: "3", of: {weather: moderate}}, {printed: "12", of: {weather: strong}}]
    needs: [link, turbulence]
  - id: fading_parameters
    section: V
    claim: (α, β, η) is (4.57, 1.18, 0.52) in moderate and (4.31, 1.35, 0.58) in strong turbulence.
    ours: "{:.3f}, {:.3f}, {:.3f}, {:.3f}, {:.3f}, {:.3f}"
    finding: they are ({:.3f}, {:.3f}, {:.3f}) and ({:.3f}, {:.3f}, {:.3f}), with the bracket of Eq. (3a) put right
    measure: value
    of: {table: derived_parameters}
    parts:
      - {printed: "4.57", of: {weather: moderate, column: alpha}}
      - {printed: "1.18", of: {weather: moderate, column: beta}}
      - {printed: "0.52", of: {weather: moderate, column: eta}}
      - {printed: "4.31", of: {weather: strong, column: alpha}}
      - {printed: "1.35", of: {weather: strong, column: beta}}
      - {printed: "0.58", of: {weather: strong, column: eta}}
    needs: [link, turbulence]
  - id: turbulence_dominates
    section: V-A
    claim: With a 200 cm beam and 40 cm of jitter, φ² is 6.25 and exceeds αβ, so turbulence dominates.
    ours: "{:.3f}"
    finding: φ² is {:.3f}, which is at least {:.2f} times αβ
    criterion: To pass, it must exceed αβ in both weathers.
    of: {table: checks/links, case: jitter_40_cm}
    parts:
      - {measure: value, of: {column: phi_x_squared}, printed: "6.25"}
      - {measure: least_ratio, of: {over: phi_x_squared, under: tail_exponent}, limit: "> 1"}
    needs: [link, beam, turbulence]
  - id: asymptote_agrees
    section: V-A
    main_result: asymptote
    claim: Eq. (20) agrees well with simulation.
    paper: good agreement
    ours: within {:.2f} dB
    finding: they are at most {:.2f} dB apart at Fig. 2's simulated points in that range
    criterion: We read "agrees well" as within 1 dB of SNR.
    parts: [{measure: asymptote_against_simulation, limit: "<= 1"}]
    readings:
      - {text: "it is said of outages from 1e-6 to 1e-9, the paper's targets", of: {highest_outage: 1.0e-6}, ground: targets}
      - {text: it is said of outages from 1e-2 down, of: {highest_outage: 1.0e-2}}
    unit: dB
    needs: [link, beam, weathers, fig2]
    assumes: [simulated]
  - id: bound
    section: V-A
    main_result: asymptote
    claim: Eq. (20) is a bound on the outage, and tightens as the SNR grows.
    paper: a bound
    ours: at most {:.2%} of it
    finding: in Figs. 2 and 5 the exact outage never passes {:.2%} of Eq. (20), and draws nearer to it, or has met it, at {:.0%} of the steps in SNR
    criterion: To pass, it must never rise above Eq. (20) or draw away from it.
    parts: [{measure: bound_holds, limit: "<= 1"}, {measure: bound_tightens, limit: ">= 1"}]
    needs: [link, beam, weathers, fig2, fig5]
  - id: outage_falls_with_jitter
    section: V-A
    claim: The outage probability falls as pointing errors grow.
    paper: falls
    ours: "{:.2f} times as high"
    finding: the outage at high SNR becomes at least {:.2f} times what it was
    criterion: It would have to fall.
    parts: [{measure: trial, of: {topic: direction}, limit: "< 1"}]
    readings:
      - {text: "the jitter grows from (10, 5) cm to Fig. 2's other two", of: {reading: jitter}}
      - {text: "the boresight grows from none to Fig. 2's", of: {reading: boresight}}
    needs: [link, beam, weathers, fig2]
    erratum: direction
  - id: larger_jitter_is_worse
    section: V-A
    claim: Jitters of (35, 35) and (30, 15) cm reduce the performance much more than (10, 5) cm does.
    paper: much more
    ours: "{:.1f} times"
    finding: the harm is at least {:.1f} times that of (10, 5) cm
    criterion: *much
    parts: [{measure: trial, of: {topic: larger_jitter}, limit: ">= 2"}]
    open: The paper names no measure of the harm, and we have not seen its Fig. 2.
    readings:
      - {text: "the harm is the outage probability, and both jitters are meant", of: {reading: outage}}
      - {text: "it is the outage probability, and (35, 35) cm is mainly meant", of: {reading: largest}}
      - {text: "it is the loss of Eq. (23) in dB, less the geometric loss", of: {reading: loss}}
    needs: [link, beam, weathers, fig2]
  - id: coherence
    section: V-A
    claim: The coherence radius is 12.6 mm in moderate and 5.5 mm in strong turbulence, well under the aperture.
    ours: "{:.2f}, {:.2f} mm"
    finding: it is {:.2f} and {:.2f} mm
    measure: value
    of: {table: derived_parameters, column: coherence_radius_mm}
    unit: mm
    parts: [{printed: "12.6", of: {weather: moderate}}, {printed: "5.5", of: {weather: strong}}]
    needs: [link, turbulence]
  - id: averaging_helps
    section: V-A
    claim: Aperture averaging improves the performance significantly in both weathers.
    paper: significantly
    ours: "{:.1f} dB"
    finding: >-
      for an outage of 1e-6, a 10 cm aperture needs at least {:.1f} dB less SNR than a 5 cm one, apart from
      the extra light collected
    criterion: We read "significantly" as 1 dB.
    parts: [{measure: trial, of: {topic: averaging}, unit: dB, limit: ">= 1"}]
    readings:
      - {text: there are no pointing errors, of: {reading: steady}}
      - {text: "they are those of Fig. 2, with its largest jitter", of: {reading: fig2}}
    needs: [link, turbulence]
  - id: moderate_is_worse
    section: V-A
    claim: Moderate turbulence is much more damaging than strong turbulence.
    paper: much more
    ours: "{:.3g} times"
    finding: its outage is at least {:.3g} times as high
    criterion: *much
    parts: [{measure: trial, of: {topic: moderate_is_worse}, limit: ">= 2"}]
    readings:
      - {text: "they are compared at equal visibility, at the paper's target of 1e-6", of: {reading: equal_1e-6}, ground: targets}
      - {text: "each keeps its own visibility, as in Fig. 2, at that target", of: {reading: own_1e-6}, ground: targets}
      - {text: "they are compared at equal visibility, at an outage of 0.1", of: {reading: equal_0.1}}
    needs: [link, beam, weathers, fig2]
  - id: diversity_orders
    section: "V-A, V-B"
    main_result: diversity
    claim: The diversity order is 2.7 in moderate and 2.92 in strong turbulence, which is half of αβ = 5.41 and 5.84.
    ours: "{:.3f}, {:.3f}, {:.3f}, {:.3f}"
    finding: it is {:.3f} and {:.3f}, and αβ is {:.3f} and {:.3f}
    measure: value
    parts:
      - {printed: "2.7", of: {table: losses/fig2, column: diversity_order, weather: moderate}}
      - {printed: "2.92", of: {table: losses/fig2, column: diversity_order, weather: strong}}
      - {printed: "5.41", of: {table: derived_parameters, column: tail_exponent, weather: moderate}}
      - {printed: "5.84", of: {table: derived_parameters, column: tail_exponent, weather: strong}}
    needs: [link, beam, fig2, turbulence]
  - id: coding_gain
    section: V-A
    claim: Strong turbulence has a coding gain of 8.3 dB over moderate turbulence.
    ours: "{:.2f} dB"
    finding: the gain is {:.2f} dB
    unit: dB
    parts: [{measure: strong_less_moderate, of: {table: losses/fig2, column: coding_gain_db}, printed: "8.3"}]
    readings: &each_jitter
      - {text: "the jitter is (35, 35) cm, the one in Fig. 2 that Table I gives", of: {jitter_x_cm: 35}, ground: table1}
      - {text: "the jitter is (30, 15) cm", of: {jitter_x_cm: 30}}
      - {text: "the jitter is (10, 5) cm", of: {jitter_x_cm: 10}}
    needs: [link, beam, weathers, fig2]
  - id: coding_gain_equal_visibility
    section: V-A
    claim: At equal visibility, strong turbulence has a coding gain of about 1 dB over moderate turbulence.
    paper: about 1 dB
    ours: "{:.2f} dB"
    finding: the gain is {:.2f} dB
    criterion: To pass, it must round to 1 dB.
    unit: dB
    measure: strong_less_moderate
    of: {table: checks/links, column: coding_gain_db, case: equal_visibility}
    parts: [{printed: "1", about: true}]
    readings: *each_jitter
    needs: [link, beam, weathers, fig2]
  - id: averaging_in_strong
    section: "V-A, VI"
    claim: Aperture averaging takes place even at 10 cm, and most of all in strong turbulence.
    paper: most in strong
    ours: "{2:.0%} left, against {1:.0%}"
    finding: the scintillation index is {1:.0%} of a point receiver's in moderate and {2:.0%} in strong turbulence
    criterion: To pass, it must fall further in strong turbulence.
    of: {table: derived_parameters, column: aperture_averaging}
    parts:
      - {measure: strong_less_moderate, limit: "< 0"}
      - {measure: value, of: {weather: moderate}}
      - {measure: value, of: {weather: strong}}
    needs: [link, turbulence]
  - id: steady_with_distance
    section: V-B
    claim: The loss generally stays level as the distance grows.
    paper: generally level
    ours: at {:.0%} of points
    finding: "{:.0%} of Fig. 3's points lie within 1 dB of their curve's median"
    criterion: We read "generally" as nine points in ten.
    parts: [{measure: steady_with_distance, limit: ">= 0.9"}]
    readings:
      - {text: the beam and the pointing errors keep their lengths, of: {keep_angles: false}, ground: fixed_beam}
      - {text: "they keep their angles, as they would on one transmitter", of: {keep_angles: true}}
    needs: [link, beam, weathers]
    assumes: [fig3]
  - id: loss_rises_in_strong
    section: V-B
    claim: In strong turbulence the loss rises slightly with distance, because αβ does.
    paper: rises slightly
    ours: moves by {2:.2f} dB
    finding: the loss rises over {:.0%} of the range and αβ over {:.0%}, and the loss moves by up to {:.2f} dB
    criterion: To pass, both must rise throughout, and we read "slightly" as at most 1 dB.
    open: The sentence describes Fig. 3, whose range of distances is not in the text.
    parts:
      - {measure: rises_with_distance, of: {table: losses/fig3, column: pointing_loss_db}, limit: ">= 1"}
      - {measure: rises_with_distance, of: {table: parameters/fig3, column: tail_exponent}, limit: ">= 1"}
      - {measure: change_with_distance, limit: "<= 1"}
    readings:
      - {text: "the figure starts at the paper's 3 km", of: {from_km: 3}}
      - {text: "it starts where ours does, by default at the typical 1 km", of: {from_km: 0}, ground: typical}
    needs: [link, beam, weathers]
    assumes: [fig3]
  - id: boresight_considerable
    section: V-B
    claim: The loss rises considerably with the boresight.
    paper: considerably
    ours: "{:.2f} dB"
    finding: it adds up to {:.2f} dB at 3 km
    criterion: We read "considerably" as 1 dB.
    unit: dB
    parts: [{measure: largest, of: {table: losses/fig3, column: boresight_loss_db, distance_km: 3}, limit: ">= 1"}]
    readings:
      - {text: "the boresight reaches the largest in our Fig. 3, which we take from Table I", ground: table1}
      - {text: "it stops at Fig. 2's (10, 20) cm", of: {boresight_x_cm: 10}}
    needs: [link, beam, weathers]
    assumes: [fig3]
  - id: optimum_linear
    section: V-B
    claim: The optimum beam tends to a straight line in σx, whose slope depends only on the turbulence.
    paper: a straight line
    ours: within {:.1%}
    finding: the slope varies by {:.1%} within a weather
    criterion: We read "depends only" as within 5 %.
    parts: [{measure: linear_in_jitter, limit: "<= 0.05"}]
    readings: &straight_part
      - {text: "it is said of the straight part of Fig. 4, where σx is at least twice σy", of: {least_jitter_ratio: 2}}
      - {text: it is said of every σx from σy up, of: {least_jitter_ratio: 1}}
    needs: [link, turbulence, fig4]
    assumes: [fig4]
  - id: optimum_follows_larger_jitter
    section: V-B
    claim: The optimum beam depends on the larger of the two jitters.
    paper: the larger jitter
    ours: within {:.1%}
    finding: over all of Fig. 4, its ratio to that jitter varies by {:.1%} within a weather
    criterion: We read "depends on" as within 5 % of a fixed ratio.
    parts: [{measure: follows_larger_jitter, limit: "<= 0.05"}]
    needs: [link, turbulence, fig4]
    assumes: [fig4]
  - id: eq24_coefficients
    section: V-B
    claim: Eq. (24) fits the optimum beam as about (−0.036(αβ)² + 0.77αβ + 1.76)σx.
    ours: "{:.3f}, {:.2f}, {:.2f}"
    finding: our own fit has the coefficients {:.4f}, {:.3f} and {:.3f}
    measure: trial
    of: {topic: eq24}
    parts:
      - {printed: "-0.036", about: true, of: {part: quadratic}}
      - {printed: "0.77", about: true, of: {part: linear}}
      - {printed: "1.76", about: true, of: {part: constant}}
    open: >-
      The main result needs only the beam that Eq. (24) gives, which is the next claim. This one depends on the
      range of αβ that is fitted, and nothing in the paper points to a range.
    readings:
      - {text: "the fit runs over αβ from 1 to 6, a range that the paper does not give and that we found by trying", of: {reading: 1_to_6}}
      - {text: it runs from 1 to 5, of: {reading: 1_to_5}}
      - {text: it runs from 1 to 10, of: {reading: 1_to_10}}
      - {text: it runs from 2 to 8, of: {reading: 2_to_8}}
      - {text: it runs from 4 to 7, of: {reading: 4_to_7}}
      - {text: it runs from 5 to 6, of: {reading: 5_to_6}}
    needs: [link]
  - id: eq24_close
    section: V-B
    main_result: optimum
    claim: Eq. (24) stays very close to the numerical optimum.
    paper: very close
    ours: within {:.1%}
    finding: it is within {:.1%}
    criterion: We read "very close" as within 5 %.
    parts: [{measure: eq24_error, of: {table: optimisation/fig4}, limit: "<= 0.05"}]
    readings: *straight_part
    needs: [link, turbulence, fig4]
    assumes: [fig4]
  - id: optimum_and_aperture
    section: "V-B, VI"
    claim: The optimum beam depends on the aperture, through its averaging.
    paper: depends on it
    ours: by {:.1%}
    finding: going from a 5 to a 20 cm aperture widens it by {:.1%} or more
    criterion: To pass, it must widen in both weathers.
    parts: [{measure: trial, of: {topic: aperture, part: optimum}, limit: "> 0"}]
    needs: [link, turbulence]
  - id: wider_in_strong
    section: V-B
    claim: Strong turbulence needs a slightly wider beam than moderate turbulence.
    paper: slightly wider
    ours: "{:.1%} to {:.1%}"
    finding: it is {:.1%} to {:.1%} wider in Fig. 4
    criterion: To pass, it must be wider everywhere, and we read "slightly" as at most 5 %.
    measure: wider_in_strong_turbulence
    parts: [{of: {most: false}, limit: "> 0"}, {of: {most: true}, limit: "<= 0.05"}]
    needs: [link, turbulence, fig4]
    assumes: [fig4]
  - id: eq24_with_boresight
    section: V-B
    claim: Eq. (24) still estimates the optimum beam with a boresight of up to 0.03 mrad.
    paper: an estimate
    ours: within {:.1%}
    finding: Eq. (24) is within {:.1%} with 0.03 mrad on each axis
    criterion: We read "estimates" as within 5 %.
    open: The paper does not say for which jitters, and what matters is the boresight relative to the jitter.
    parts: [{measure: eq24_error, of: {table: checks/optima}, limit: "<= 0.05"}]
    readings:
      - {text: "it is used on the straight part of Fig. 4, where σx is 20 cm or more and at least twice σy", of: {least_jitter_ratio: 2}}
      - {text: "it is also used where the jitters are equal, down to 10 cm", of: {least_jitter_ratio: 1}}
    needs: [link, turbulence, fig4]
    assumes: [fig4_range]
  - id: fig5_losses
    section: V-B
    claim: Beams of 100, 150 and 200 cm lose 48, 53.2 and 57.2 dB, in both weathers.
    paper: "48, 53.2, 57.2 dB"
    ours: "{:.2f}, {:.2f}, {:.2f} dB (moderate)"
    finding: they lose {:.2f}, {:.2f} and {:.2f} dB in moderate and {:.2f}, {:.2f} and {:.2f} dB in strong turbulence
    measure: trial
    of: {topic: fig5_losses}
    unit: dB
    parts:
      - {printed: "48", of: {part: moderate_100}}
      - {printed: "53.2", of: {part: moderate_150}}
      - {printed: "57.2", of: {part: moderate_200}}
      - {printed: "48", of: {part: strong_100}}
      - {printed: "53.2", of: {part: strong_150}}
      - {printed: "57.2", of: {part: strong_200}}
    readings:
      - {text: "Fig. 5 has no boresight, which gives the least loss", of: {reading: centred}, ground: fig5}
      - {text: "it has Fig. 2's boresight", of: {reading: boresight}}
      - {text: "the losses were read off the exact curves at an outage of 1e-6", of: {reading: exact}}
      - {text: "they were computed with Eq. (18)'s missing factor 2", of: {reading: eq18}}
      - {text: "the beams are 1 % narrower, as Table I's 0.66 mrad would make them", of: {reading: narrower}}
    needs: [link, turbulence, fig5]
    erratum: losses
  - id: fig5_optimum
    section: V-B
    claim: For a jitter of (5, 20) cm the least loss is 48 dB, at an optimum beam of 100 cm.
    paper: "48 dB, 100 cm"
    ours: "{:.2f} dB, {:.1f} cm"
    finding: the least loss is {:.2f} dB, at {:.1f} cm
    measure: trial
    of: {topic: fig5_optimum}
    parts: [{printed: "48", unit: dB, of: {part: loss}}, {printed: "100", unit: cm, of: {part: width}}]
    readings:
      - {text: "it is said of strong turbulence, as the sentence before it is, with no boresight", of: {reading: strong}, ground: fig5}
      - {text: "it is said of moderate turbulence, and of the best of the three beams drawn", of: {reading: drawn}}
      - {text: "it is said of moderate turbulence, and of any beam", of: {reading: moderate}}
    needs: [link, turbulence, fig5]
  - id: jitter_ratio
    section: V-C
    claim: The loss rises with the ratio of the two jitters.
    paper: rises
    ours: at {:.0%} of steps
    finding: it rises at {:.0%} of the steps in Fig. 6
    criterion: To pass, it must rise at every step.
    parts: [{measure: loss_rises_with_jitter_ratio, limit: ">= 1"}]
    needs: [link, beam, weathers]
    assumes: [fig6]
  - id: eq25
    section: V-C
    claim: Eq. (25) is the loss with boresight less the loss without. It is symmetric in μx, and treats both axes alike.
    paper: equal
    ours: "{:.6f} dB apart"
    finding: it is within {:.6f} dB of that difference in Fig. 7, and moves by {:.6f} dB in a mirror and {:.6f} dB when the axes are swapped
    criterion: To pass, each must be under 1e-6 dB.
    parts:
      - {measure: eq25_is_a_difference, limit: "<= 1e-6"}
      - {measure: mirror_symmetry, limit: "<= 1e-6"}
      - {measure: axis_symmetry, limit: "<= 1e-6"}
    needs: [link, beam, weathers, fig2]
  - id: boresight_dramatic
    section: V-C
    claim: Boresight can reduce the performance dramatically.
    paper: dramatically
    ours: "{:.1f} dB"
    finding: it costs up to {:.1f} dB
    criterion: We read "dramatically" as 3 dB.
    open: >-
      The sentence describes Fig. 7, whose jitters and boresights are not in the text. It fails on Table I's link,
      and holds only on links that we leave out when we judge the other claims.
    unit: dB
    parts: [{measure: trial, of: {topic: dramatic}, limit: ">= 3"}]
    readings:
      - {text: "the link has Table I's 35 cm of jitter and 20 cm of boresight on each axis", of: {reading: table1}, ground: table1}
      - {text: "the boresight reaches Section V's 0.1 mrad", of: {reading: more_boresight}}
      - {text: "the jitter reaches Section V-A's 40 cm, with Table I's boresight", of: {reading: more_jitter}}
      - {text: "the link has Fig. 5's jitter and its best beam of 100 cm, with Table I's boresight", of: {reading: fig5}}
    needs: [link, beam, turbulence]
  - id: moderate_more_robust
    section: V-C
    claim: Under large jitter, moderate turbulence is slightly more robust than strong turbulence.
    paper: slightly
    ours: "{:.2f} dB"
    finding: it loses {:.2f} dB less
    criterion: To pass, it must lose less, and we read "slightly" as at most 1 dB.
    unit: dB
    measure: strong_less_moderate
    of: {column: pointing_loss_db}
    parts: [{limit: "> 0"}, {limit: "<= 1"}]
    readings:
      - {text: "a large jitter is Table I's 35 cm, as in Fig. 2", of: {table: losses/fig2, jitter_x_cm: 35}, ground: table1}
      - {text: "it is Section V-A's 40 cm, which nearly dominates", of: {table: checks/links, case: jitter_40_cm}}
    needs: [link, beam, weathers, fig2]
  - id: jitter_over_boresight
    section: "V-C, VI"
    main_result: jitter
    claim: Jitter does more damage than boresight.
    paper: more
    ours: "{1:.2f} against {2:.2f} dB"
    finding: the jitter costs {1:.2f} dB and the boresight adds {2:.2f} dB by Eq. (25), in the weather where the jitter leads least
    criterion: To pass, the jitter must cost more.
    unit: dB
    measure: trial
    of: {topic: jitter_and_boresight}
    parts: [{of: {part: gap}, limit: "> 0"}, {of: {part: jitter}}, {of: {part: boresight}}]
    readings:
      - {text: "boresight is the smaller, as the paper argues, with Table I's 35 cm of jitter and 20 cm of boresight", of: {reading: table1}, ground: table1}
      - {text: "boresight is the larger, as on Fig. 2's link with a jitter of (10, 5) cm", of: {reading: fig2}}
    needs: [link, beam, weathers, fig2]
  - id: boresight_and_jitter
    section: V-C
    claim: Boresight costs more as the jitter grows.
    paper: more
    ours: at {:.0%} of points
    finding: it does at {:.0%} of the boresights in Fig. 7
    criterion: To pass, it must do so at all of them.
    parts: [{measure: boresight_loss_rises_with_jitter, limit: ">= 1"}]
    needs: [link, beam, weathers]
    assumes: [fig7]

  - id: table1_angles
    section: Our checks
    claim: Table I's angles of 0.66, 0.11 and 0.06 mrad are its lengths at 3 km, cut to two decimals.
    ours: "{:.4f}, {:.4f}, {:.4f} mrad"
    finding: the lengths give {:.4f}, {:.4f} and {:.4f} mrad
    criterion: This is arithmetic, so we count it neither as a claim nor as an erratum.
    measure: value
    of: {table: table1, column: value}
    unit: mrad
    parts:
      - {printed: "0.66", of: {name: divergence_mrad}}
      - {printed: "0.11", of: {name: jitter_mrad}}
      - {printed: "0.06", of: {name: boresight_mrad}}
    needs: [distance, beam, fig2]
  - id: monte_carlo_agrees
    section: Our checks
    claim: Monte Carlo agrees with the exact outage.
    ours: p = {:.2g}
    finding: the worst point of Figs. 2 and 5 has a p-value of {:.2g}, corrected for the number of points
    criterion: &by_chance To pass, it must be at least 1e-4.
    parts: [{measure: monte_carlo_against_exact, limit: ">= 1e-4"}]
    needs: []
  - id: brute_force_agrees
    section: Our checks
    claim: The paper's own experiment, plain Monte Carlo down to 1e-9, agrees with the exact outage.
    ours: p = {:.2g}
    finding: the worst point of the stored brute-force run has a p-value of {:.2g}, corrected for the number of points
    criterion: *by_chance
    parts: [{measure: monte_carlo_against_exact, of: {run: brute_force}, limit: ">= 1e-4"}]
    needs: []
  - id: importance_agrees
    section: Our checks
    claim: Importance sampling agrees with the exact outage.
    ours: p = {:.2g}
    finding: the worst point of Figs. 2 and 5 has a p-value of {:.2g}, corrected for the number of points
    criterion: *by_chance
    parts: [{measure: importance_against_exact, limit: ">= 1e-4"}]
    needs: []
  - id: importance_errors
    section: Our checks
    claim: The standard errors of importance sampling are honest.
    ours: p = {:.2g}
    finding: the chi-squared p-value of all the errors in Figs. 2 and 5 is {:.2g}
    criterion: *by_chance
    parts: [{measure: importance_errors_are_honest, limit: ">= 1e-4"}]
    needs: []
  - id: simulation_under_bound
    section: Our checks
    claim: No simulated point lies significantly above Eq. (20).
    ours: p = {:.2g}
    finding: the worst point of Figs. 2 and 5 has a one-sided p-value of {:.2g}, corrected for the number of points
    criterion: *by_chance
    parts: [{measure: simulation_under_bound, limit: ">= 1e-4"}]
    needs: []
