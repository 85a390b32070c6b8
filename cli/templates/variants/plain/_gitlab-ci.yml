review:
  extends: [.on-merge-request, .reads, .comments]
  script:
    - npm run -s plan -- --format markdown > plan.md

drift:
  extends: [.on-schedule, .reads]
  script:
    - npm run -s drift
