# Xie and others: a vertical force in their unbounded apatite crystal.
title: Apatite
geometry: plane-strain
materials:
  crystal: {density: 3200, c11: 165 GPa, c13: 50 GPa, c33: 62 GPa, c44: 39.6 GPa}
domain:
  top: absorbing
  radius: 0.125
  layers:
    - {material: crystal, thickness: 0.25}
loads:
  - {type: point, z: -0.125, force: 1, signal: {type: ricker, frequency: 170 kHz, delay: 5.88 us}}
time: {duration: 2000 us}
receivers:
  - {name: inside, r: 0.1, z: -0.045}
output: {interval: 0.25 us}
