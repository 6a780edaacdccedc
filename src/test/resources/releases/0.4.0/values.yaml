# For a parent chart's condition. This chart does not read it.
enabled: true
# Either changes the names, so set them only at the first install.
nameOverride: ""
fullnameOverride: ""

image:
  # Build the Dockerfile and push it where your cluster can pull it.
  repository: tailbound
  # Defaults to the chart's appVersion.
  tag: ""
  # sha256:…, to pin the image
  digest: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

replicaCount: 2

# Required: PostgreSQL 15 or later. The chart never uses the embedded database.
database:
  # jdbc:postgresql://host:5432/name, or with several hosts between commas
  url: ""
  existingSecret: ""
  usernameKey: username
  passwordKey: password
  # For a service whose own user may not create tables. The secret has the same keys.
  migrations:
    existingSecret: ""
    # Defaults to database.url.
    url: ""

# Required: API keys, a JWT issuer, or both; or else `disabled`.
auth:
  # A secret whose value is role:secret,role:secret
  existingSecret: ""
  apiKeysKey: api-keys
  jwt:
    issuerUri: ""
    audience: ""
    # Such as roles or realm_access.roles. Empty reads the scopes.
    rolesClaim: ""
  disabled: false

corsOrigins: []
# Only behind a proxy that sets or removes every X-Forwarded-* header. A path prefix needs it.
trustForwardedHeaders: false
# Such as 90d. Empty keeps every decision.
retention: ""
jsonLogs: false
# A variable here replaces the chart's own of that name.
extraEnv: []
# Such as a database's CA, which database.url then names: ?sslmode=verify-full&sslrootcert=/ca/ca.crt
extraVolumes: []
extraVolumeMounts: []

resources:
  requests:
    cpu: 500m
    memory: 768Mi
    ephemeral-storage: 1Gi
  limits:
    memory: 768Mi

service:
  type: ClusterIP
  port: 80
  annotations: {}

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

autoscaling:
  enabled: false
  minReplicas: 2
  # Each replica opens up to 16 database connections.
  maxReplicas: 5
  targetCPUUtilizationPercentage: 70

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}

serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
  # A secret that holds one bare reader key; with JWTs alone, any secret of 16 characters or more, which then opens
  # the metrics only. Required unless auth is disabled.
  existingSecret: ""
  tokenKey: token

prometheusRule:
  enabled: false
  labels: {}

serviceAccount:
  create: false
  # Defaults to the release's name if it is created, and otherwise to the namespace's default.
  name: ""
  annotations: {}
  automount: false

# Set a key to null to leave it out.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  seccompProfile:
    type: RuntimeDefault

podLabels: {}
podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
