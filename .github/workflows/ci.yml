name: CI
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    # Debian's image, because Ubuntu ships Chromium only as a snap.
    container:
      image: node:20-bookworm
      # Tests end processes, and something must reap them.
      options: --init
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      # The checkout belongs to the runner's user, and these steps run as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
