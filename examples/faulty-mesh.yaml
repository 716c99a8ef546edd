# What the programs of docs/tasks/example-comparison.md are compared on.
version: 1
network: mesh:k=16
faults: [{ random: 4 }]
traffic: uniform
routingDelay: 1
vcs: 4
bufferFlits: 8
load: 0.05
warmup: 500
cycles: 2000
