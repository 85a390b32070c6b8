name: Plan

on: pull_request

permissions:
  contents: read

concurrency:
  group: plan-${{ github.ref }}
  cancel-in-progress: true

jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s validate -- --format github

  plan:
    needs: validate
    # A fork's code must not run where the routers can be reached.
    if: github.event.pull_request.head.repo.full_name == github.repository
    runs-on: [self-hosted, netiron-read]
    environment: routers-read
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s plan -- --format markdown > plan.md
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
      - if: ${{ !cancelled() }}
        run: node ci/comment.mjs github plan.md
        env:
          COMMENT_TOKEN: ${{ github.token }}
          PULL_REQUEST: ${{ github.event.pull_request.number }}
