apiVersion: v1
kind: Service
metadata: {{- include "tailbound.metadata" . | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations: {{- include "tailbound.texts" . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "tailbound.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
