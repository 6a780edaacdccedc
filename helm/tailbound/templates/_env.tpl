{{/* The chart's variables, and then extraEnv. Of those with one name, only the last is kept. */}}
{{- define "tailbound.env" -}}
{{- $all := concat (include "tailbound.ownEnv" . | fromYamlArray) (deepCopy (.Values.extraEnv | default list)) -}}
{{- $last := dict -}}
{{- range $place, $variable := $all }}{{ $_ := set $last $variable.name $place }}{{ end -}}
{{- $kept := list -}}
{{- range $place, $variable := $all -}}
  {{- if hasKey $variable "value" }}{{ $_ := set $variable "value" (include "tailbound.text" $variable.value) }}{{ end -}}
  {{- if eq $place (get $last $variable.name) }}{{ $kept = append $kept $variable }}{{ end -}}
{{- end -}}
{{- toYaml $kept -}}
{{- end -}}

{{- define "tailbound.ownEnv" -}}
{{- $database := .Values.database -}}
{{- $auth := .Values.auth -}}
{{- $secret := required "database.existingSecret is required: a secret with the database's username and password" $database.existingSecret -}}
{{- $_ := required "auth is required: set auth.existingSecret or auth.jwt.issuerUri, or else auth.disabled" (or $auth.existingSecret $auth.jwt.issuerUri $auth.disabled "") -}}
- name: SERVER_ADDRESS
  value: 0.0.0.0
- name: SPRING_DATASOURCE_URL
  value: {{ required "database.url is required: the chart needs an external PostgreSQL" $database.url | quote }}
- name: SPRING_DATASOURCE_USERNAME
  valueFrom:
    secretKeyRef: {name: {{ $secret | quote }}, key: {{ $database.usernameKey | quote }}}
- name: SPRING_DATASOURCE_PASSWORD
  valueFrom:
    secretKeyRef: {name: {{ $secret | quote }}, key: {{ $database.passwordKey | quote }}}
{{- with $auth.existingSecret }}
- name: TAILBOUND_API_KEYS
  valueFrom:
    secretKeyRef: {name: {{ . | quote }}, key: {{ $auth.apiKeysKey | quote }}}
{{- end }}
{{- with ($database.migrations).existingSecret }}
- name: SPRING_FLYWAY_USER
  valueFrom:
    secretKeyRef: {name: {{ . | quote }}, key: {{ $database.usernameKey | quote }}}
- name: SPRING_FLYWAY_PASSWORD
  valueFrom:
    secretKeyRef: {name: {{ . | quote }}, key: {{ $database.passwordKey | quote }}}
{{- end }}
{{- $monitor := .Values.serviceMonitor }}
{{- if and $monitor.enabled $monitor.existingSecret (not $auth.existingSecret) }}
- name: TAILBOUND_METRICS_KEY
  valueFrom:
    secretKeyRef: {name: {{ $monitor.existingSecret | quote }}, key: {{ $monitor.tokenKey | quote }}}
{{- end }}
{{- $optional := dict
      "SPRING_FLYWAY_URL" ($database.migrations).url
      "TAILBOUND_JWT_ROLES_CLAIM" $auth.jwt.rolesClaim
      "TAILBOUND_TRUST_FORWARDED_HEADERS" .Values.trustForwardedHeaders
      "SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_ISSUER_URI" $auth.jwt.issuerUri
      "SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_AUDIENCES" (include "tailbound.text" $auth.jwt.audience)
      "TAILBOUND_AUTH_DISABLED" $auth.disabled
      "TAILBOUND_CORS_ORIGINS" (join "," .Values.corsOrigins)
      "TAILBOUND_RETENTION" .Values.retention
      "LOGGING_STRUCTURED_FORMAT_CONSOLE" (ternary "ecs" "" .Values.jsonLogs) }}
{{- range $name, $value := $optional }}
{{- if $value }}
- name: {{ $name }}
  value: {{ $value | quote }}
{{- end }}
{{- end }}
{{- end -}}
