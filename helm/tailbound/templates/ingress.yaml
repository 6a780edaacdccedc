{{- if .Values.ingress.enabled }}
{{- $host := required "ingress.host is required" .Values.ingress.host | quote }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: {{- include "tailbound.metadata" . | nindent 2 }}
  {{- with .Values.ingress.annotations }}
  annotations: {{- include "tailbound.texts" . | nindent 4 }}
  {{- end }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- with .Values.ingress.tlsSecret }}
  tls:
    - {secretName: {{ . | quote }}, hosts: [{{ $host }}]}
  {{- end }}
  rules:
    - host: {{ $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: {{ include "tailbound.name" . }}, port: {name: http}}
{{- end }}
