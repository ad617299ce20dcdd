# The structure of survey.yaml under half of an 80 kN standard axle. With --stations, each
# station's moduli replace those below. See docs/overlay.md.
title: Overlay design
analysis: static
materials:
  overlay: {young: 3.5 GPa, poisson: 0.35}
  asphalt: {young: 3 GPa, poisson: 0.35}
  base: {young: 250 MPa, poisson: 0.35}
  subgrade: {young: 100 MPa, poisson: 0.4}
domain:
  layers:
    - {material: asphalt, thickness: 150 mm}
    - {material: base, thickness: 300 mm}
    - {material: subgrade}
loads:
  - {type: disk, y: -165 mm, force: 20 kN, pressure: 700 kPa}
  - {type: disk, y: 165 mm, force: 20 kN, pressure: 700 kPa}
design:
  passes: 10e6
  passes_per_year: 0.5e6
  criteria:
    - {name: cracking, material: asphalt, law: asphalt-institute-fatigue}
    - {name: rutting, material: subgrade, law: asphalt-institute-rutting}
  thickness: {material: overlay, from: 0, to: 250 mm}
  temperature: {material: asphalt, at: 20 degC}
