# LabMU for a whole laboratory. docs/running/installing.md says what to put in .env.
name: labmu

x-labmu: &labmu
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://labmu:${POSTGRES_PASSWORD:?see docs/running/installing.md}@postgres:5432/labmu
    REDIS_URL: redis://:${REDIS_PASSWORD:?see docs/running/installing.md}@redis:6379/0
    LABMU_SECRET_KEY: ${LABMU_SECRET_KEY:?see docs/running/installing.md}
    LABMU_URL: ${LABMU_URL:?the address that users open, such as https://labmu.example.org}
    LABMU_TIME_ZONE: ${LABMU_TIME_ZONE:?the time zone of the laboratory, such as Europe/Warsaw}
    LABMU_JOB_MINUTES: ${LABMU_JOB_MINUTES:-30}
    LABMU_RECOVERY_SECONDS: ${LABMU_RECOVERY_SECONDS:-20}
    LABMU_REQUESTS_PER_MINUTE: ${LABMU_REQUESTS_PER_MINUTE:-12000}
    LABMU_SMTP_URL: "${LABMU_SMTP_URL:-}"
    LABMU_MAIL_FROM: "${LABMU_MAIL_FROM:-}"
    LABMU_MAIL_HOUR: ${LABMU_MAIL_HOUR:-7}
    LABMU_LOG_LEVEL: ${LABMU_LOG_LEVEL:-INFO}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  logging: &logging
    driver: local # it rotates

services:
  migrate:
    <<: *labmu
    command: [labmu, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *labmu
    # The proxy's address is Docker's to choose, so any is trusted, and the port is open to this computer only.
    command: [labmu, serve, --host, 0.0.0.0, --port, "8000", --behind-proxy, "*"]
    ports: ["127.0.0.1:${LABMU_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, labmu, health, --port, "8000"]
      timeout: 20s
      start_period: 60s

  worker:
    <<: *labmu
    command: [celery, -A, labmu, worker, --without-mingle, --without-gossip]
    deploy:
      replicas: ${LABMU_WORKERS:-1}
    stop_grace_period: 30s
    healthcheck:
      test: [CMD, labmu, health, --worker]
      timeout: 20s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: labmu
      POSTGRES_DB: labmu
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/running/installing.md}
    volumes: ["records:/var/lib/postgresql/data"]
    shm_size: 256mb
    logging: *logging
    healthcheck:
      # By TCP, since the image's first start runs a passing server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, labmu]
      interval: 5s
      start_period: 60s

  # It saves nothing: a job is a row in PostgreSQL, and a lost message is sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --requirepass, "${REDIS_PASSWORD:?see docs/running/installing.md}", --save, ""]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?see docs/running/installing.md}
    logging: *logging
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s

volumes:
  records:
