# A tilted force in a full space, with the settings of Zhuang and others. Their z = 800 m is ours of 0.
title: A tilted force in a full space
geometry: 3d
materials:
  rock: {density: 2500, cp: 3000, cs: 1900}
domain:
  top: absorbing
  x: [0, 1000]
  y: [0, 600]
  z: [-800, 0]
  layers:
    - {material: rock}
loads:
  - {type: point, x: 400, y: 200, z: -500, force: -0.44776 GN, horizontal: 0.89415 GN, direction: 36.7 deg,
     signal: {type: ricker, frequency: 15}}
mesh: {order: 4, size: 20}
pml: {elements: 2, thickness: 40, degree: 3, reflection: 0.0005, scale: 1, shift: 47.12, shift_degree: 1}
time: {duration: 0.6, step: 0.4 ms}
receivers:
  - {name: far, x: 700, y: 450, z: -100}
output: {interval: 2 ms, quantities: [ux, uy, uz], snapshots: [0.25, 0.45]}
error_check: false
