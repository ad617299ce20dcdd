# A monopole sonic tool in an open hole. The rock's shear waves outrun sound in the mud.
title: Open hole, fast formation
materials:
  mud: {type: fluid, density: 1000, cp: 1500}
  formation: {density: 2350, cp: 3658, cs: 2032}
domain:
  top: absorbing
  layers:
    - {material: formation}
  regions:
    - {material: mud, r: [0, 4 in]}
loads:
  - {type: monopole, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 8 kHz}}
time: {duration: 4 ms}
receivers:
  - {name: r, r: 0, z: {from: -3.5, to: -4.55, count: 8}}
output: {interval: 5 us, quantities: [p], segy: true}
