# A cement bond tool in a 7 in casing, which has no cement from 103 to 105 m: see docs/cement-bond.md.
title: Cement bond log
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
    - {material: mud, r: [0, 4.25 in], z: [-105, -103]}
    - {material: steel, r: [0, 3.5 in]}
    - {material: mud, r: [0, 3.1 in]}
loads:
  - {type: monopole, z: -330 ft, pressure: 1 kPa, signal: {type: ricker, frequency: 15 kHz}}
time: {duration: 1 ms}
receivers:
  - {name: r, r: 0, z: [-333 ft, -334 ft, -335 ft]}
output: {interval: 2 us, quantities: [p], window: [0.25 ms, 0.35 ms]}
tolerance: 0.02
