rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions go by their major version.
        actions/*: ref-pin
  unpinned-images:
    ignore: [ci.yml]
