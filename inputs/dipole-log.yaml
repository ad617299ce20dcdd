# A dipole tool in a slow formation. Its shear wave is slower than the mud's sound, so a monopole
# tool records no shear head wave, and only the flexural wave gives that speed.
title: Dipole log, slow formation
materials:
  formation: {density: 2100, cp: 2300, cs: 1000}
  mud: {type: fluid, density: 1000, cp: 1500}
domain:
  top: absorbing
  layers:
    - {material: formation}
  regions:
    - {material: mud, r: [0, 4 in]}
loads:
  - {type: multipole, order: 1, r: 20 mm, z: -0.5, pressure: 1, signal: {type: ricker, frequency: 1.2 kHz}}
time: {duration: 9 ms}
receivers:
  - {name: r, r: 40 mm, z: {from: -3.5, to: -4.55, count: 8}}
output: {interval: 20 us, quantities: [p]}
