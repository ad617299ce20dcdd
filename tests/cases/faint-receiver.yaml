# Over bedrock, the far receiver moves 10,000 times less than the centre.
title: A faint receiver
method: elements
materials:
  m0: {density: 2080.0, cs: 174.0, poisson: 0.245}
  m1: {density: 2440.0, cs: 1060.0, poisson: 0.256}
  m2: {density: 2430.0, cs: 1880.0, poisson: 0.312}
  m3: {density: 1960.0, cs: 2360.0, poisson: 0.25}
domain:
  layers:
  - {material: m0, thickness: 0.0347}
  - {material: m1, thickness: 0.0694}
  - {material: m2, thickness: 0.338}
  - {material: m3, thickness: 1.47}
  bottom: fixed
loads:
- type: disk
  radius: 0.533
  force: 10000.0
  signal: {type: ricker, frequency: 48.7}
time: {duration: 0.118}
receivers:
- {name: centre, r: 0, z: 0}
- {name: near, r: 1.27, z: 0}
- {name: middle, r: 3.22, z: 0}
- {name: far, r: 5.64, z: 0}
- {name: buried, r: 1.73, z: -0.583}
output:
  interval: 0.00059
  quantities: [vr, vz]
