name: Drift

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: [self-hosted, netiron-read]
    environment: routers-read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s drift -- --format markdown >> "$GITHUB_STEP_SUMMARY"
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
