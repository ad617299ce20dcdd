# A machine on a round footing of 40 t, and the shaking of the ground around it.
title: A machine's footing
analysis: harmonic
frequencies: {from: 2 Hz, to: 40 Hz, count: 39}
materials:
  sand: {density: 1800, cs: 170, poisson: 0.33, damping: 3%, reference_frequency: 15 Hz}
  till: {density: 2100, cs: 380, poisson: 0.3, damping: 2%, reference_frequency: 15 Hz}
domain:
  layers: [{material: sand, thickness: 6}, {material: till}]
loads:
  - {type: plate, radius: 2, mass: 40000 kg, force: 10 kN}
receivers:
  - {name: footing, r: 0, z: 0}
  - {name: ground, r: {from: 4, to: 24, count: 6}, z: 0}
output: {quantities: [vz]}
