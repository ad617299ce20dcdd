title: A buried force, stepped without the correction
tolerance: 0.1
materials:
  soil: {density: 1, cs: 1, poisson: 0.3}
domain:
  top: absorbing
  layers: [{material: soil}]
loads: [{type: point, z: -1, force: 1, signal: {type: ricker, frequency: 0.5}}]
time: {duration: 5, step: 0.05}
receivers: [{name: deep, r: 0.7, z: -1.8}]
output: {interval: 0.1, snapshots: 0}
