# A 7 in steel casing, cemented into a fast formation. Later regions lie over earlier ones.
title: Cased and cemented hole
materials:
  mud: {type: fluid, density: 1000, cp: 1500}
  steel: {density: 7850, cp: 5900, cs: 3200}
  cement: {density: 1900, cp: 3000, cs: 1700}
  formation: {density: 2350, cp: 3658, cs: 2032}
domain:
  top: absorbing
  layers:
    - {material: formation}
  regions:
    - {material: cement, r: [0, 4.25 in]}
    - {material: steel, r: [0, 3.5 in]}
    - {material: mud, r: [0, 3.1 in]}
loads:
  - {type: monopole, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 8 kHz}}
time: {duration: 4 ms}
receivers:
  - {name: r, r: 0, z: {from: -3.5, to: -4.55, count: 8}}
output: {interval: 5 us, quantities: [p], segy: true}
