# Xie and others: two orthotropic layers between two isotropic ones.
title: Four layers
geometry: plane-strain
materials:
  cover: {density: 1800, cp: 1900, cs: 1200}
  shale: {density: 2300, c11: 23.3 GPa, c13: 6.56 GPa, c33: 13.2 GPa, c44: 2.78 GPa}
  sandstone: {density: 2200, c11: 13.5 GPa, c13: 10.4 GPa, c33: 19.8 GPa, c44: 8.8 GPa}
  basement: {density: 2500, cp: 3200, cs: 1500}
domain:
  left: -300
  radius: 700
  layers:
    - {material: cover, thickness: 300}
    - {material: shale, thickness: 250}
    - {material: sandstone, thickness: 150}
    - {material: basement, thickness: 300}
loads:
  - {type: point, z: -100, force: 1, signal: {type: ricker, frequency: 10}}
time: {duration: 20}
receivers:
  - {name: deep, r: 600, z: -900}
output: {interval: 4 ms}
