# The structure under survey.f25, with first guesses of its moduli. The file gives the plate, the
# load and the sensors. See docs/survey.md.
title: A deflectometer survey
materials:
  asphalt: {density: 2400, young: 3 GPa, poisson: 0.35}
  base: {density: 2000, young: 250 MPa, poisson: 0.35}
  subgrade: {density: 1800, young: 100 MPa, poisson: 0.4}
domain:
  layers:
    - {material: asphalt, thickness: 150 mm}
    - {material: base, thickness: 300 mm}
    - {material: subgrade}
loads:
  - {type: disk, radius: 150 mm, force: 50 kN, signal: {type: haversine, duration: 30 ms}}
time: {duration: 40 ms}
