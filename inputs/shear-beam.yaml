# A plate that is struck sideways, along y. Receivers along x record its Love waves.
title: Shear blow on a soft layer
materials:
  fill: {density: 1800, cs: 150, poisson: 0.35, damping: 2%}
  gravel: {density: 2100, cs: 350, poisson: 0.3}
domain:
  layers:
    - {material: fill, thickness: 3}
    - {material: gravel}
loads:
  - {type: disk, radius: 0.5, horizontal: 10 kN, direction: 90 deg, signal: {type: ricker, frequency: 25}}
time: {duration: 0.35}
receivers:
  - {name: g, x: {from: 4, to: 20, count: 9}, y: 0, z: 0}
output: {quantities: [uy], azimuth: 0 deg}
