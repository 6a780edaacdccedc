image:
  # Build the Dockerfile and push it where your cluster can pull it.
  repository: tailbound
  # Defaults to the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

replicaCount: 2

# Required: PostgreSQL 15 or later. The chart never uses the embedded database.
database:
  # jdbc:postgresql://host:5432/name
  url: ""
  existingSecret: ""
  usernameKey: username
  passwordKey: password

# Required: API keys, a JWT issuer, or both; or else `disabled`.
auth:
  # A secret whose value is role:secret,role:secret
  existingSecret: ""
  apiKeysKey: api-keys
  jwt:
    issuerUri: ""
    audience: ""
  disabled: false

corsOrigins: []
# Such as 90d. Empty keeps every decision.
retention: ""
jsonLogs: false
extraEnv: []

resources:
  requests:
    cpu: 500m
    memory: 768Mi
  limits:
    memory: 768Mi

service:
  type: ClusterIP
  port: 80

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
  # A secret that holds one bare reader key. Required unless auth is disabled.
  existingSecret: ""
  tokenKey: token

prometheusRule:
  enabled: false
  labels: {}

podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
