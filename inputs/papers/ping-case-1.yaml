# Ping and others, case 1: a vertical force on the surface of a viscoelastic half-plane.
# Their table's two sets of relaxation times are swapped here, to give the Q of 40 and 20 they state.
title: Poisson's ratio 0.47
geometry: plane-strain
materials:
  ground:
    density: 2000
    cp: 800
    cs: 200
    zener:
      p: [[0.0325305, 0.0311465], [0.0032530, 0.0031146]]
      s: [[0.0332577, 0.0304655], [0.0033257, 0.0030465]]
domain:
  radius: 27
  layers:
    - {material: ground, thickness: 37}
loads:
  - {type: point, z: 0, force: 1, signal: {type: ricker, frequency: 40, delay: 0.04}}
time: {duration: 6}
receivers:
  - {name: surface, r: 3.75, z: 0}
output: {interval: 1 ms}
