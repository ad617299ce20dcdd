title: A force under an interface, which the release misplaces
geometry: 3d
method: finite-difference
tolerance: 0.3
mesh: {size: 0.3}
pml: {elements: 4}
materials:
  soil: {density: 1, cs: 1, poisson: 0.3}
  rock: {density: 1.2, cs: 1.5, poisson: 0.25}
domain:
  {top: absorbing, x: [-0.5, 1.2], y: [-0.5, 0.7], z: [-1.5, -0.2],
   layers: [{material: soil, thickness: 0.8}, {material: rock}]}
loads: [{type: point, z: -1, force: 1, signal: {type: ricker, frequency: 0.25}}]
time: {duration: 9}
receivers: [{name: g, x: 0.8, y: 0.3, z: -0.6}]
output: {interval: 0.2, snapshots: 0, energy: false}
