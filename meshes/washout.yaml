# A tube wave meets a washout, which sends part of it back.
title: Borehole with a washout
materials:
  mud: {type: fluid, density: 1000, cp: 1500}
  formation: {density: 2350, cp: 3658, cs: 2032}
mesh: {file: washout.msh, order: 4}
loads:
  - {type: monopole, z: -0.4, pressure: 1, signal: {type: ricker, frequency: 3 kHz}}
time: {duration: 4 ms}
receivers:
  - {name: r, r: 0, z: {from: -0.8, to: -2.8, count: 11}}
output: {interval: 10 us, quantities: [p]}
