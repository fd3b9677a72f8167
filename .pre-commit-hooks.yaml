- id: dspcheck
  name: dspcheck
  description: Check the loops and buffers of C firmware and DSP code
  language: golang
  # These flags are part of the entry, so that a project's own args do not drop them.
  entry: dspcheck --level warning --changed
  # C and what it includes, designs, settings, and the files of a build.
  files: '(?i)\.(c|h|inc|inl|def|tab|tbl|design|uvprojx?|ewp|cproject)$|(^|/)(\.dspcheck\.toml|compile_flags\.txt|compile_commands\.json)$'
  # One process uses every processor, and reports a shared header once.
  require_serial: true
  minimum_pre_commit_version: "3.0.0"
