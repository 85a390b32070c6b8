self-hosted-runner:
  labels: [netiron-read, netiron-write]
