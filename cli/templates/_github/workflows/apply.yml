name: Apply

on:
  push:
    branches: [main]
  # For a change that a guard, or a router that is down, has stopped.
  workflow_dispatch:
    inputs:
      reason:
        description: Why, for the history
      allow_interruption:
        description: Routers on which a step may interrupt traffic (pe1,pe2 or *)
      allow_mass_removal:
        description: Routers that may lose a large part of their QoS (pe1,pe2 or *)
      allow_rate_cut:
        description: Routers on which a rate may be cut past the limit (pe1,pe2 or *)
      overwrite_hand_changes:
        description: Routers whose hand changes may be overwritten (pe1,pe2 or *)
      outside_window:
        description: Routers that may be changed outside their window (pe1,pe2 or *)
      skip_unreachable:
        description: Go on without the routers that cannot be read
        type: boolean

permissions:
  contents: read

# One run at a time, and none is cancelled in the middle of a change. A run that joins a group cancels the one that
# waits there. So a re-run has a group of its own, where it cannot push out the newest commit.
concurrency: routers-${{ github.ref }}-${{ github.run_attempt }}

jobs:
  plan:
    runs-on: [self-hosted, netiron-read]
    environment: routers-read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      - run: npm run -s plan -- --out plan.json --format markdown ${SKIP_UNREACHABLE:+--skip-unreachable} >> "$GITHUB_STEP_SUMMARY"
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
          SKIP_UNREACHABLE: ${{ inputs.skip_unreachable && 'yes' || '' }}
      - uses: actions/upload-artifact@v4
        with: { name: plan, path: plan.json, overwrite: true }

  apply:
    needs: plan
    runs-on: [self-hosted, netiron-write]
    environment: routers-write
    permissions:
      contents: write # For the state's branch.
    steps:
      - uses: actions/checkout@v4
        with:
          # Without this secret, the job's own token pushes the state.
          ssh-key: ${{ secrets.STATE_DEPLOY_KEY }}
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --omit=dev --omit=optional --ignore-scripts
      # Outside the checkout, so that the artifact cannot replace the policies or a script.
      - uses: actions/download-artifact@v4
        with:
          name: plan
          path: ${{ runner.temp }}/plan
      - run: sh ci/change.sh apply --plan "$RUNNER_TEMP/plan/plan.json" --format github
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
          MAIN_BRANCH: main
          REASON: ${{ inputs.reason }}
          ALLOW_INTERRUPTION: ${{ inputs.allow_interruption }}
          ALLOW_MASS_REMOVAL: ${{ inputs.allow_mass_removal }}
          ALLOW_RATE_CUT: ${{ inputs.allow_rate_cut }}
          OVERWRITE_HAND_CHANGES: ${{ inputs.overwrite_hand_changes }}
          OUTSIDE_WINDOW: ${{ inputs.outside_window }}
          SKIP_UNREACHABLE: ${{ inputs.skip_unreachable && 'yes' || '' }}
