# Xie and others: a vertical force in an unbounded medium that makes a plain PML grow slowly.
# Their delay of 0.5 s would cut the pulse off with a jump, so this has the default.
title: Orthotropic medium IV
geometry: plane-strain
materials:
  crystal: {density: 1, c11: 10, c13: 2, c33: 20, c44: 6}
domain:
  top: absorbing
  radius: 4
  layers:
    - {material: crystal, thickness: 8}
loads:
  - {type: point, z: -4, force: 1, signal: {type: ricker, frequency: 1}}
time: {duration: 100}
receivers:
  - {name: inside, r: 1, z: -2}
output: {interval: 0.05}
