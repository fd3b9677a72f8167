- id: dspcheck
  name: dspcheck
  description: Check the loops and buffers of C firmware and DSP code
  language: golang
  # The level is part of the entry, so that a project's own args do not drop it.
  entry: dspcheck --level warning
  types: [c]
  # One process uses every processor, and reports a shared header once.
  require_serial: true
  minimum_pre_commit_version: "3.0.0"
