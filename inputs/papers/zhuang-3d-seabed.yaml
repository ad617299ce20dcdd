# The fluid-solid model of Zhuang and others, with their layer, on the planner's mesh.
title: A source in water over rock
geometry: 3d
materials:
  water: {type: fluid, density: 1000, cp: 1500}
  rock: {density: 2800, cp: 4800, cs: 3000}
domain:
  top: absorbing
  layers:
    - {material: water, thickness: 400}
    - {material: rock}
loads:
  - {type: monopole, z: -325, pressure: 1 MPa, signal: {type: ricker, frequency: 40}}
pml: {elements: 2, degree: 3, reflection: 0.0005, scale: 1, shift: 125.7, shift_degree: 1}
time: {duration: 0.4}
receivers:
  - {name: r1, x: 100, y: 100, z: -200}
  - {name: r2, x: 300, y: 100, z: -200}
  - {name: r3, x: 100, y: 100, z: -600}
  - {name: r4, x: 300, y: 100, z: -700}
output: {interval: 0.5 ms, quantities: [ux, uy, uz]}
error_check: false
