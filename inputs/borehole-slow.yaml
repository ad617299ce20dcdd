# The same tool where shear waves are slower than sound in the mud, so there is no shear head wave.
title: Open hole, slow formation
materials:
  mud: {type: fluid, density: 1000, cp: 1500}
  formation: {density: 2054, cp: 1890, cs: 508}
domain:
  top: absorbing
  layers:
    - {material: formation}
  regions:
    - {material: mud, r: [0, 4 in]}
loads:
  - {type: monopole, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 2 kHz}}
time: {duration: 12 ms}
receivers:
  - {name: r, r: 0, z: {from: -3.5, to: -4.55, count: 8}}
output: {interval: 20 us, quantities: [p], segy: true}
