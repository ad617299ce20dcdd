# Ping and others, case 3: a vertical force on the surface of a viscoelastic half-plane.
# Their table's two sets of relaxation times are swapped here, to give the Q of 40 and 20 they state.
title: Zinc with a free surface
geometry: plane-strain
materials:
  ground:
    density: 7100
    c11: 165 GPa
    c13: 50 GPa
    c33: 62 GPa
    c44: 39.6 GPa
    zener:
      p: [[0.0325305, 0.0311465], [0.0032530, 0.0031146]]
      s: [[0.0332577, 0.0304655], [0.0033257, 0.0030465]]
domain:
  radius: 294
  layers:
    - {material: ground, thickness: 468}
loads:
  - {type: point, z: 0, force: 1, signal: {type: ricker, frequency: 40, delay: 0.05}}
time: {duration: 3.8}
receivers:
  - {name: surface, r: 100, z: 0}
output: {interval: 1 ms}
