stages: [validate, plan, apply, drift]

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

validate:
  stage: validate
  rules: *on-merge-request
  script:
    - npm run -s validate

review:
  stage: plan
  rules: *on-merge-request
  tags: [netiron-read]
  environment: { name: routers-read, action: verify }
  script:
    - npm run -s plan -- --format markdown > plan.md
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

drift:
  stage: drift
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  tags: [netiron-read]
  environment: { name: routers-read, action: verify }
  script:
    - npm run -s drift
