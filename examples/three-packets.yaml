# Two packets that meet on the way, and a long one that comes later.
version: 1
network: mesh:k=4
traffic:
  packets:
    - { cycle: 0, source: 0, destination: 15 }
    - { cycle: 7, source: 1, destination: 7 }
    - { cycle: 100, source: 12, destination: 3, flits: 16 }
