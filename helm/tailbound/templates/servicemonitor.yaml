{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata: {{- include "tailbound.metadata" . | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels: {{- include "tailbound.selector" . | nindent 6 }}
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ .Values.serviceMonitor.interval }}
      {{- if or .Values.auth.existingSecret .Values.auth.jwt.issuerUri }}
      authorization:
        credentials:
          name: {{ required "serviceMonitor.existingSecret is required: metrics need a reader key" .Values.serviceMonitor.existingSecret | quote }}
          key: {{ .Values.serviceMonitor.tokenKey | quote }}
      {{- end }}
{{- end }}
