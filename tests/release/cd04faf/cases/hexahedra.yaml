title: A buried force in three dimensions
geometry: 3d
tolerance: 0.3
materials:
  soil: {density: 1, cs: 1, poisson: 0.3}
domain: {layers: [{material: soil}]}
mesh: {order: 2, size: 1}
loads: [{type: point, z: -1, force: 1, signal: {type: ricker, frequency: 0.25}}]
time: {duration: 9}
receivers: [{name: g, x: 0.8, y: 0.3, z: -0.6}]
output: {interval: 0.2, snapshots: 0, energy: false}
