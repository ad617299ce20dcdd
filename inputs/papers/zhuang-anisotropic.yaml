# A two-dimensional counterpart of the anisotropic model of Zhuang and others.
title: Albite
geometry: plane-strain
materials:
  albite: {density: 2620, c11: 74 GPa, c13: 39 GPa, c33: 128 GPa, c44: 30 GPa}
domain:
  top: absorbing
  radius: 500
  layers:
    - {material: albite, thickness: 800}
loads:
  - {type: point, z: -400, force: 1 GN/m, signal: {type: ricker, frequency: 15}}
time: {duration: 0.8}
receivers:
  - {name: oblique, r: 400, z: -790}
  - {name: level, r: 400, z: -400}
output: {interval: 2 ms}
