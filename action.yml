name: dspcheck
description: Check the loops and buffers of C firmware, and send the findings to code scanning

inputs:
  args:
    description: Flags and paths for dspcheck. Quotes group words; nothing is expanded.
    default: ""
  working-directory:
    description: The folder to run in.
    default: .
  category:
    description: Names this configuration in code scanning and in the cache. Give each its own.
    default: dspcheck
  fail-on:
    description: The lowest level that fails the job (note, warning or error), or never.
    default: never
  upload:
    description: Whether to upload the report. Uploading needs the permission security-events write.
    default: "true"
  cache:
    description: Whether to keep dspcheck's cache from one run to the next.
    default: "true"
  html:
    description: Whether to write an HTML report too. With the cache, it marks what is new or fixed since the last run.
    default: "false"

outputs:
  html:
    description: The path of the HTML report, if one was written.
    value: ${{ steps.check.outputs.html }}
  sarif:
    description: The path of the report, or nothing if the run ended before writing one.
    value: ${{ steps.check.outputs.sarif }}
  status:
    description: The exit status of dspcheck.
    value: ${{ steps.check.outputs.status }}

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v6
      with:
        go-version: "1.26"
        cache: false

    - name: Build dspcheck
      shell: bash
      run: go build -C "$GITHUB_ACTION_PATH" -buildvcs=false -o "$RUNNER_TEMP/dspcheck-bin/" ./cmd/dspcheck

    - id: restore
      if: inputs.cache == 'true'
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/dspcheck-cache
        key: dspcheck/${{ runner.os }}/${{ inputs.category }}/${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: dspcheck/${{ runner.os }}/${{ inputs.category }}/

    # This step holds the status back, so that a failing check is still uploaded.
    - id: check
      name: Run dspcheck
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ARGS: ${{ inputs.args }}
        FAIL_ON: ${{ inputs.fail-on }}
        HTML: ${{ inputs.html }}
        DSPCHECK_CACHE: ${{ runner.temp }}/dspcheck-cache
      run: |
        out=$(mktemp -d "$RUNNER_TEMP/dspcheck.XXXXXX")
        xargs printf '%s\0' <<<"--format sarif $ARGS" >"$out/args"
        args=()
        while IFS= read -r -d '' arg; do args+=("$arg"); done <"$out/args"
        status=0
        "$RUNNER_TEMP/dspcheck-bin/dspcheck" --fail-on "$FAIL_ON" -o "$out/dspcheck.sarif" "${args[@]}" || status=$?
        echo "status=$status" >>"$GITHUB_OUTPUT"
        if [[ -f $out/dspcheck.sarif ]]; then
          echo "sarif=$out/dspcheck.sarif" >>"$GITHUB_OUTPUT"
        fi
        if [[ $HTML == true && -f $out/dspcheck.sarif ]]; then
          last=$DSPCHECK_CACHE/last.sarif
          flags=(--format html -o "$out/dspcheck.html")
          [[ ! -f $last ]] || flags+=(--baseline "$last")
          "$RUNNER_TEMP/dspcheck-bin/dspcheck" "${flags[@]}" "${args[@]:2}" || true
          [[ ! -f $out/dspcheck.html ]] || echo "html=$out/dspcheck.html" >>"$GITHUB_OUTPUT"
          mkdir -p "$DSPCHECK_CACHE" && cp "$out/dspcheck.sarif" "$last"
        fi

    - if: inputs.cache == 'true' && steps.check.outputs.sarif != ''
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/dspcheck-cache
        key: ${{ steps.restore.outputs.cache-primary-key }}

    - if: inputs.upload == 'true' && steps.check.outputs.sarif != ''
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.check.outputs.sarif }}
        category: ${{ inputs.category }}

    - name: Pass on the exit status
      shell: bash
      env:
        STATUS: ${{ steps.check.outputs.status }}
      run: exit "$STATUS"
