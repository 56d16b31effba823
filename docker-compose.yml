# `docker compose up --build`, then open http://127.0.0.1:8080 and crawl the source "mock" from account 0.
# Add `--scale worker=3` for more workers.
name: waddle

x-waddle: &waddle
  build: .
  init: true
  restart: unless-stopped
  volumes:
    - ./config/compose.yaml:/etc/waddle.yaml:ro
  depends_on:
    redis: { condition: service_healthy }

x-shared-settings: &shared-settings
  WADDLE_CONFIG: /etc/waddle.yaml
  WADDLE_REDIS: redis://redis:6379

services:
  api:
    <<: *waddle
    command: [serve, --no-worker]
    # The port is published on loopback only. Set WADDLE_API_KEY before you publish it any wider.
    ports: ["127.0.0.1:8080:8080"]
    environment:
      <<: *shared-settings
      WADDLE_API_KEY: ${WADDLE_API_KEY:-}
      WADDLE_ALLOW_NO_API_KEY: "true"

  worker:
    <<: *waddle
    command: [worker]
    environment:
      <<: *shared-settings
      # A worker listens only for its own health check.
      WADDLE_HOST: 127.0.0.1

  mock:
    build: .
    init: true
    restart: unless-stopped
    command: [mock, --host, 0.0.0.0, --port, "4000", --latency-ms, "100", --rate-limit, "50"]
    healthcheck:
      test:
        [
          CMD,
          node,
          -e,
          "fetch('http://127.0.0.1:4000/_mock/stats').then((reply) => process.exit(reply.ok ? 0 : 1))",
        ]

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --appendfsync, everysec, --maxmemory-policy, noeviction]
    volumes:
      - redis-data:/data
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  redis-data:
