# Tornado traffic on a torus whose routing logic is wired, not programmed.
version: 1
network: torus:k=8,n=2
traffic: tornado
load: 0.1
routingDelay: 1
