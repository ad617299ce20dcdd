# Half of an 80 kN axle on dual tyres, at rest. See docs/design-check.md.
title: Design check under dual tyres
analysis: static
materials:
  asphalt: {density: 2400, young: 4 GPa, poisson: 0.35}
  base: {density: 2000, young: 300 MPa, poisson: 0.35}
  subgrade: {density: 1800, young: 70 MPa, poisson: 0.45}
domain:
  layers:
    - {material: asphalt, thickness: 140 mm}
    - {material: base, thickness: 250 mm}
    - {material: subgrade}
loads:
  - {type: disk, x: 0, y: -157 mm, radius: 105 mm, force: 20 kN}
  - {type: disk, x: 0, y: 157 mm, radius: 105 mm, force: 20 kN}
receivers:
  - {name: under, x: 0, y: 157 mm, z: -140 mm, material: asphalt}
  - {name: between, x: 0, y: 0, z: -140 mm, material: asphalt}
  - {name: subgrade, x: 0, y: 0, z: -390 mm, material: subgrade}
output: {quantities: [uz, exx, eyy, ezz]}
