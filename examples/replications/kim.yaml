# A replication of real published numbers: a typed table, which is held to its last digits.
citation: >-
  I. I. Kim, B. McArthur and E. J. Korevaar, "Comparison of laser beam propagation at 785 nm and 1550 nm in fog and haze
  for optical wireless communications", Information Technologies 2000, 26–37, 2001.
note: The values are a second-hand transcription of that paper's table. We have not seen the paper itself.
link: {distance_km: 1} # the loss for each km is the same at any distance
published:
  - title: Attenuation against visibility
    file: kim.csv
    x: visibility_km
    y: path_attenuation_db_per_km
