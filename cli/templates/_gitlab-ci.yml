stages: [validate, shards, plan, apply, drift]

variables:
  NETIRON_KNOWN_HOSTS: known_hosts
  PLAN_FLAGS:
    value: ""
    description: "To go on without the routers that cannot be read: --skip-unreachable"
  APPLY_FLAGS:
    value: ""
    description: "For a change that a guard has stopped: --allow-interruption or --allow-mass-removal"

default:
  image: node:22
  before_script:
    - npm ci --omit=dev --omit=optional --ignore-scripts

.on-merge-request: &on-merge-request
  - if: $CI_PIPELINE_SOURCE == "merge_request_event"

.on-merge: &on-merge
  - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE != "schedule"

.on-schedule: &on-schedule
  - if: $CI_PIPELINE_SOURCE == "schedule"

.shards: &shards # How many jobs the routers are split over, for the review and for drift.
  parallel: 1
  stage: shards
  tags: [netiron-read]
  environment: { name: routers-read, action: verify }
  # The job that merges the shards runs all the same, and fails in their place.
  allow_failure: true
  artifacts:
    when: always
    paths: [shard-*.json]

validate:
  stage: validate
  rules: *on-merge-request
  script:
    - npm run -s validate

review-shard:
  <<: *shards
  rules: *on-merge-request
  script:
    - npm run -s plan -- --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --format shard > "shard-$CI_NODE_INDEX.json"

review:
  stage: plan
  rules: *on-merge-request
  script:
    - node_modules/.bin/netiron merge shard-*.json --format markdown > plan.md
  after_script:
    - >
      test -z "$COMMENT_TOKEN" || curl --fail --silent --show-error --output /dev/null
      --header "PRIVATE-TOKEN: $COMMENT_TOKEN" --data-urlencode body@plan.md
      "$CI_API_V4_URL/projects/$CI_PROJECT_ID/merge_requests/$CI_MERGE_REQUEST_IID/notes"
  artifacts:
    when: always
    expose_as: plan
    paths: [plan.md]

plan:
  stage: plan
  rules: *on-merge
  tags: [netiron-read]
  environment: { name: routers-read, action: verify }
  script:
    - npm run -s plan -- --out plan.json $PLAN_FLAGS
  artifacts:
    paths: [plan.json]

apply:
  stage: apply
  rules: *on-merge
  needs: [plan]
  tags: [netiron-write]
  environment: { name: routers-write }
  resource_group: routers
  script:
    - npm run -s apply -- --plan plan.json --yes $APPLY_FLAGS

drift-shard:
  <<: *shards
  rules: *on-schedule
  script:
    - npm run -s drift -- --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --format shard > "shard-$CI_NODE_INDEX.json"

drift:
  stage: drift
  rules: *on-schedule
  script:
    - node_modules/.bin/netiron merge shard-*.json
