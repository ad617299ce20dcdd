# The Rayleigh modes of the ground in surface-waves.yaml: see docs/surface-waves.md.
title: Modes of the site
analysis: modes
domain:
  profile: {file: site-profile.csv, reference_frequency: 20 Hz}
frequencies: {from: 4 Hz, to: 60 Hz, count: 29}
