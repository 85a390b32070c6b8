name: Apply

on:
  push:
    branches: [main]
  # For a change that a guard, or a router that is down, has stopped.
  workflow_dispatch:
    inputs:
      allow_interruption:
        description: Let a step interrupt traffic
        type: boolean
      skip_unreachable:
        description: Go on without the routers that cannot be read
        type: boolean
      allow_mass_removal:
        description: Let a plan remove a large part of a router's QoS
        type: boolean

permissions:
  contents: read

# One run at a time, and none is cancelled in the middle of a change.
concurrency: routers

jobs:
  plan:
    runs-on: [self-hosted, netiron-read]
    environment: routers-read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s plan -- --out plan.json --format markdown $UNREACHABLE >> "$GITHUB_STEP_SUMMARY"
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
          UNREACHABLE: ${{ inputs.skip_unreachable && '--skip-unreachable' || '' }}
      - uses: actions/upload-artifact@v4
        with: { name: plan, path: plan.json }

  apply:
    needs: plan
    runs-on: [self-hosted, netiron-write]
    environment: routers-write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { name: plan }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s apply -- --plan plan.json --yes --format github $INTERRUPTION $MASS_REMOVAL
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
          INTERRUPTION: ${{ inputs.allow_interruption && '--allow-interruption' || '' }}
          MASS_REMOVAL: ${{ inputs.allow_mass_removal && '--allow-mass-removal' || '' }}
