# The pavement under drop.csv. The thicknesses are known, and the moduli are first guesses.
title: Backcalculation of a drop
materials:
  asphalt: {density: 2400, young: 2 GPa, poisson: 0.35}
  base: {density: 2000, young: 500 MPa, poisson: 0.35}
  subgrade: {density: 1800, young: 60 MPa, poisson: 0.4}
domain:
  layers:
    - {material: asphalt, thickness: 6 in}
    - {material: base, thickness: 12 in}
    - {material: subgrade}
loads:
  - {type: disk, radius: 5.9 in, signal: {type: file, path: drop.csv, column: Load}}
time: {duration: 60 ms}
receivers:
  - {name: d, r: [0, 8 in, 12 in, 18 in, 24 in, 36 in, 60 in], z: 0}
output: {quantities: [uz]}
