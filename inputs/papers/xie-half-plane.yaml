# Xie and others: waves graze the bottom and the side of a long isotropic half-plane.
title: Isotropic half-plane
geometry: plane-strain
materials:
  rock: {density: 2700, cp: 3200, cs: 1870}
domain:
  left: -250
  radius: 10750
  layers:
    - {material: rock, thickness: 4000}
loads:
  - {type: point, z: -250, force: 1, signal: {type: ricker, frequency: 2.5, delay: 0.4}}
time: {duration: 20}
receivers:
  - {name: far, r: 9550, z: 0}
output: {interval: 0.02}
