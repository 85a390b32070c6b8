.shards:
  parallel: 1
  # The job that merges the shards runs all the same, and fails in their place.
  allow_failure: true
  artifacts:
    when: always
    paths: [shard-*.json]

review-shard:
  extends: [.on-merge-request, .reads, .shards]
  script:
    - npm run -s plan -- --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --format shard > "shard-$CI_NODE_INDEX.json"

review:
  extends: [.on-merge-request, .comments]
  stage: plan
  needs: [review-shard]
  script:
    - node_modules/.bin/netiron merge shard-*.json --format markdown > plan.md

drift-shard:
  extends: [.on-schedule, .reads, .shards]
  script:
    - npm run -s drift -- --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --format shard > "shard-$CI_NODE_INDEX.json"

drift:
  extends: .on-schedule
  stage: plan
  needs: [drift-shard]
  script:
    - node_modules/.bin/netiron merge shard-*.json
