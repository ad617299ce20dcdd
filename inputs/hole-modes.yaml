# The flexural modes of the hole in dipole-log.yaml: see docs/dispersion.md.
title: Flexural modes, slow formation
analysis: modes
materials:
  formation: {density: 2100, cp: 2300, cs: 1000}
  mud: {type: fluid, density: 1000, cp: 1500}
domain:
  layers:
    - {material: formation}
  regions:
    - {material: mud, r: [0, 4 in]}
frequencies: {from: 1.2 kHz, to: 4 kHz, count: 15}
orders: [1]
