# 10 kg falls on a rubber buffer, on a rigid plate of 300 mm. The ground shapes the pulse.
title: Light weight deflectometer
materials:
  gravel: {density: 2000, young: 120 MPa, poisson: 0.35}
  clay: {density: 1800, young: 35 MPa, poisson: 0.4}
domain:
  layers: [{material: gravel, thickness: 250 mm}, {material: clay}]
loads:
  - {type: plate, radius: 150 mm, mass: 15 kg, drop: {mass: 10 kg, height: 0.72, stiffness: 0.36 kN/mm}}
time: {duration: 40 ms}
receivers: [{name: plate, r: 0, z: 0}, {name: d300, r: 0.3, z: 0}, {name: d600, r: 0.6, z: 0}]
output: {quantities: [uz]}
