name: Recover

on:
  workflow_dispatch:
    inputs:
      action:
        description: Take back a run, break a killed run's lock, or forget a device that has left the policies
        type: choice
        options: [rollback, unlock, forget]
      subject:
        description: The run's ID, or for forget the device's name
        required: true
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

permissions:
  contents: read

jobs:
  recover:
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
      - run: sh ci/change.sh "$ACTION" --format github
        env:
          NETIRON_USERNAME: ${{ secrets.NETIRON_USERNAME }}
          NETIRON_PASSWORD: ${{ secrets.NETIRON_PASSWORD }}
          NETIRON_ENABLE_PASSWORD: ${{ secrets.NETIRON_ENABLE_PASSWORD }}
          NETIRON_KNOWN_HOSTS: known_hosts
          MAIN_BRANCH: main
          REASON: ${{ inputs.reason }}
          ACTION: ${{ inputs.action }}
          SUBJECT: ${{ inputs.subject }}
          ALLOW_INTERRUPTION: ${{ inputs.allow_interruption }}
          ALLOW_MASS_REMOVAL: ${{ inputs.allow_mass_removal }}
          ALLOW_RATE_CUT: ${{ inputs.allow_rate_cut }}
          OVERWRITE_HAND_CHANGES: ${{ inputs.overwrite_hand_changes }}
          OUTSIDE_WINDOW: ${{ inputs.outside_window }}
