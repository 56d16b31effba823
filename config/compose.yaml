# The sources of docker-compose.yml. waddle.example.yaml shows the other kinds.
sources:
  mock:
    type: plain
    url: http://mock:4000
    rateLimit: { requests: 50, perSeconds: 1 }
