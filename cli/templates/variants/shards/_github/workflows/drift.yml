name: Drift

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  shard:
    strategy:
      fail-fast: false
      matrix:
        shard: [1]
    runs-on: [self-hosted, netiron-read]
    environment: routers-read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s drift -- --shard "$SHARD/$SHARDS" --format shard > "shard-$SHARD.json"
        env:
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.json
          overwrite: true

  drift:
    needs: shard
    # A shard that finds drift fails.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - uses: actions/download-artifact@v4
        with: { pattern: shard-*, merge-multiple: true }
      - run: node_modules/.bin/netiron merge shard-*.json --format markdown >> "$GITHUB_STEP_SUMMARY"
