# A two-dimensional counterpart of the lossy model of Zhuang and others.
title: Lossy full plane
geometry: plane-strain
materials:
  rock: {density: 2500, cp: 3000, cs: 1900, q: 30, reference_frequency: 1}
domain:
  top: absorbing
  radius: 500
  layers:
    - {material: rock, thickness: 800}
loads:
  - {type: point, z: -400, force: 1 GN/m, signal: {type: ricker, frequency: 15}}
time: {duration: 0.8}
receivers:
  - {name: oblique, r: 400, z: -790}
  - {name: level, r: 400, z: -400}
output: {interval: 2 ms}
