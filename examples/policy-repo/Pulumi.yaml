name: netiron-policy-repo
description: The QoS of a small fleet, in YAML
runtime: nodejs
