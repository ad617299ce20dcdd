# Logging while drilling: a quadrupole on a steel collar, with mud inside and around it.
title: Quadrupole log on a drill collar
materials:
  formation: {density: 2100, cp: 2300, cs: 1000}
  mud: {type: fluid, density: 1000, cp: 1470}
  steel: {density: 7850, cp: 5860, cs: 3130}
domain:
  top: absorbing
  layers:
    - {material: formation}
  regions:
    - {material: mud, r: [0, 117 mm]}
    - {material: steel, r: [27 mm, 90 mm]}
loads:
  - {type: multipole, order: 2, r: 95 mm, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 2 kHz}}
time: {duration: 7 ms}
receivers:
  - {name: r, r: 95 mm, z: {from: -2.5, to: -3.55, count: 8}}
output: {interval: 10 us, quantities: [p]}
