# The hole passes from shale into limestone in the middle of the receivers.
title: Open hole across a bed boundary
materials:
  mud: {type: fluid, density: 1000, cp: 1500}
  shale: {density: 2300, cp: 2900, cs: 1400}
  limestone: {density: 2600, cp: 5000, cs: 2700}
domain:
  top: absorbing
  layers:
    - {material: shale, thickness: 4}
    - {material: limestone}
  regions:
    - {material: mud, r: [0, 4 in]}
loads:
  - {type: monopole, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 5 kHz}}
time: {duration: 5 ms}
receivers:
  - {name: r, r: 0, z: {from: -3.5, to: -4.55, count: 8}}
output: {interval: 10 us, quantities: [p], segy: true}
