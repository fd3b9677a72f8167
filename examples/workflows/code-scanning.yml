# Copy to .github/workflows/. Replace OWNER/dspcheck@main with the repository that
# holds dspcheck and the revision that you want.
name: dspcheck

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  security-events: write

jobs:
  dspcheck:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          submodules: recursive

      # If the project has a build, write its compilation database here:
      # - run: cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON

      - uses: OWNER/dspcheck@main
        with:
          args: --level warning
