title: Floating ice, which the release solves far too coarsely
materials:
  ice: {density: 917, cp: 3800, cs: 1850}
  water: {type: fluid, density: 1000, cp: 1450}
domain:
  layers: [{material: ice, thickness: 0.3}, {material: water}]
loads: [{type: disk, radius: 0.2, force: 1 kN, signal: {type: ricker, frequency: 30}}]
time: {duration: 0.2}
receivers: [{name: g, r: 30, z: 0}]
output: {interval: 4 ms, snapshots: 0, energy: false}
