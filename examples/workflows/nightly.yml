# Copy to .github/workflows/. Replace OWNER/dspcheck@main with the repository that
# holds dspcheck and the revision that you want, and fill in the matrix.
#
# The secret DSPCHECK_TOKEN must be able to read the contents of each repository
# and to write its code scanning alerts.
name: dspcheck nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  dspcheck:
    name: ${{ matrix.repository }} (${{ matrix.configuration.name }})
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        repository:
          - OWNER/sensor-firmware
          - OWNER/dsp-library
        configuration:
          - name: cortex-m0
            args: --target cortex-m0
          - name: cortex-m4-release
            args: --target cortex-m4 -DNDEBUG
    env:
      CATEGORY: dspcheck/${{ matrix.repository }}/${{ matrix.configuration.name }}
    steps:
      - uses: actions/checkout@v5
        with:
          repository: ${{ matrix.repository }}
          token: ${{ secrets.DSPCHECK_TOKEN }}
          submodules: recursive
          persist-credentials: false

      # The action restores and saves a cache for each category.
      - id: dspcheck
        uses: OWNER/dspcheck@main
        with:
          args: ${{ matrix.configuration.args }}
          category: ${{ env.CATEGORY }}
          upload: "false"
          html: "true"

      - name: Keep the HTML report
        if: ${{ !cancelled() && steps.dspcheck.outputs.html != '' }}
        uses: actions/upload-artifact@v4
        with:
          name: dspcheck-${{ strategy.job-index }}-${{ matrix.configuration.name }}
          path: ${{ steps.dspcheck.outputs.html }}

      # The upload action serves only the repository that runs the workflow, so
      # this step calls the API, which takes the category from the report.
      - name: Upload to the checked repository
        if: ${{ !cancelled() && steps.dspcheck.outputs.sarif != '' }}
        shell: bash
        env:
          GH_TOKEN: ${{ secrets.DSPCHECK_TOKEN }}
          REPOSITORY: ${{ matrix.repository }}
          SARIF: ${{ steps.dspcheck.outputs.sarif }}
        run: |
          jq --arg id "$CATEGORY/" '.runs[0].automationDetails.id = $id' "$SARIF" | gzip | base64 | tr -d '\n' >"$SARIF.base64"
          gh api "repos/$REPOSITORY/code-scanning/sarifs" \
            -f commit_sha="$(git rev-parse HEAD)" -f ref="$(git symbolic-ref HEAD)" -F sarif="@$SARIF.base64"
