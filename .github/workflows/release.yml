# npm trusts this workflow by its file's name.
name: Release
on: workflow_dispatch
permissions:
  contents: read
concurrency: release
jobs:
  test:
    if: github.ref == 'refs/heads/main'
    uses: ./.github/workflows/ci.yml
  # A job of its own, so that what it installs never holds the right to publish.
  rehearse:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm run rehearse
  release:
    needs: [test, rehearse]
    permissions:
      contents: write
      pull-requests: write
      id-token: write
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          # A changelog cites the commit that added each changeset.
          fetch-depth: 0
      # pnpm 10 publishes through npm. Trusted publishing needs npm 11.5.1 or later, which Node 24 brings.
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that package.json names this repository, as npm will
        shell: node {0}
        run: |
          const { addressOf } = require(`${process.cwd()}/scripts/release/manual.js`);
          const here = `${process.env.GITHUB_SERVER_URL}/${process.env.GITHUB_REPOSITORY}`;
          if (addressOf(require(`${process.cwd()}/package.json`)) !== here) {
            console.error(`Run "npm pkg set repository=${here}" and commit it.`);
            process.exitCode = 1;
          }
      - run: npm run site
      # With changesets waiting, this opens the pull request that versions them. Without, it publishes.
      # Its v2 needs Changesets 3, which does not run on Node 20.
      - uses: changesets/action@v1.9.0
        with:
          version: npm run bump
          publish: npm run release
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          # Only for a package that npm does not have yet, and so cannot trust a workflow for.
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
