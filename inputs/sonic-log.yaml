# A monopole tool in a water-filled hole, in the ground of a LAS log: see docs/sonic-log.md.
title: Sonic log from a LAS file
materials:
  water: {type: fluid, density: 1000, cp: 1500}
domain:
  top: absorbing
  profile: {file: well.las, hole: {material: water, diameter: CALI}}
loads:
  - {type: monopole, z: -1206, pressure: 1 kPa, signal: {type: ricker, frequency: 8 kHz}}
time: {duration: 3.3 ms}
receivers:
  - {name: r, r: 0, z: {from: -1203.5, to: -1202.45, count: 8}}
output: {interval: 8 us, quantities: [p]}
