# Half of a tandem axle at 60 km/h: four tyres. The receivers stand still as it passes.
title: A tandem axle, rolling
analysis: moving
speed: 60 km/h
materials:
  asphalt:
    density: 2400
    poisson: 0.35
    dynamic_modulus: {delta: 1.6, alpha: 2.8, beta: -1.0, gamma: -0.55, unit: MPa}
  base: {density: 2000, young: 250 MPa, poisson: 0.35}
  subgrade: {density: 1800, young: 60 MPa, poisson: 0.45}
domain:
  layers:
    - {material: asphalt, thickness: 150 mm}
    - {material: base, thickness: 300 mm}
    - {material: subgrade}
loads:
  - {type: disk, x: -660 mm, y: -165 mm, force: 20 kN, pressure: 750 kPa}
  - {type: disk, x: -660 mm, y: 165 mm, force: 20 kN, pressure: 750 kPa}
  - {type: disk, x: 660 mm, y: -165 mm, force: 20 kN, pressure: 750 kPa}
  - {type: disk, x: 660 mm, y: 165 mm, force: 20 kN, pressure: 750 kPa}
time: {duration: 0.4 s}
receivers:
  - {name: gauge, x: 0, y: 165 mm, material: asphalt, at: bottom}
  - {name: worst, largest: eh, material: asphalt, at: bottom}
output: {quantities: [exx, eyy, eh]}
