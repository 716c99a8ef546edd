# X first changes to Y first while the network runs.
version: 1
network: mesh
program: mesh
load: 0.1
reprogram:
  - { cycle: 5000, program: mesh-yx, drain: true }
