repos:
  - repo: local
    hooks:
      - id: check
        name: style, types and layers
        entry: .ci/check
        language: script
        pass_filenames: false
        types: [python]
