{{- if (.Values.serviceAccount).create }}
apiVersion: v1
kind: ServiceAccount
{{- $metadata := include "tailbound.metadata" . | fromYaml }}
metadata: {{- set $metadata "name" (.Values.serviceAccount.name | default $metadata.name) | toYaml | nindent 2 }}
  {{- with .Values.serviceAccount.annotations }}
  annotations: {{- include "tailbound.texts" . | nindent 4 }}
  {{- end }}
{{- end }}
