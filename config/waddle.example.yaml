# Copy this file to waddle.yaml and keep what you need, or let `waddle init` write a shorter one.
# docs/configuration.md describes every key, and docs/platforms.md every type of source.

# Sent in the User-Agent, so that a platform's staff can reach you. Put your own address here.
# contact: you@example.org

sources:
  # What `waddle mock --port 4000` serves. An in-house graph can speak the same protocol.
  lab:
    type: plain
    url: ${LAB_URL:-http://127.0.0.1:4000}
    pageSize: 100
    draws: true # The server offers random accounts, so jobs need no start.
    rateLimit: { requests: 50, perSeconds: 1 }
    token: ${LAB_TOKEN:-} # Left out when the variable is not set.

  # bluesky:
  #   type: bluesky
  #   edges: mutual
  #   labels: # See docs/labels.md.
  #     newcomer: { field: createdAt, from: 2024-11-01 }

  # mastodon:
  #   type: mastodon
  #   url: https://mastodon.example.org

  # github:
  #   type: github
  #   token: ${GITHUB_TOKEN}

# Told when a job ends, pauses itself or is held up.
# webhook: { url: "${WADDLE_WEBHOOK}" }

# The values below are the defaults.
cache:
  lifetimeHours: 168
  maxMegabytes: 1024

retention:
  # Without this, finished jobs are kept until you delete them.
  # finishedJobDays: 90

limits:
  bodyKilobytes: 1024
  startAccounts: 1000
  lookups: 5000000
  queuedJobs: 1000
  runningJobs: 32
  eventStreams: 256
  exports: 4
  bundleMegabytes: 4096
  lockSeconds: 6
