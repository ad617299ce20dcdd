# A two-dimensional counterpart of the fluid-solid model of Zhuang and others.
title: Water over rock
geometry: plane-strain
materials:
  water: {type: fluid, density: 1000, cp: 1500}
  rock: {density: 2800, cp: 4800, cs: 3000}
domain:
  top: absorbing
  radius: 500
  layers:
    - {material: water, thickness: 300}
    - {material: rock, thickness: 400}
loads:
  - {type: monopole, z: -225, pressure: 1 MPa, signal: {type: ricker, frequency: 40}}
time: {duration: 0.6}
receivers:
  - {name: water, r: 100, z: -100}
  - {name: rock, r: 300, z: -500}
output: {interval: 1 ms}
