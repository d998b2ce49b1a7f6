# Runs the service, a worker and two Redis servers. See docs/deploying.md.
#   DESCRY_API_KEYS=your-key docker compose up --build

x-descry: &descry
  build: .
  init: true
  restart: unless-stopped
  # This is longer than a preview's timeout, so requests and jobs in progress can finish.
  stop_grace_period: 30s
  environment:
    DESCRY_REDIS: redis://queue:6379
    DESCRY_CACHE: redis://cache:6379
    DESCRY_API_KEYS: ${DESCRY_API_KEYS:-}
  depends_on:
    queue: { condition: service_healthy }
    cache: { condition: service_healthy }

x-redis: &redis
  image: redis:7
  restart: unless-stopped
  healthcheck:
    test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
    interval: 2s
    retries: 60

services:
  service:
    <<: *descry
    command: ["serve"]
    ports: ["127.0.0.1:3000:3000"]

  worker:
    <<: *descry
    command: ["worker"]
    healthcheck: { disable: true }

  # This Redis stores jobs and rate limits. It syncs every write to disk and never evicts a key.
  queue:
    <<: *redis
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"]
    volumes: ["queue:/data"]

  # This Redis caches previews. They can be fetched again, so it saves nothing to disk and evicts keys when full.
  cache:
    <<: *redis
    command: ["redis-server", "--save", "", "--maxmemory", "512mb", "--maxmemory-policy", "allkeys-lru"]

volumes:
  queue:
