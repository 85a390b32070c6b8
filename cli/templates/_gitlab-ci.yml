stages: [validate, plan, apply]

variables:
  NETIRON_KNOWN_HOSTS: known_hosts
  MAIN_BRANCH: $CI_DEFAULT_BRANCH
  # The rest is for a pipeline that you run by hand.
  ACTION:
    value: apply
    options: [apply, rollback, unlock, forget]
    description: Apply, take back a run, break a killed run's lock, or forget a device that has left the policies
  SUBJECT:
    value: ""
    description: For rollback and unlock the run's ID, and for forget the device's name
  REASON:
    value: ""
    description: Why, for the history
  ALLOW_INTERRUPTION:
    value: ""
    description: Routers on which a step may interrupt traffic (pe1,pe2 or *)
  ALLOW_MASS_REMOVAL:
    value: ""
    description: Routers that may lose a large part of their QoS (pe1,pe2 or *)
  ALLOW_RATE_CUT:
    value: ""
    description: Routers on which a rate may be cut past the limit (pe1,pe2 or *)
  OVERWRITE_HAND_CHANGES:
    value: ""
    description: Routers whose hand changes may be overwritten (pe1,pe2 or *)
  OUTSIDE_WINDOW:
    value: ""
    description: Routers that may be changed outside their window (pe1,pe2 or *)
  SKIP_UNREACHABLE:
    value: ""
    options: ["", "yes"]
    description: Go on without the routers that cannot be read

default:
  image: node:22
  before_script:
    - npm ci --omit=dev --omit=optional --ignore-scripts

.on-merge-request:
  interruptible: true
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"

.on-merge:
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE != "schedule" && $ACTION == "apply"

.on-schedule:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"

.reads:
  stage: plan
  tags: [netiron-read]
  environment: { name: routers-read, action: verify }

.writes:
  stage: apply
  tags: [netiron-write]
  environment: { name: routers-write }
  resource_group: routers

.comments:
  after_script:
    - node ci/comment.mjs gitlab plan.md
  artifacts:
    when: always
    expose_as: plan
    paths: [plan.md]

validate:
  extends: .on-merge-request
  stage: validate
  script:
    - npm run -s validate

plan:
  extends: [.on-merge, .reads]
  # Waits for an older commit's apply, which would else make this plan stale.
  resource_group: routers
  script:
    - npm run -s plan -- --out plan.json ${SKIP_UNREACHABLE:+--skip-unreachable}
  artifacts:
    paths: [plan.json]

apply:
  extends: [.on-merge, .writes]
  needs: [plan]
  script:
    - sh ci/change.sh apply --plan plan.json

recover:
  extends: .writes
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE == "web" && $ACTION != "apply"
  script:
    - sh ci/change.sh "$ACTION"
