# A small stand-in for the Taiwan model of Zhuang and others: their two rocks and moment tensor, under
# made-up hills with a made-up weathered cover, and without the sea.
title: An earthquake under hills
geometry: 3d
tolerance: 0.05
materials:
  cover: {density: 1900, cp: 2200, cs: 1400}
  crust: {density: 2000, cp: 2600, cs: 1800}
  below: {density: 2500, cp: 3200, cs: 2100}
domain:
  layers:
    - {material: cover, surface: {file: island.asc, unit: km}, thickness: 2 km}
    - {material: crust, thickness: 4 km}
    - {material: below}
loads:
  - {type: moment, x: 3 km, y: 1 km, z: -4 km, xx: -210.946e16, yy: 114.781e16, zz: 96.165e16,
     xy: 111.798e16, xz: 83.372e16, yz: 132.457e16, signal: {type: ricker, frequency: 0.3}}
time: {duration: 16}
receivers:
  - {name: west, x: -8 km, y: 0, z: 0}
  - {name: north, x: 2 km, y: 8 km, z: 0}
output: {interval: 0.1, quantities: [ux, uy, uz], snapshots: 6}
