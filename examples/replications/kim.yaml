# A replication of real published numbers: a typed table, which is held to its last digits.
citation: I. I. Kim, B. McArthur and E. Korevaar (2001), on laser propagation at 785 nm and 1550 nm in fog and haze.
note: The values are a second-hand transcription of that paper's table. We have not seen the paper itself.
link: {distance_km: 1} # the loss for each km is the same at any distance
published:
  - title: Attenuation against visibility
    file: kim.csv
    x: visibility_km
    y: path_attenuation_db_per_km
