# Each net, and the nets that its switches lead to.
switches:
  a0: [m0, m1]
  a1: [m1, m2]
  a2: [m0, m2]
  m0: [z0, z1]
  m1: [z0, z2]
  m2: [z1, z2]
# The nets that lie close enough to short.
adjacent:
  - [a0, a1]
  - [a0, m1]
  - [m0, m2]
  - [m2, z1]
