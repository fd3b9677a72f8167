version: "2"

run:
  allow-parallel-runners: true
  timeout: 8m

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        # A built-in rule has no more to work with than one in another module.
        checkers:
          files: ["**/checkers/**", "!$test"]
          deny:
            - pkg: dspcheck/internal
              desc: a checker imports only public packages
        subcommands:
          files: ["**/regions/**", "**/internal/infer/**", "**/internal/recover/**", "!$test"]
          deny:
            - pkg: dspcheck/internal/cli
              desc: the command line imports this package, not the other way round
            - pkg: dspcheck/internal/driver
              desc: the command line loads the program
        algebra:
          files: ["**/cr/**", "!$test"]
          deny:
            - pkg: dspcheck/internal
              desc: cr knows no C
            - pkg: dspcheck/analysis
              desc: cr knows no C
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments:
            - allowTypesBefore: "*testing.T,testing.TB"
        - name: error-return
        - name: error-strings
        - name: exported
          arguments: [disableStutteringCheck, disableChecksOnConstants]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: var-naming
  exclusions:
    # Printing and closing a file that was only read have no useful error path.
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
