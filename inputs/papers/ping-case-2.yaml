# Ping and others, case 2: a vertical force on the surface of a viscoelastic half-plane.
# Their table's two sets of relaxation times are swapped here, to give the Q of 40 and 20 they state.
title: Orthotropic medium III with a free surface
geometry: plane-strain
materials:
  ground:
    density: 1
    c11: 4
    c13: 7.5
    c33: 20
    c44: 2
    zener:
      p: [[0.0325305, 0.0311465], [0.0032530, 0.0031146]]
      s: [[0.0332577, 0.0304655], [0.0033257, 0.0030465]]
domain:
  radius: 10
  layers:
    - {material: ground, thickness: 17.5}
loads:
  - {type: point, z: 0, force: 1, signal: {type: ricker, frequency: 0.9, delay: 1}}
time: {duration: 100}
receivers:
  - {name: surface, r: 2.47, z: 0}
output: {interval: 0.05}
