name: netiron-stack
description: The QoS of one provider edge router, in TypeScript
runtime: nodejs
